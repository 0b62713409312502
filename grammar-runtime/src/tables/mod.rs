//! Readers for the tables that `grammar_core::pack` writes.

mod edges;
mod lexer;
mod parser;

pub use edges::NarrowLexer;
pub(crate) use edges::{Edges, Run};
pub use lexer::{LexerTables, ScanFn};
pub(crate) use lexer::{ModeChange, Pattern, SKIP};
pub use parser::Tables;
pub(crate) use parser::{END, ERROR, Move};

use core::ops::Range;

/// An array of little-endian `u16`. It is kept as bytes because rustc reads one byte string far
/// faster than thousands of integer literals.
#[derive(Clone, Copy)]
pub struct Cells(&'static [[u8; 2]]);

impl Cells {
    /// Reads `bytes` two at a time.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> usize {
        u16::from_le_bytes(self.0[index]) as usize
    }

    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }
}

/// One occurrence of a token in the input.
#[derive(Clone, Copy)]
pub struct Lexeme {
    /// Which token it is.
    pub token: usize,
    /// Where it starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}

impl Lexeme {
    /// Its place in the input.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text, which is empty for a token from another lexer.
    #[inline(always)]
    pub fn text(self, input: &str) -> &str {
        input.get(self.span()).unwrap_or_default()
    }
}
