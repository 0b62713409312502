//! What is found out about one mistake.

use super::clash::Clash;
use super::edit::Edit;
use super::tree::Parse;
use crate::{Algorithm, ProductionId, TokenId};
use std::collections::BTreeSet;

/// Conflicts that one mistake in the grammar brings about.
#[derive(Debug)]
pub struct Cause {
    /// Never empty. The first is the one that the examples show.
    pub clashes: Vec<Clash>,
    /// What kind of mistake it is.
    pub reason: Reason,
    /// For each of the first clash's [`choices`](Clash::choices), an input that needs it, if one
    /// was found.
    pub examples: [Option<Parse>; 2],
    /// What removes the cause, if anything was found that does.
    pub fix: Option<Fix>,
}

/// The kind of a [`Cause`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Proved: the examples are two parses of one input, the shortest that these clashes have.
    Ambiguous,
    /// One token is too little to choose by. The examples agree up to the conflict, unless no
    /// such pair was found.
    Lookahead {
        /// Whether the search for an input with two parses was cut short, so that there may be one.
        gave_up: bool,
    },
    /// The conflicts come from the algorithm, and this is the weakest one that does not have them.
    /// Under LALR, they come from merging states.
    Algorithm(Algorithm),
    /// The causes before this one used up the steps of search.
    Unexamined,
}

impl Cause {
    /// The tokens with a conflict, the first clash's first.
    pub fn tokens(&self) -> Vec<TokenId> {
        distinct(self.clashes.iter().map(|clash| clash.token))
    }

    /// The productions that could be reduced, the first clash's first.
    pub fn reductions(&self) -> Vec<ProductionId> {
        distinct(self.clashes.iter().flat_map(Clash::reductions))
    }
}

/// Edits that together remove a cause, and bring no new conflict.
#[derive(Debug, PartialEq, Eq)]
pub struct Fix {
    /// Never empty.
    pub edits: Vec<Edit>,
    /// Which of an ambiguous cause's two examples the parser then builds. `None` if that depends on
    /// more than the examples show, or if the fix takes no parse away.
    pub picks: Option<usize>,
    /// An input of the language that the parser then rejects. `None` is no proof that there is none.
    pub rejects: Option<Vec<TokenId>>,
}

impl Fix {
    pub(super) fn new(edits: Vec<Edit>) -> Self {
        Self { edits, picks: None, rejects: None }
    }
}

/// The items in their order, each once.
pub(super) fn distinct<T: Copy + Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = BTreeSet::new();
    items.into_iter().filter(|item| seen.insert(*item)).collect()
}
