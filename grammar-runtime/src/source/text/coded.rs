//! The lexer's coded automaton, and what it calls.

use super::lanes::Lanes;
use crate::format::{CHUNK, Coded, ModeId};

/// A lexer's coded states. It is a trait, and not a function, so that it is sure to be inlined.
pub(crate) trait Automaton {
    /// Passes plain skips from `position` on, and reads what comes after them.
    fn lex(mode: ModeId, bytes: &[u8], position: usize) -> Coded;
}

/// For reading by the tables alone.
pub(crate) struct Uncoded;

impl Automaton for Uncoded {
    #[inline(always)]
    fn lex(_: ModeId, _: &[u8], position: usize) -> Coded {
        Coded::nothing(position)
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
    // Not `chunk_at`: with its padded tail in this loop, text that is mostly numbers parses far slower.
    while let Some(&chunk) =
        bytes.get(position..position.wrapping_add(CHUNK)).and_then(<[u8]>::first_chunk)
    {
        let chunk = Lanes::new(chunk);
        let mut inside = Lanes::splat(0);
        for &[first, last] in ranges {
            let offset = chunk - Lanes::splat(first);
            inside = inside
                | match last - first {
                    0 => chunk.cmp_eq(Lanes::splat(first)),
                    width => offset.min(Lanes::splat(width)).cmp_eq(offset),
                };
        }
        let stops = inside.move_mask() as u16 ^ if negated { 0 } else { u16::MAX };
        if stops != 0 {
            return position + stops.trailing_zeros() as usize;
        }
        position += CHUNK;
    }
    short_run_end(bytes, position, ranges, negated)
}

/// The same for the last few bytes of the input.
#[inline(never)]
fn short_run_end(bytes: &[u8], mut position: usize, ranges: &[[u8; 2]], negated: bool) -> usize {
    while is_in_run(bytes.get(position), ranges, negated) {
        position += 1;
    }
    position
}

#[inline(always)]
fn is_in_run(byte: Option<&u8>, ranges: &[[u8; 2]], negated: bool) -> bool {
    byte.is_some_and(|byte| {
        ranges.iter().any(|&[first, last]| (first..=last).contains(byte)) != negated
    })
}

/// The cell of `kinds` for the byte at `position`, or 0 at the end.
#[inline(always)]
pub fn first_byte(kinds: &[u8; 512], bytes: &[u8], position: usize) -> u16 {
    bytes
        .get(position)
        .map_or(0, |&byte| u16::from_le_bytes(kinds.as_chunks().0[usize::from(byte)]))
}

/// Whether `position` may be the start of a line or of the input. If so, the tables decide.
#[inline(always)]
pub fn starts_line(bytes: &[u8], position: usize) -> bool {
    position <= '\u{FEFF}'.len_utf8() || matches!(bytes[position - 1], b'\n' | b'\r')
}
