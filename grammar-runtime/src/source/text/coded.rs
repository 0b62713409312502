//! What the lexer's coded automaton calls.

use wide::u8x16;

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
