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
