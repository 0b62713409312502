//! The rules as the user wrote them, before shorthands become productions.

use std::ops::Range;

use grammar_core::{IdVec, RuleId, TokenId};

grammar_core::ids! {
    /// A rule of an [`Ebnf`].
    WrittenId;
}

impl WrittenId {
    /// The same rule in the top-down grammar, which has the written ones first.
    pub(crate) fn top_down(self) -> RuleId {
        RuleId(self.0)
    }
}

/// Has a rule for each use of a template, and nothing of labels and actions. It lacks the
/// `#[error]` alternatives, which are no part of the language, so a rule may have none at all.
#[derive(Default)]
pub(crate) struct Ebnf {
    pub(crate) rules: IdVec<WrittenId, WrittenRule>,
    /// In the order of the grammar's entries.
    pub(crate) entries: Vec<WrittenId>,
}

pub(crate) struct WrittenRule {
    pub(crate) name: String,
    /// The name in its definition, as bytes of the file.
    pub(crate) span: Range<usize>,
    pub(crate) alternatives: Vec<Term>,
}

#[derive(Clone)]
pub(crate) enum Term {
    Token(TokenId),
    Rule(WrittenId),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Optional(Box<Term>),
    /// One or more. `x*` is an optional `x+`.
    Repeat {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        /// Whether a separator may follow the last item.
        trailing: bool,
    },
}
