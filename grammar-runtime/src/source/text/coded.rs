//! What the coded automaton gives, and what it calls.
//!
//! The macro writes the hot states of the lexer's automaton as nested `match`es on bytes. Real text
//! is predictable, so branches beat table lookups, and the parser's own branches then learn from them.

use crate::format::{LexerStateId, TokenId};
use wide::u8x16;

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

    #[inline(always)]
    pub(super) fn as_token(self) -> Option<TokenId> {
        (self.verdict < Self::FIRST_STATE).then_some(TokenId(self.verdict))
    }

    #[inline(always)]
    pub(super) fn as_state(self) -> Option<LexerStateId> {
        let state = LexerStateId(self.verdict.wrapping_sub(Self::FIRST_STATE));
        (self.verdict != Self::NOT_BEGUN).then_some(state)
    }
}

/// Where the run of bytes from `position` ends that are in `ranges`, or if `negated` in none of them.
/// Each range is its first byte and its last. It takes sixteen bytes at a time.
#[inline(always)]
pub fn run_end<const N: usize>(
    bytes: &[u8],
    mut position: usize,
    ranges: &[[u8; 2]; N],
    negated: bool,
) -> usize {
    while let Some(&chunk) = bytes.get(position..).and_then(<[u8]>::first_chunk) {
        let chunk = u8x16::new(chunk);
        let mut inside = u8x16::splat(0);
        for &[first, last] in ranges {
            let offset = chunk - u8x16::splat(first);
            inside |= match last - first {
                0 => chunk.cmp_eq(u8x16::splat(first)),
                width => offset.min(u8x16::splat(width)).cmp_eq(offset),
            };
        }
        let stops = inside.move_mask() as u16 ^ if negated { 0 } else { u16::MAX };
        if stops != 0 {
            return position + stops.trailing_zeros() as usize;
        }
        position += 16;
    }
    short_run_end(bytes, position, ranges, negated)
}

/// The same for the last few bytes of the input.
#[inline(never)]
fn short_run_end(bytes: &[u8], mut position: usize, ranges: &[[u8; 2]], negated: bool) -> usize {
    let is_inside = |byte: &u8| ranges.iter().any(|&[first, last]| (first..=last).contains(byte));
    while bytes.get(position).is_some_and(|byte| is_inside(byte) != negated) {
        position += 1;
    }
    position
}

/// Whether `position` may be the start of a line or of the input. If so, the tables decide.
#[inline(always)]
pub fn starts_line(bytes: &[u8], position: usize) -> bool {
    position <= '\u{FEFF}'.len_utf8() || matches!(bytes[position - 1], b'\n' | b'\r')
}
