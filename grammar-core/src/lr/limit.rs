//! The limit on the size of an automaton.

use std::fmt;

/// The most states that an automaton may have. PostgreSQL's LALR automaton has about 6,000.
pub const MAX_STATES: usize = 50_000;

/// The automaton would be larger than the limit, or IELR(1) would need too many annotations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyStates {
    /// The most states allowed.
    pub limit: usize,
}

impl TooManyStates {
    pub(super) fn check(states: usize) -> Result<(), Self> {
        if states > MAX_STATES { Err(Self { limit: MAX_STATES }) } else { Ok(()) }
    }
}

impl fmt::Display for TooManyStates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the automaton has more than {} states", self.limit)
    }
}

impl std::error::Error for TooManyStates {}
