//! The syntax tree: what the user wrote, with no name looked up yet.

use crate::rust::{Action, Allow, Code};
use crate::{CfgOption, Location};
use grammar_core::lexer::Encoding;
use grammar_core::{Algorithm, Associativity};
use proc_macro2::{Ident, Span, TokenStream};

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

/// All that is needed to declare the parser's methods, even if the grammar has errors.
#[derive(Clone, Default)]
pub struct Interface {
    /// The `#![…]` lines.
    pub options: Options,
    /// `None` only after an error.
    pub header: Option<Header>,
    /// `type Error`.
    pub error_type: Option<Code>,
    /// `type Token`.
    pub token_type: Option<Code>,
    /// Where `type Input = [u8]` is written.
    pub byte_input: Option<Location>,
    /// In the order written, which is that of the core grammar's entries.
    pub entries: Vec<Entry>,
}

/// The `#![…]` lines.
#[derive(Clone, Default)]
pub struct Options {
    /// `#![algorithm]`.
    pub algorithm: Algorithm,
    /// Where that is written.
    pub algorithm_location: Option<Location>,
    /// `#![ignore_case]`.
    pub ignore_case: bool,
    /// `#![max_depth]`.
    pub max_depth: Option<usize>,
    /// `#![conflicts]`.
    pub conflicts: Option<AcceptedConflicts>,
    /// `#![allow]`.
    pub allow: Allow,
    /// The enum in `#![tree]`.
    pub tree: Option<Ident>,
    /// `#![crate]`.
    pub crate_path: Option<Code>,
}

impl Options {
    /// The most symbols on the parse stack, whether or not `#![max_depth]` says.
    pub fn depth_limit(&self) -> usize {
        self.max_depth.unwrap_or(10_000)
    }
}

/// The counts in `#![conflicts]`.
#[derive(Clone, Copy)]
pub struct AcceptedConflicts {
    /// 0 if left out.
    pub shift_reduce: usize,
    /// 0 if left out.
    pub reduce_reduce: usize,
    /// The option.
    pub location: Location,
}

/// The type that gets the methods.
#[derive(Clone)]
pub struct Header {
    /// For a `struct` header: its attributes, visibility and keyword.
    pub declaration: Option<TokenStream>,
    /// The `#[cfg]` among those attributes, which must cover the methods too.
    pub conditions: TokenStream,
    /// The type.
    pub self_type: Code,
    /// The generic parameters, without their angle brackets.
    pub generics: TokenStream,
    /// Whether `'input` is among them.
    pub declares_input: bool,
    /// With its keyword, or empty.
    pub where_clause: TokenStream,
}

/// A rule with a visibility.
#[derive(Clone)]
pub struct Entry {
    /// The rule's name.
    pub name: Ident,
    /// That of the methods.
    pub visibility: TokenStream,
    /// The rule's `#[doc]` attributes.
    pub docs: TokenStream,
    /// `None` if the rule has no value.
    pub value_type: Option<Code>,
}

impl Interface {
    /// What the input is made of.
    pub fn encoding(&self) -> Encoding {
        if self.byte_input.is_some() { Encoding::Bytes } else { Encoding::Utf8 }
    }

    /// The type that the input and a token's text refer to.
    pub(crate) fn input_type(&self) -> TokenStream {
        match self.encoding() {
            Encoding::Utf8 => quote::quote!(::core::primitive::str),
            Encoding::Bytes => quote::quote!([::core::primitive::u8]),
        }
    }

    /// That type as users write it.
    pub(crate) fn input_type_name(&self) -> &'static str {
        if self.byte_input.is_some() { "[u8]" } else { "str" }
    }

    /// Whether a type, as `rust::text` gives it, is that of a token's text.
    pub(crate) fn is_text_type(&self, text: &str) -> bool {
        let referent = text.strip_prefix("&'input").or(text.strip_prefix('&'));
        referent.is_some_and(|referent| referent.trim_start() == self.input_type_name())
    }

    /// The names of an entry's methods.
    pub(crate) fn method_names(&self, entry: &Entry) -> Vec<String> {
        let rule = crate::rust::unraw(&entry.name);
        let mut names =
            vec![format!("parse_{rule}"), format!("recover_{rule}"), format!("{rule}_parser")];
        if self.token_type.is_none() {
            names.extend([format!("finish_{rule}"), format!("finish_{rule}_recovering")]);
        }
        names.extend(self.options.tree.as_ref().map(|_| format!("tree_{rule}")));
        names
    }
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

/// A string literal's value.
#[derive(Clone)]
pub(crate) struct Text {
    /// With escapes for any bytes that are not UTF-8.
    pub(crate) value: String,
    pub(crate) bytes: Vec<u8>,
    /// A raw string is a pattern.
    pub(crate) raw: bool,
    /// Whether it has the prefix `b`.
    pub(crate) is_byte_string: bool,
    pub(crate) span: Span,
}

impl Text {
    /// As messages show a literal. `b"a"` and `"a"` are one token, so they are shown alike.
    pub(crate) fn notation(&self) -> String {
        literal_notation(&self.bytes)
    }
}

pub(crate) fn literal_notation(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}

/// A token that is built in, and written with `@`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    End,
    Rest,
}

impl BuiltIn {
    pub(crate) fn notation(self) -> &'static str {
        match self {
            Self::End => "@end",
            Self::Rest => "@rest",
        }
    }
}

/// A token as it is referred to.
#[derive(Clone)]
pub(crate) enum Name {
    Ident(Ident),
    Literal(Text),
    BuiltIn(BuiltIn, Span),
}

impl Name {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Ident(name) => name.span(),
            Self::Literal(text) => text.span,
            Self::BuiltIn(_, span) => *span,
        }
    }

    /// As messages show it.
    pub(crate) fn notation(&self) -> String {
        match self {
            Self::Ident(name) => crate::rust::unraw(name),
            Self::Literal(text) => text.notation(),
            Self::BuiltIn(token, _) => token.notation().to_owned(),
        }
    }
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
