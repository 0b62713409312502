//! A hand-written lexer, in the style of oxc's and Ruff's.

use super::long_bracket;
use super::tokens::{Source, Tok};

#[derive(Clone)]
pub struct Bytes<'a> {
    src: &'a str,
    start: usize,
    at: usize,
}

const IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut i = 0;
    while i < 256 {
        table[i] = (i as u8).is_ascii_alphanumeric() || i == b'_' as usize;
        i += 1
    }
    table
};

/// Where the next of `stops` is, or the end. It looks at eight bytes at a time.
#[inline(always)]
fn until(bytes: &[u8], mut at: usize, stops: [u8; 3]) -> usize {
    const ONE: u64 = u64::MAX / 255;
    while let Some(chunk) = bytes.get(at..).and_then(|rest| rest.first_chunk::<8>()) {
        let word = u64::from_le_bytes(*chunk);
        let found = stops.iter().fold(0, |found, &stop| {
            let others = word ^ (ONE * stop as u64);
            found | (others.wrapping_sub(ONE) & !others)
        }) & (ONE << 7);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < bytes.len() && !stops.contains(&bytes[at]) {
        at += 1
    }
    at
}

impl<'a> Source<'a> for Bytes<'a> {
    fn new(src: &'a str) -> Self {
        Self { src, start: 0, at: 0 }
    }

    fn text(&self) -> &'a str {
        &self.src[self.start..self.at]
    }

    fn peek_is_assign(&self) -> bool {
        self.clone().advance() == Tok::Assign
    }

    fn advance(&mut self) -> Tok {
        use Tok::*;
        let bytes = self.src.as_bytes();
        let get = |i: usize| bytes.get(i).copied().unwrap_or(0);
        let mut at = self.at;
        let tok = loop {
            while matches!(get(at), b' ' | b'\n' | b'\t' | b'\r') {
                at += 1
            }
            self.start = at;
            let first = get(at);
            at += 1;
            macro_rules! eat {
                ($byte:expr) => {{
                    let matches = get(at) == $byte;
                    at += matches as usize;
                    matches
                }};
            }
            let is_long = |i: usize| {
                get(i) == b'[' && {
                    let mut j = i + 1;
                    while get(j) == b'=' {
                        j += 1
                    }
                    get(j) == b'['
                }
            };
            break match first {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    while IN_NAME[get(at) as usize] {
                        at += 1
                    }
                    match &bytes[self.start..at] {
                        b"and" => And,
                        b"break" => Break,
                        b"do" => Do,
                        b"else" => Else,
                        b"elseif" => Elseif,
                        b"end" => End,
                        b"for" => For,
                        b"function" => Function,
                        b"goto" => Goto,
                        b"if" => If,
                        b"in" => In,
                        b"local" => Local,
                        b"not" => Not,
                        b"or" => Or,
                        b"repeat" => Repeat,
                        b"return" => Return,
                        b"then" => Then,
                        b"until" => Until,
                        b"while" => While,
                        b"nil" | b"true" | b"false" => Constant,
                        _ => Name,
                    }
                }
                b'0' if get(at) | 32 == b'x' => {
                    at += 1;
                    while get(at).is_ascii_hexdigit() {
                        at += 1
                    }
                    Num
                }
                b'.' if !get(at).is_ascii_digit() => {
                    if eat!(b'.') {
                        if eat!(b'.') { Dots } else { Concat }
                    } else {
                        Dot
                    }
                }
                b'0'..=b'9' | b'.' => {
                    while get(at).is_ascii_digit() {
                        at += 1
                    }
                    if first != b'.' && get(at) == b'.' {
                        at += 1;
                        while get(at).is_ascii_digit() {
                            at += 1
                        }
                    }
                    if get(at) | 32 == b'e' {
                        at += 1;
                        if matches!(get(at), b'+' | b'-') {
                            at += 1
                        }
                        while get(at).is_ascii_digit() {
                            at += 1
                        }
                    }
                    Num
                }
                b'"' | b'\'' => loop {
                    at = until(bytes, at, [first, b'\\', b'\n']) + 1;
                    match get(at - 1) {
                        b'\\' => {
                            at += 1;
                            if get(at - 1) == b'z' {
                                while get(at).is_ascii_whitespace() {
                                    at += 1
                                }
                            }
                        }
                        quote if quote == first => break Str,
                        _ => break Invalid,
                    }
                },
                b'-' => {
                    if eat!(b'-') {
                        at = if is_long(at) {
                            match long_bracket(&self.src[at..]) {
                                Some(length) => at + length,
                                None => break Invalid,
                            }
                        } else {
                            until(bytes, at, [b'\n', b'\r', b'\n'])
                        };
                        continue;
                    } else {
                        Minus
                    }
                }
                b'[' if is_long(self.start) => match long_bracket(&self.src[self.start..]) {
                    Some(length) => {
                        at = self.start + length;
                        Str
                    }
                    None => Invalid,
                },
                b'[' => LBracket,
                b']' => RBracket,
                b'(' => LParen,
                b')' => RParen,
                b'{' => LBrace,
                b'}' => RBrace,
                b';' => Semi,
                b',' => Comma,
                b'+' => Plus,
                b'^' => Caret,
                b'#' => Hash,
                b'|' => Bar,
                b'&' => Amp,
                b'*' | b'%' => Product,
                b'/' => {
                    eat!(b'/');
                    Product
                }
                b':' => {
                    if eat!(b':') {
                        Colons
                    } else {
                        Colon
                    }
                }
                b'=' => {
                    if eat!(b'=') {
                        Compare
                    } else {
                        Assign
                    }
                }
                b'~' => {
                    if eat!(b'=') {
                        Compare
                    } else {
                        Tilde
                    }
                }
                b'<' | b'>' => {
                    if eat!(first) {
                        Shift
                    } else {
                        eat!(b'=');
                        Compare
                    }
                }
                0 if at > bytes.len() => {
                    at -= 1;
                    Eof
                }
                _ => Invalid,
            };
        };
        self.at = at;
        tok
    }
}
