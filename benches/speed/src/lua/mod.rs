//! Lua 5.4 without attributes, folded into a hash.

mod by_bytes;
mod descent;
mod generated;
mod tokens;

use crate::timing::{Contender, agreeing};

pub fn contenders(input: &str) -> Vec<Contender<'_>> {
    agreeing(
        &[
            ("logos", descent::parse::<logos::Lexer<tokens::Tok>>),
            ("parse", generated::parse),
            ("recover", generated::recover),
            ("soft", generated::parse_with_soft_keywords),
            ("context", generated::parse_with_guard),
            ("try", generated::parse_with_try),
            ("bytes", descent::parse::<by_bytes::Bytes>),
        ],
        input,
    )
}

/// The length of the long bracket that starts at the first `[` of `rest`.
fn long_bracket(rest: &str) -> Option<usize> {
    let open = rest.find('[')?;
    let level = rest[open + 1..].find('[')?;
    let mut at = open + level + 2;
    loop {
        at += rest[at..].find(']')? + 1;
        let tail = &rest.as_bytes()[at..];
        if tail.get(level) == Some(&b']') && tail[..level].iter().all(|&b| b == b'=') {
            return Some(at + level + 1);
        }
    }
}
