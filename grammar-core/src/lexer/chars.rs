//! The automaton over classes of characters, which most steps of building work on.

use super::PatternId;
use super::conditions::Condition;

/// An automaton over the classes of an `Alphabet`. State 0 is dead, and edges to it are left out.
#[derive(Default)]
pub(super) struct CharDfa {
    pub(super) states: Vec<CharState>,
    /// For each mode: at the start of the input, at the start of a line, and elsewhere.
    pub(super) starts: Vec<[u32; 3]>,
}

#[derive(Default)]
pub(super) struct CharState {
    /// In order of class.
    pub(super) edges: Vec<Edge>,
    /// Best first, without those that can never win.
    pub(super) matches: Vec<Match>,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) class: u32,
    pub(super) target: u32,
}

/// A pattern that ends in a state, if the text after it meets a condition.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) pattern: PatternId,
    pub(super) condition: Condition,
}
