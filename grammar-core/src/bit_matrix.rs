//! Many bit sets of one width, mostly of tokens, in a single allocation.

use crate::token_set::{TokenSet, Tokens, union};

/// A set for each row, whose members are the columns.
pub(crate) struct BitMatrix {
    words: Vec<u64>,
    /// The words in a row.
    width: usize,
}

impl BitMatrix {
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64);
        Self { words: vec![0; rows * width], width }
    }

    fn row(&self, row: usize) -> &[u64] {
        &self.words.as_slice()[row * self.width..(row + 1) * self.width]
    }

    pub(crate) fn to_set(&self, row: usize) -> TokenSet {
        TokenSet::from_words(self.row(row))
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, row: usize, column: u32) {
        self.words.as_mut_slice()[row * self.width + column as usize / 64] |= 1 << (column % 64);
    }

    pub(crate) fn contains(&self, row: usize, column: u32) -> bool {
        self.words.as_slice()[row * self.width + column as usize / 64] >> (column % 64) & 1 != 0
    }

    /// The columns that are set in a row, in ascending order.
    pub(crate) fn columns(&self, row: usize) -> Vec<u32> {
        Tokens::new(self.row(row)).map(|column| column.0).collect()
    }

    /// Adds row `from` to row `into`.
    pub(crate) fn union_rows(&mut self, into: usize, from: usize) {
        let words = self.words.as_mut_slice();
        let mut i = 0;
        while i < self.width {
            words[into * self.width + i] |= words[from * self.width + i];
            i += 1;
        }
    }

    /// Adds row `from` of another matrix of the same width to row `into`.
    pub(crate) fn union_from(&mut self, into: usize, other: &Self, from: usize) {
        let words = self.words.as_mut_slice();
        let others = other.words.as_slice();
        let mut i = 0;
        while i < self.width {
            words[into * self.width + i] |= others[from * self.width + i];
            i += 1;
        }
    }

    /// Adds a set to row `into`.
    pub(crate) fn union_set(&mut self, into: usize, set: &TokenSet) {
        union(&mut self.words.as_mut_slice()[into * self.width..], set.words());
    }
}
