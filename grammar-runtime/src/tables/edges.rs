//! The lexer's automaton in the forms that the batch loop reads. That loop is bound by the time from
//! one state to the next, and then by its number of instructions.

use super::{Cells, LexerTables};

/// What the batch loop asks on every byte. See [`LexerTables`] for how states are numbered.
pub(crate) trait Edges: Copy {
    type State: Copy + Ord + Into<usize>;

    fn state(number: usize) -> Self::State;

    fn next(self, state: Self::State, byte: u8) -> Self::State;
}

/// A lexer whose states fit a byte. An edge is one load, with no bounds check.
pub struct NarrowLexer {
    /// For each byte, each state's target.
    columns: [&'static [u8; 256]; 256],
}

impl NarrowLexer {
    /// `columns` has 256 cells for each class.
    pub const fn new(classes: &[u8; 256], columns: &'static [u8]) -> Self {
        let by_class = columns.as_chunks().0;
        let (mut columns, mut byte) = ([&by_class[0]; 256], 0);
        while byte < 256 {
            columns[byte] = &by_class[classes[byte] as usize];
            byte += 1;
        }
        Self { columns }
    }
}

impl Edges for &NarrowLexer {
    type State = u8;

    #[inline(always)]
    fn state(number: usize) -> u8 {
        number as u8
    }

    #[inline(always)]
    fn next(self, state: u8, byte: u8) -> u8 {
        self.columns[byte as usize][state as usize]
    }
}

/// Any lexer, with what it needs copied out to where the loop can keep it in registers.
#[derive(Clone, Copy)]
pub(crate) struct WideLexer {
    classes: &'static [u8; 256],
    edges: Cells,
    state_count: usize,
}

impl LexerTables {
    #[inline(always)]
    pub(crate) fn wide(&self) -> WideLexer {
        let Self { classes, edges, state_count, .. } = *self;
        WideLexer { classes, edges, state_count }
    }
}

impl Edges for WideLexer {
    type State = usize;

    #[inline(always)]
    fn state(number: usize) -> usize {
        number
    }

    #[inline(always)]
    fn next(self, state: usize, byte: u8) -> usize {
        self.edges.at(self.classes[byte as usize] as usize * self.state_count + state)
    }
}

/// Some of the bytes on which a state stays as it is: a range with three holes.
#[derive(Clone, Copy)]
pub(crate) struct Run(pub(super) [u8; 5]);

impl Run {
    /// All but a line feed.
    pub(crate) const LINE: Self = Self([0, 0xFF, b'\n', 0xFF, 0xFF]);

    /// How many of the first bytes are in it, not counting the last few of the text.
    #[inline(never)]
    pub(crate) fn length(self, bytes: &[u8]) -> usize {
        let [first, width, a, b, c] = self.0;
        let stops =
            |byte: u8| (byte.wrapping_sub(first) > width) | (byte == a) | (byte == b) | (byte == c);
        let mut length = 0;
        // The compiler turns each of the inner loops into a few vector instructions.
        for chunk in bytes.as_chunks::<32>().0 {
            if chunk.iter().fold(false, |any, &byte| any | stops(byte)) {
                let mut first_stop = u8::MAX;
                for (index, &byte) in chunk.iter().enumerate() {
                    first_stop = first_stop.min(if stops(byte) { index as u8 } else { u8::MAX });
                }
                return length + first_stop as usize;
            }
            length += 32;
        }
        length
    }
}
