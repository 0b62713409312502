//! The input of the built-in lexer, with its type erased so that the lexer is compiled once.

/// A `str` or a `[u8]`.
#[derive(Clone, Copy, Default)]
pub struct Text<'input> {
    pub bytes: &'input [u8],
    /// The same again if the input is a `str`, and else empty.
    pub string: &'input str,
}

impl<'input> Text<'input> {
    /// For a grammar that reads a `str`.
    #[inline(always)]
    pub fn of_str(string: &'input str) -> Self {
        Self { bytes: string.as_bytes(), string }
    }

    /// For a grammar that reads bytes.
    #[inline(always)]
    pub fn of_bytes(bytes: &'input [u8]) -> Self {
        Self { bytes, string: "" }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.bytes.is_empty()
    }

    #[inline]
    pub fn is_str(self) -> bool {
        self.string.len() == self.bytes.len()
    }

    /// Whether a token may start or end at `offset`.
    #[inline]
    pub fn is_boundary(self, offset: usize) -> bool {
        if self.is_str() { self.string.is_char_boundary(offset) } else { offset <= self.len() }
    }

    /// The length of the byte-order mark that a `str` may start with.
    #[inline]
    pub fn byte_order_mark(self) -> usize {
        const MARK: char = '\u{FEFF}';
        if self.string.starts_with(MARK) { MARK.len_utf8() } else { 0 }
    }
}

/// The bytes that the lexer looks at at once.
pub const CHUNK: usize = 16;

/// The bytes from `position` on, with zeros for those past the end. `None` if all are past it.
#[inline(always)]
pub fn chunk_at(bytes: &[u8], position: usize) -> Option<[u8; CHUNK]> {
    match bytes.get(position..position.wrapping_add(CHUNK)).and_then(<[u8]>::first_chunk) {
        Some(&chunk) => Some(chunk),
        None if position < bytes.len() => Some(tail(bytes, position).to_le_bytes()),
        None => None,
    }
}

/// The last few bytes as a little-endian number. They are much of a small input, so this is no loop
/// where it need not be.
#[cold]
#[inline(never)]
fn tail(bytes: &[u8], position: usize) -> u128 {
    let rest = &bytes[position..];
    match bytes.last_chunk() {
        Some(&last) => u128::from_le_bytes(last) >> (8 * (CHUNK - rest.len())),
        None => rest.iter().rev().fold(0, |number, &byte| number << 8 | u128::from(byte)),
    }
}

/// A match that the lexer asks a function of the user's about. They see it as an `At`.
#[derive(Clone, Copy)]
pub struct Site<'input> {
    pub text: Text<'input>,
    pub start: usize,
    pub end: usize,
    pub previous_start: usize,
    pub previous_end: usize,
    /// The text of the previous token, if repair inserted it.
    pub inserted: Option<&'static [u8]>,
}
