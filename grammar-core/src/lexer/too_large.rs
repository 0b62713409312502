//! Why a set of patterns is refused, and which of them is to blame.

use std::fmt;

use super::limits::MAX_STATES;
use super::{Candidate, Dfa, PatternId};
use crate::IdVec;

/// The automaton is past its size limit, or would take too many steps to build.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The pattern that adds most to its size.
    pub culprit: PatternId,
    blame: Blame,
}

#[derive(Clone, Copy, Debug)]
enum Blame {
    Regex,
    Literal,
    /// No one pattern is large, but there are many.
    Crowd {
        count: usize,
    },
}

impl TooLarge {
    pub(super) fn new(candidates: &IdVec<PatternId, Candidate>, culprit: PatternId) -> Self {
        let blame = match candidates.get(culprit.index()).map(|blamed| &blamed.pattern) {
            _ if is_crowd(candidates, culprit) => Blame::Crowd { count: candidates.len() },
            Some(pattern) if pattern.is_literal() => Blame::Literal,
            _ => Blame::Regex,
        };
        Self { culprit, blame }
    }
}

/// Whether the patterns are too large only by their number, so that `culprit` is not to blame.
fn is_crowd(candidates: &IdVec<PatternId, Candidate>, culprit: PatternId) -> bool {
    let total: usize = candidates.iter().map(|candidate| candidate.pattern.size()).sum();
    let is_small = |blamed: &Candidate| {
        // A short pattern can still have a huge automaton.
        blamed.pattern.size() < total / 100
            && Dfa::of_one(&blamed.pattern).is_ok_and(|dfa| dfa.state_count() < MAX_STATES / 10)
    };
    total > MAX_STATES && candidates.get(culprit.index()).is_some_and(is_small)
}

impl fmt::Display for TooLarge {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, help) = match self.blame {
            Blame::Regex => (
                "this pattern makes".to_owned(),
                "use `+` or `*` for a counted repetition, and check the length in the action. \
                 Each copy of a Unicode class such as `\\w` costs hundreds of states, and `[a-z]` one",
            ),
            Blame::Literal => (
                "this literal makes".to_owned(),
                "each character costs a state: match its start, and the rest with `#[scan(function)]`",
            ),
            Blame::Crowd { count } => (
                format!("the {count} literals and patterns together make"),
                "each distinct start of a word costs a state. \
                 Match the words with one pattern, and look them up in its action",
            ),
        };
        write!(
            out,
            "{subject} the lexer too large (the limit is {MAX_STATES} states)\nhelp: {help}"
        )
    }
}

impl std::error::Error for TooLarge {}
