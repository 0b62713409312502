//! A Yacc file as written, before names mean anything.

use super::model::{Algorithm, ConflictCounts};
use super::{Problem, Span};

/// A symbol at one place in the text.
#[derive(Clone, Debug)]
pub(super) struct Mention<'a> {
    pub(super) spelling: Spelling<'a>,
    pub(super) span: Span,
}

/// Two mentions with equal spellings are the same symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spelling<'a> {
    Name(&'a str),
    Char(char),
    /// Bison tells strings apart by how they are `written`: `"A"` is not `"\x41"`.
    String {
        written: &'a str,
        text: String,
    },
}

/// The directive that lists a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Declarator {
    Token,
    Rule,
    Type,
    /// With the grammar language's keyword for it.
    Precedence(&'static str),
}

#[derive(Debug)]
pub(super) struct Declaration<'a> {
    pub(super) declarator: Declarator,
    pub(super) span: Span,
    pub(super) symbols: Vec<Declared<'a>>,
}

/// `<tag> NAME 300 "alias"`.
#[derive(Debug)]
pub(super) struct Declared<'a> {
    pub(super) mention: Mention<'a>,
    pub(super) tag: Option<&'a str>,
    pub(super) number: Option<u32>,
    pub(super) alias: Option<Mention<'a>>,
}

/// An alternative, over mentions in the tree and over symbols in the model.
#[derive(Debug)]
pub(super) struct Alternative<'a, S> {
    pub(super) rule: S,
    pub(super) parts: Vec<Part<'a, S>>,
    /// What `%prec` names.
    pub(super) precedence: Option<S>,
    /// The last action, with its braces.
    pub(super) action: Option<Span>,
    /// From the first part to the last; the `:` or `|` if nothing is written.
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) enum Part<'a, S> {
    /// With its named reference, as in `expr[left]`.
    Symbol(S, Option<&'a str>),
    /// With its braces.
    MidRuleAction(Span),
}

impl<S> Alternative<'_, S> {
    pub(super) fn symbols(&self) -> impl DoubleEndedIterator<Item = &S> {
        self.parts.iter().filter_map(|part| match part {
            Part::Symbol(symbol, _) => Some(symbol),
            Part::MidRuleAction(_) => None,
        })
    }
}

/// What the directives say about the grammar as a whole.
#[derive(Debug, Default)]
pub(super) struct Settings {
    /// `%define lr.type`.
    pub(super) algorithm: Option<(Algorithm, Span)>,
    /// `%expect` and `%expect-rr`.
    pub(super) expected: Option<(ConflictCounts, Span)>,
    /// `%no-default-prec`.
    pub(super) explicit_precedence_only: bool,
}

#[derive(Debug, Default)]
pub(super) struct Tree<'a> {
    pub(super) declarations: Vec<Declaration<'a>>,
    pub(super) starts: Vec<Mention<'a>>,
    /// Never empty.
    pub(super) alternatives: Vec<Alternative<'a, Mention<'a>>>,
    pub(super) settings: Settings,
    /// The comments that open the file, such as its licence.
    pub(super) heading: Vec<Span>,
    /// The comments among the rules.
    pub(super) comments: Vec<Span>,
    pub(super) warnings: Vec<Problem>,
}
