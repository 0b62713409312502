//! What the coded automaton gives.
//!
//! The macro writes the hot states of the lexer's automaton as nested `match`es on bytes. Real text
//! is predictable, so branches beat table lookups, and the parser's own branches then learn from them.

use super::{LexerStateId, TokenId};

/// How far the coded automaton got, after any plain skips.
#[derive(Clone, Copy)]
pub struct Coded {
    /// See the functions that make one.
    pub verdict: u32,
    /// Where the match starts.
    pub start: usize,
    /// How far it has been read.
    pub end: usize,
}

impl Coded {
    const FIRST_STATE: u32 = 1 << 16;

    /// The verdict that the tables must read the match from its start.
    pub const NOT_BEGUN: u32 = u32::MAX;

    /// The verdict that the match is whole, and is this token and no more.
    pub const fn token(token: TokenId) -> u32 {
        token.0
    }

    /// The verdict that the tables must go on from this state.
    pub const fn state(state: LexerStateId) -> u32 {
        Self::FIRST_STATE + state.0
    }

    /// For a grammar with no coded automaton.
    #[inline(always)]
    pub fn nothing(start: usize) -> Self {
        Self { verdict: Self::NOT_BEGUN, start, end: start }
    }

    /// The token, if that is the verdict.
    #[inline(always)]
    pub fn as_token(self) -> Option<TokenId> {
        (self.verdict < Self::FIRST_STATE).then_some(TokenId(self.verdict))
    }

    /// For any other verdict, the state to go on from, unless the match has not begun.
    #[inline(always)]
    pub fn as_state(self) -> Option<LexerStateId> {
        let state = LexerStateId(self.verdict.wrapping_sub(Self::FIRST_STATE));
        (self.verdict != Self::NOT_BEGUN).then_some(state)
    }
}
