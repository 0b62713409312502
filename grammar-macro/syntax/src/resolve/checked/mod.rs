//! The checked tree: the grammar in the user's notation, with every name looked up.

mod kinds;
mod tokens;

pub(crate) use kinds::BUILT_IN_KINDS;
pub use kinds::{FieldId, KindId, Kinds};
pub use tokens::{
    Brackets, Indentation, Layout, NamedPattern, Pattern, Scan, Token, TokenKind, TokenValue,
};

use crate::Location;
use crate::rust::{Action, Allow, Code};
use crate::tree::{Interface, Label, Suffix};
use grammar_core::{Associativity, IdVec, Level, TokenId};
use proc_macro2::Ident;

grammar_core::ids! {
    /// A rule or a template, as the user defined it.
    DefinitionId;
    /// An alternative, in the order written.
    AlternativeId;
}

/// A grammar whose names are all known.
#[derive(Clone)]
pub struct Checked {
    /// Options, header and entries.
    pub interface: Interface,
    /// Numbered as in the core grammar, so the first two are the end and `error`.
    pub tokens: IdVec<TokenId, Token>,
    /// What the lexer looks for, in the order declared. Empty under `type Token`.
    pub patterns: Vec<Pattern>,
    /// The lexer's modes, `main` first.
    pub modes: Vec<String>,
    /// The `pattern` declarations.
    pub named_patterns: Vec<NamedPattern>,
    /// The `layout` line.
    pub layout: Option<Layout>,
    /// The pairs of all `brackets` lines. No token both opens and closes.
    pub brackets: Vec<Brackets>,
    /// Indexed by [`Level`].
    pub precedence: Vec<PrecedenceLine>,
    /// Rules and templates.
    pub definitions: IdVec<DefinitionId, Definition>,
    /// Those of all definitions.
    pub alternatives: IdVec<AlternativeId, Alternative>,
    /// `None` without `#![tree]`.
    pub kinds: Option<Kinds>,
    /// False if a mistake took a part away, so that the grammar as a whole cannot be judged.
    pub complete: bool,
}

/// A `left`, `right`, `nonassoc` or `precedence` line.
#[derive(Clone)]
pub struct PrecedenceLine {
    /// Its keyword.
    pub associativity: Associativity,
    /// What it lists.
    pub names: Vec<PrecedenceName>,
    /// The line.
    pub location: Location,
    /// Includes the whole grammar's.
    pub allow: Allow,
}

/// One name in a precedence line.
#[derive(Clone)]
pub struct PrecedenceName {
    /// As written.
    pub notation: String,
    /// `None` for a name that exists only for `#[prec]`.
    pub token: Option<TokenId>,
    /// The name.
    pub location: Location,
}

/// A rule or a template.
#[derive(Clone)]
pub struct Definition {
    /// Without an `r#`.
    pub name: String,
    /// The name.
    pub location: Location,
    /// Empty for a rule.
    pub parameters: Vec<Ident>,
    /// `None` if it has no value.
    pub value_type: Option<Code>,
    /// Whether it has a visibility.
    pub is_entry: bool,
    /// `#[inline]`.
    pub inline: bool,
    /// `#[try]`, which marks all its alternatives.
    pub try_mark: Option<Location>,
    /// For an entry, the lexer's first mode.
    pub mode: usize,
    /// `#[name]`.
    pub display_name: Option<String>,
    /// `#[missing]`.
    pub missing: Option<Code>,
    /// `#[node]`.
    pub node: Option<Ident>,
    /// In ascending order.
    pub alternatives: Vec<AlternativeId>,
    /// Includes the whole grammar's.
    pub allow: Allow,
}

/// One alternative of a definition.
#[derive(Clone)]
pub struct Alternative {
    /// What it belongs to.
    pub definition: DefinitionId,
    /// `()` is one symbol, an empty group.
    pub symbols: Vec<Symbol>,
    /// What follows `if`.
    pub guard: Option<Code>,
    /// What follows `=>`.
    pub action: Option<Action>,
    /// Its own `#[try]`. See also [`Checked::is_tried`].
    pub try_mark: Option<Location>,
    /// The message of `#[error]`.
    pub mistake: Option<String>,
    /// `#[node]`.
    pub node: Option<Ident>,
    /// `#[prec]`.
    pub prec: Option<Prec>,
    /// The tokens in `#[shift]`.
    pub shifts: Vec<Shift>,
    /// The symbols, without the attributes, the guard and the action.
    pub location: Location,
    /// Includes its definition's and the whole grammar's.
    pub allow: Allow,
}

/// A `#[prec]` attribute.
#[derive(Clone)]
pub struct Prec {
    /// Where the level comes from.
    pub source: PrecSource,
    /// The name in it, as written.
    pub notation: String,
    /// The attribute.
    pub location: Location,
}

/// Where `#[prec]` takes its level from.
#[derive(Clone, Copy)]
pub enum PrecSource {
    /// A token, which may have none.
    Token(TokenRef),
    /// A name that exists only for this.
    Level(Level),
}

/// One of the tokens in a `#[shift]` attribute.
#[derive(Clone, Copy)]
pub struct Shift {
    /// Which it is.
    pub token: TokenRef,
    /// Its name there.
    pub location: Location,
}

