//! The syntax tree: what the user wrote, with no name looked up yet.

mod interface;
mod names;

pub(crate) use interface::Method;
pub use interface::{AcceptedConflicts, Entry, Header, Interface, Options};
pub(crate) use names::{BuiltIn, Name, Text, literal_notation};

use crate::rust::{Action, Allow, Code};
use crate::{CfgOption, Location};
use grammar_core::Associativity;
use proc_macro2::{Ident, TokenStream};

/// The body of one `grammar!`, less the parts that could not be read.
#[derive(Default)]
pub struct Tree {
    /// What shapes the generated methods.
    pub interface: Interface,
    /// The options that its conditions test, each once, whether or not they are set.
    pub tested_options: Vec<TestedOption>,
    /// What would be declared but for a `#[cfg]`.
    pub(crate) turned_off: Vec<Name>,
    pub(crate) tokens: Vec<TokenDeclaration>,
    pub(crate) named_patterns: Vec<PatternDeclaration>,
    pub(crate) modes: Vec<ModeDeclaration>,
    pub(crate) layouts: Vec<LayoutLine>,
    pub(crate) brackets: Vec<BracketsLine>,
    pub(crate) precedence: Vec<PrecedenceLine>,
    pub(crate) rules: Vec<Rule>,
    /// Whether some part could not be read.
    pub(crate) incomplete: bool,
    /// The names and literals in those parts, any of which may have been declared there.
    pub(crate) unread: Vec<String>,
    /// The Rust in the alternatives, those that could not be read too.
    pub(crate) snippets: Vec<Snippet>,
}

/// An option in a `#[cfg]`.
pub struct TestedOption {
    /// Its name and value.
    pub option: CfgOption,
    /// Its first mention.
    pub(crate) tokens: TokenStream,
}

/// A piece of the user's Rust, with what it may name.
#[derive(Clone, Default)]
pub(crate) struct Snippet {
    /// Those of the template that it is in.
    pub(crate) parameters: Vec<Ident>,
    pub(crate) labels: Vec<Ident>,
    /// Under `type Token`, a token's pattern with its guard.
    pub(crate) pattern: Option<Code>,
    pub(crate) value_type: Option<Code>,
    pub(crate) action: Option<Action>,
}

/// An attribute's value, and where the attribute is.
#[derive(Clone)]
pub(crate) struct Attribute<T> {
    pub(crate) value: T,
    pub(crate) location: Location,
}

/// The attributes of any item. The parser lets each kind of item have only its own.
#[derive(Clone, Default)]
pub(crate) struct Attributes {
    pub(crate) docs: TokenStream,
    pub(crate) allow: Allow,
    pub(crate) name: Option<Attribute<String>>,
    pub(crate) soft: Option<Location>,
    pub(crate) scan: Option<Attribute<Code>>,
    pub(crate) scan_at: Option<Attribute<Code>>,
    pub(crate) push: Option<Attribute<Ident>>,
    pub(crate) pop: Option<Location>,
    pub(crate) switch: Option<Attribute<Ident>>,
    pub(crate) node: Option<Attribute<Ident>>,
    pub(crate) joins: Option<Location>,
    pub(crate) mode: Option<Attribute<Ident>>,
    pub(crate) try_mark: Option<Location>,
    pub(crate) error: Option<Attribute<String>>,
    /// With no expression, it stands for the type's default.
    pub(crate) missing: Option<Attribute<Option<Code>>>,
    pub(crate) inline: Option<Location>,
    pub(crate) continued: Option<Location>,
    pub(crate) prec: Option<Attribute<Name>>,
    pub(crate) shift: Vec<Name>,
}

impl Attributes {
    /// The name in `#[node]`.
    pub(crate) fn node_name(&self) -> Option<Ident> {
        self.node.as_ref().map(|node| node.value.clone())
    }
}

