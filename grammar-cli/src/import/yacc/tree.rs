//! A Yacc file as written, before names mean anything.

use crate::import::module::ConflictCounts;
use crate::import::problem::{Problem, Span};

/// A symbol at one place in the text.
#[derive(Clone, Debug)]
pub(crate) struct Mention<'a> {
    pub(crate) spelling: Spelling<'a>,
    pub(crate) span: Span,
}

/// Two mentions with equal spellings are the same symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling<'a> {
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
pub(crate) enum Declarator {
    Token,
    Rule,
    Type,
    /// With the grammar language's keyword for it.
    Precedence(&'static str),
}

#[derive(Debug)]
pub(crate) struct Declaration<'a> {
    pub(crate) declarator: Declarator,
    pub(crate) span: Span,
    pub(crate) symbols: Vec<Declared<'a>>,
}

/// `<tag> NAME 300 "alias"`.
#[derive(Debug)]
pub(crate) struct Declared<'a> {
    pub(crate) mention: Mention<'a>,
    pub(crate) tag: Option<&'a str>,
    pub(crate) number: Option<u32>,
    pub(crate) alias: Option<Mention<'a>>,
}

/// An alternative, over mentions in the tree and over symbols in the model.
#[derive(Debug)]
pub(crate) struct Alternative<'a, S> {
    pub(crate) rule: S,
    pub(crate) parts: Vec<Part<'a, S>>,
    /// What `%prec` names.
    pub(crate) precedence: Option<S>,
    /// The last action, with its braces.
    pub(crate) action: Option<Span>,
    /// From the first part to the last; the `:` or `|` if nothing is written.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Part<'a, S> {
    /// With its named reference, as in `expr[left]`.
    Symbol(S, Option<&'a str>),
    /// With its braces.
    MidRuleAction(Span),
}

impl Part<'_, Mention<'_>> {
    /// From the first to the last, if there are any.
    pub(crate) fn span_of_all(parts: &[Self]) -> Option<Span> {
        let span = |part: &Self| match part {
            Part::Symbol(mention, _) => mention.span.clone(),
            Part::MidRuleAction(span) => span.clone(),
        };
        Some(span(parts.first()?).start..span(parts.last()?).end)
    }
}

impl<S> Alternative<'_, S> {
    pub(crate) fn symbols(&self) -> impl DoubleEndedIterator<Item = &S> {
        self.parts.iter().filter_map(|part| match part {
            Part::Symbol(symbol, _) => Some(symbol),
            Part::MidRuleAction(_) => None,
        })
    }
}

/// The values of `%define lr.type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    Lalr,
    Ielr,
    Canonical,
}

/// `%expect` and `%expect-rr` inside an alternative.
#[derive(Clone, Debug)]
pub(crate) struct Expectation {
    /// The alternative, or its mid-rule action if one is the next part.
    pub(crate) subject: Span,
    pub(crate) is_mid_rule: bool,
    /// Bison takes a count that is not stated as 0.
    pub(crate) counts: ConflictCounts,
}

/// What the directives say about the grammar as a whole.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    /// `%define lr.type`.
    pub(crate) algorithm: Option<(Algorithm, Span)>,
    /// `%expect` and `%expect-rr`.
    pub(crate) expected: Option<(ConflictCounts, Span)>,
    pub(crate) expectations: Vec<Expectation>,
    /// `%glr-parser`.
    pub(crate) is_glr: bool,
    /// `%no-default-prec`.
    pub(crate) explicit_precedence_only: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Tree<'a> {
    pub(crate) declarations: Vec<Declaration<'a>>,
    pub(crate) starts: Vec<Mention<'a>>,
    /// Never empty.
    pub(crate) alternatives: Vec<Alternative<'a, Mention<'a>>>,
    pub(crate) settings: Settings,
    /// The comments that open the file, such as its licence.
    pub(crate) heading: Vec<Span>,
    /// The other comments outside C code.
    pub(crate) comments: Vec<Span>,
    pub(crate) warnings: Vec<Problem>,
}