/// A token in an attribute.
#[derive(Clone, Copy)]
pub enum TokenRef {
    /// This one.
    Token(TokenId),
    /// The one given for this parameter of the template.
    Parameter(usize),
}

/// A symbol with its label.
#[derive(Clone)]
pub struct Symbol {
    /// What stands before its colon.
    pub label: Option<Label>,
    /// What it matches.
    pub kind: SymbolKind,
    /// The symbol, without the label.
    pub location: Location,
}

/// What a symbol matches.
#[derive(Clone)]
pub enum SymbolKind {
    /// A token, `error`, `@end` and `@rest` included.
    Token(TokenId),
    /// A rule, or a template with its arguments.
    Rule(DefinitionId, Vec<Symbol>),
    /// A parameter of the template, by position.
    Parameter(usize),
    /// A group has one branch, and a choice several. `()` is one empty branch.
    Group(Vec<Vec<Symbol>>),
    /// `x?`, `x*` or `x+`.
    Suffixed(Box<Symbol>, Suffix),
    /// A list: its item, then its separator.
    Separated(Separated, Box<[Symbol; 2]>),
    /// `spanned<x>`.
    Spanned(Box<Symbol>),
    /// `@span`.
    Span,
    /// A mid-rule block.
    Block(Code),
}

/// The built-in templates for lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separated {
    /// `sep`.
    ZeroOrMore,
    /// `sep1`.
    OneOrMore,
    /// `sep_end`.
    Trailing,
}

impl Separated {
    pub(crate) const ALL: [Self; 3] = [Self::ZeroOrMore, Self::OneOrMore, Self::Trailing];

    /// The template's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::ZeroOrMore => "sep",
            Self::OneOrMore => "sep1",
            Self::Trailing => "sep_end",
        }
    }
}

impl Symbol {
    /// The symbols directly inside this one.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            SymbolKind::Rule(_, arguments) => arguments.iter().collect(),
            SymbolKind::Group(branches) => branches.iter().flatten().collect(),
            SymbolKind::Suffixed(inner, _) | SymbolKind::Spanned(inner) => vec![inner],
            SymbolKind::Separated(_, pair) => pair.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this symbol and on all inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }
}

impl Checked {
    /// What a message about the whole grammar should point at.
    pub fn location(&self) -> Location {
        let header = self.interface.header.as_ref();
        header.map_or(proc_macro2::Span::call_site().into(), |header| header.self_type.location)
    }

    /// Whether the alternative or its definition has `#[try]`.
    pub fn is_tried(&self, id: AlternativeId) -> bool {
        let alternative = &self.alternatives[id];
        alternative.try_mark.or(self.definitions[alternative.definition].try_mark).is_some()
    }

    /// Whether some alternative has each token.
    pub(crate) fn used_tokens(&self) -> IdVec<TokenId, bool> {
        let mut used: IdVec<TokenId, bool> = vec![false; self.tokens.len()].into();
        for symbol in self.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
            symbol.walk(&mut |inner| {
                if let SymbolKind::Token(token) = inner.kind {
                    used[token] = true;
                }
            });
        }
        used
    }

    /// Whether each token exists only to report an error: no rule uses it, and the action of one of
    /// its patterns can fail.
    pub(crate) fn reporting_tokens(&self) -> IdVec<TokenId, bool> {
        let mut can_fail: IdVec<TokenId, bool> = self.tokens.iter().map(Token::can_fail).collect();
        for pattern in &self.patterns {
            if let (Some(token), Some(action)) = (pattern.token, &pattern.action) {
                can_fail[token] |= action.can_fail();
            }
        }
        let used = self.used_tokens();
        self.tokens.ids().map(|id| can_fail[id] && !used[id]).collect()
    }

    /// The mode that each entry starts in.
    pub fn entry_modes(&self) -> impl Iterator<Item = usize> {
        self.definitions.iter().filter(|definition| definition.is_entry).map(|entry| entry.mode)
    }

    /// The symbol as the user writes it, without labels. `parameters` are what to call those.
    pub fn notation(&self, symbol: &Symbol, parameters: &[String]) -> String {
        let all = |symbols: &[Symbol], separator: &str| {
            let each = symbols.iter().map(|symbol| self.notation(symbol, parameters));
            each.collect::<Vec<_>>().join(separator)
        };
        match &symbol.kind {
            SymbolKind::Token(token) => self.tokens[*token].notation.clone(),
            SymbolKind::Rule(id, arguments) => match &self.definitions[*id].name {
                name if arguments.is_empty() => name.clone(),
                name => format!("{name}<{}>", all(arguments, ", ")),
            },
            SymbolKind::Parameter(index) => parameters[*index].clone(),
            SymbolKind::Group(branches) => {
                let each = branches.iter().map(|branch| all(branch, " "));
                format!("({})", each.collect::<Vec<_>>().join(" | "))
            }
            SymbolKind::Suffixed(inner, suffix) => {
                self.notation(inner, parameters) + suffix.notation()
            }
            SymbolKind::Separated(kind, pair) => format!("{}<{}>", kind.name(), all(&**pair, ", ")),
            SymbolKind::Spanned(inner) => format!("spanned<{}>", self.notation(inner, parameters)),
            SymbolKind::Span => "@span".to_owned(),
            SymbolKind::Block(_) => "{…}".to_owned(),
        }
    }
}
