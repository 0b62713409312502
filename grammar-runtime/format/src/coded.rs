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
    const FIRST_SOFT: u32 = 1 << 16;
    const FIRST_STATE: u32 = 2 << 16;
    /// Each guard has as many verdicts as there can be tokens.
    const FIRST_GUARDED: u32 = 3 << 16;

    /// The verdict that the tables must read the match from its start.
    pub const NOT_BEGUN: u32 = u32::MAX;

    /// The verdict that the match is whole, and is this token and no more.
    pub const fn token(token: TokenId) -> u32 {
        token.0
    }

    /// The verdict that the match is whole, and is this token if the parser can take it.
    pub const fn soft(token: TokenId) -> u32 {
        Self::FIRST_SOFT + token.0
    }

    /// The verdict that the match is whole, and is this token if the guard with this index holds.
    pub const fn guarded(token: TokenId, guard: usize) -> u32 {
        Self::FIRST_GUARDED + ((guard as u32) << 16) + token.0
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
        (self.verdict < Self::FIRST_SOFT).then_some(TokenId(self.verdict))
    }

    /// The soft token, if that is the verdict.
    #[inline(always)]
    pub fn as_soft(self) -> Option<TokenId> {
        let is_soft = (Self::FIRST_SOFT..Self::FIRST_STATE).contains(&self.verdict);
        is_soft.then_some(TokenId(self.verdict.wrapping_sub(Self::FIRST_SOFT)))
    }

    /// The token and the index of its guard, if that is the verdict.
    #[inline(always)]
    pub fn as_guarded(self) -> Option<(TokenId, usize)> {
        let is_guarded = (Self::FIRST_GUARDED..Self::NOT_BEGUN).contains(&self.verdict);
        let both = self.verdict.wrapping_sub(Self::FIRST_GUARDED);
        is_guarded.then_some((TokenId(both & 0xFFFF), (both >> 16) as usize))
    }

    /// The state to go on from, if that is the verdict.
    #[inline(always)]
    pub fn as_state(self) -> Option<LexerStateId> {
        let is_state = (Self::FIRST_STATE..Self::FIRST_GUARDED).contains(&self.verdict);
        is_state.then_some(LexerStateId(self.verdict.wrapping_sub(Self::FIRST_STATE)))
    }
}
