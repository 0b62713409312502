//! Describes the bytes that a lexer state loops on in a form that vector instructions can test.

/// The bytes of a range that may be left out.
const HOLES: usize = 3;

/// A range of one byte that is also its hole.
pub(super) const NO_RUN: [u8; 2 + HOLES] = [0; 2 + HOLES];

/// The runtime's `Run`: the first byte of a range, its last less its first, and the holes in it.
/// Only `stays` bytes are in it. Of all such ranges it is the largest, or the largest with a space.
pub(super) fn run(stays: &[bool; 256]) -> [u8; 2 + HOLES] {
    let (mut best, mut best_rank) = (NO_RUN, (false, 0));
    for first in (0..256).filter(|&byte| stays[byte] && (byte == 0 || !stays[byte - 1])) {
        let mut holes = Vec::new();
        let mut last = first;
        while last < 255 && (stays[last + 1] || holes.len() < HOLES) {
            last += 1;
            if !stays[last] {
                holes.push(last as u8);
            }
        }
        let has_space = stays[usize::from(b' ')] && (first..=last).contains(&usize::from(b' '));
        let rank = (has_space, last + 1 - first - holes.len());
        if rank > best_rank {
            // No text has the byte 0xFF, so that is a hole that changes nothing.
            holes.resize(HOLES, 0xFF);
            best = [first as u8, (last - first) as u8, holes[0], holes[1], holes[2]];
            best_rank = rank;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    fn run(stays: impl Fn(u8) -> bool) -> [u8; 5] {
        super::run(&std::array::from_fn(|byte| stays(byte as u8)))
    }

    #[test]
    fn covers_strings_comments_and_indentation() {
        assert_eq!(run(|byte| byte >= b' ' && !b"\"\\".contains(&byte)), *b" \xDF\"\\\xFF");
        assert_eq!(run(|byte| byte != b'\n'), *b"\0\xFF\n\xFF\xFF");
        assert_eq!(run(|byte| b" \t\r\n".contains(&byte)), *b" \x03!\"#");
        assert_eq!(run(|_| false), [0; 5]);
    }
}
