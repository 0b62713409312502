//! The rules as the user wrote them, before shorthands become productions.

use grammar_core::TokenId;

/// Has a rule for each use of a template, and nothing of labels and actions.
#[derive(Default)]
pub(crate) struct Notation {
    pub(crate) rules: Vec<WrittenRule>,
    /// Positions in `rules`, in the order of the grammar's entries.
    pub(crate) entries: Vec<usize>,
}

pub(crate) struct WrittenRule {
    pub(crate) name: String,
    pub(crate) alternatives: Vec<Phrase>,
}

#[derive(Clone)]
pub(crate) enum Phrase {
    Token(TokenId),
    /// A position in [`Notation::rules`].
    Rule(usize),
    Sequence(Vec<Phrase>),
    Choice(Vec<Phrase>),
    Optional(Box<Phrase>),
    /// One or more. `x*` is an optional `x+`.
    Repeat {
        item: Box<Phrase>,
        separator: Option<Box<Phrase>>,
        /// Whether a separator may follow the last item.
        trailing: bool,
    },
}