/// A `token` or a `skip`.
pub(crate) struct TokenDeclaration {
    pub(crate) attributes: Attributes,
    /// Empty outside a `mode` block.
    pub(crate) modes: Vec<Ident>,
    /// `None` for a `skip`.
    pub(crate) name: Option<Name>,
    pub(crate) value_type: Option<Code>,
    /// What follows `=`, or the `skip`.
    pub(crate) matcher: Option<Matcher>,
    pub(crate) action: Option<Action>,
}

/// What a token matches. Under `type Token` it is Rust, whatever it looks like.
pub(crate) struct Matcher {
    pub(crate) kind: MatcherKind,
    /// What follows `if`.
    pub(crate) guard: Option<TokenGuard>,
    /// All of it, with the guard.
    pub(crate) code: Code,
}

pub(crate) enum MatcherKind {
    Text(Text),
    /// `()`.
    Empty,
    Other,
}

pub(crate) struct TokenGuard {
    pub(crate) code: Code,
    pub(crate) form: GuardForm,
}

/// The built-in lexer calls a token's guard, where `type Token` has a condition, as in a `match`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GuardForm {
    Closure,
    /// A path, or something in brackets or from a macro, which only rustc can judge.
    Either,
    Condition,
}

/// `pattern NAME = r"…";`.
pub(crate) struct PatternDeclaration {
    pub(crate) name: Ident,
    /// `None` after an error.
    pub(crate) text: Option<Text>,
}

/// One of the names before the braces of a `mode`.
pub(crate) struct ModeDeclaration {
    pub(crate) name: Ident,
    /// What follows the colon.
    pub(crate) parent: Option<Ident>,
}

pub(crate) struct LayoutLine {
    pub(crate) attributes: Attributes,
    /// One or three, unless an error has been reported.
    pub(crate) names: Vec<Ident>,
    pub(crate) location: Location,
}

pub(crate) struct BracketsLine {
    pub(crate) pairs: Vec<[Name; 2]>,
    pub(crate) location: Location,
}

pub(crate) struct PrecedenceLine {
    pub(crate) allow: Allow,
    pub(crate) associativity: Associativity,
    pub(crate) names: Vec<Name>,
    pub(crate) location: Location,
}

pub(crate) struct Rule {
    pub(crate) attributes: Attributes,
    pub(crate) is_entry: bool,
    pub(crate) name: Ident,
    pub(crate) parameters: Vec<Ident>,
    pub(crate) value_type: Option<Code>,
    pub(crate) alternatives: Vec<Alternative>,
}

pub(crate) struct Alternative {
    pub(crate) attributes: Attributes,
    pub(crate) symbols: Vec<Symbol>,
    /// What follows `if`.
    pub(crate) guard: Option<Code>,
    pub(crate) action: Option<Action>,
    /// The symbols, without the attributes, the guard and the action.
    pub(crate) location: Location,
}

/// What stands before a symbol's colon.
#[derive(Clone)]
pub enum Label {
    /// `_:`.
    Drop,
    /// `name:` or `mut name:`.
    Name {
        /// The variable.
        name: Ident,
        /// The `mut`, if there is one.
        mutable: Option<Ident>,
    },
}

/// A suffix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suffix {
    /// `?`.
    Optional,
    /// `*`.
    Star,
    /// `+`.
    Plus,
}

impl Suffix {
    /// Its character.
    pub fn notation(self) -> &'static str {
        match self {
            Self::Optional => "?",
            Self::Star => "*",
            Self::Plus => "+",
        }
    }
}

pub(crate) struct Symbol {
    pub(crate) label: Option<Label>,
    pub(crate) kind: SymbolKind,
    pub(crate) location: Location,
}

pub(crate) enum SymbolKind {
    Literal(Text),
    /// A token, a rule, a parameter, or a template with its arguments.
    Name(Ident, Vec<Symbol>),
    /// The branches in parentheses. `()` is one empty branch.
    Group(Vec<Vec<Symbol>>),
    Suffixed(Box<Symbol>, Suffix),
    Span,
    BuiltIn(BuiltIn),
    Block(Code),
}
