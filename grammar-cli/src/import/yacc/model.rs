//! A Yacc grammar with its names resolved.

use std::collections::{BTreeMap, BTreeSet};

use super::tree::{self, Expectation, Settings};
use crate::import::problem::{Problem, Span};

/// An index into [`YaccGrammar::symbols`].
pub(crate) type SymbolId = usize;

/// The recovery token.
pub(super) const ERROR: SymbolId = 0;

pub(super) type Alternative<'a> = tree::Alternative<'a, Use>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// Only mentioned, so far.
    Unknown,
    /// Named by a precedence line or `%prec` and nowhere else, as `UMINUS` usually is.
    PrecedenceOnly,
    Token,
    Rule,
}

#[derive(Debug)]
pub(super) struct Symbol<'a> {
    pub(super) class: Class,
    pub(super) name: Option<&'a str>,
    /// The text of its character literal, or else of its string.
    pub(super) literal: Option<String>,
    /// Whether a rule writes it as a literal, and not by name.
    pub(super) used_as_literal: bool,
    pub(super) tag: Option<&'a str>,
    pub(super) number: Option<u32>,
    pub(super) has_precedence: bool,
    /// Its first mention.
    pub(super) span: Span,
}

/// A symbol at one place in the text.
#[derive(Clone, Debug)]
pub(super) struct Use {
    pub(super) symbol: SymbolId,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct PrecedenceLine {
    pub(super) keyword: &'static str,
    pub(super) span: Span,
    pub(super) tokens: Vec<Use>,
    /// Why it is there, if the text does not have it.
    pub(super) note: Option<&'static str>,
}

/// A grammar that Bison would accept.
#[derive(Debug)]
pub(crate) struct YaccGrammar<'a> {
    pub(super) text: &'a str,
    pub(super) symbols: Vec<Symbol<'a>>,
    pub(super) precedence: Vec<PrecedenceLine>,
    pub(super) starts: Vec<Use>,
    /// In written order, which decides reduce/reduce conflicts.
    pub(super) alternatives: Vec<Alternative<'a>>,
    /// For each alternative, whether it can be part of a sentence.
    pub(super) useful: Vec<bool>,
    /// By alternative, the tokens for its `#[shift]`.
    pub(super) shifts: BTreeMap<usize, BTreeSet<SymbolId>>,
    pub(super) settings: Settings,
    pub(super) heading: Vec<Span>,
    pub(super) comments: Vec<Span>,
    pub(crate) warnings: Vec<Problem>,
}

impl YaccGrammar<'_> {
    pub(crate) fn expectations(&self) -> &[Expectation] {
        &self.settings.expectations
    }
}

impl Symbol<'_> {
    pub(super) fn is_rule(&self) -> bool {
        self.class == Class::Rule
    }

    /// Bison's token number 0 is the end of the input.
    pub(super) fn is_end(&self) -> bool {
        self.number == Some(0)
    }
}
