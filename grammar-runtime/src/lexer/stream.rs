//! Cuts text into plain tokens with no branch that depends on it.
//!
//! A lexer that branches at the end of each token mispredicts about once a token. This one writes a
//! cut on every byte, and moves on to the next cut by arithmetic.

use crate::tables::Edges;

/// Cuts and slots are indexed by a `u8`, which needs no bounds check.
pub(super) const CAPACITY: usize = 256;
/// The bytes lexed between two looks at where the lexer has got to.
pub(super) const STRIDE: usize = 8;

/// Where a token or a skip ends, and the state there. It is one word so as to be one store.
#[derive(Clone, Copy)]
pub(super) struct Cut(u64);

pub(super) type Cuts = [Cut; CAPACITY];

pub(super) const NO_CUTS: Cuts = [Cut(0); CAPACITY];

impl Cut {
    /// States are 16 bits, and no address space has room for a text that needs more than the other 48.
    #[inline(always)]
    fn new(position: usize, state: usize) -> Self {
        Self(((position as u64) << 16) + state as u64)
    }

    #[inline(always)]
    pub(super) fn position(self) -> usize {
        (self.0 >> 16) as usize
    }

    #[inline(always)]
    pub(super) fn state(self) -> usize {
        self.0 as u16 as usize
    }
}

/// The DFA on its way through a text. Its first cut is where it set out.
pub(super) struct Stream<'a, E: Edges> {
    edges: E,
    trap: E::State,
    cuts: &'a mut Cuts,
    pub(super) state: E::State,
    pub(super) count: u8,
}

impl<'a, E: Edges> Stream<'a, E> {
    #[inline(always)]
    pub(super) fn new(
        edges: E,
        [state, trap]: [usize; 2],
        start: usize,
        cuts: &'a mut Cuts,
    ) -> Self {
        cuts[0] = Cut::new(start, state);
        Self { edges, trap: E::state(trap), cuts, state: E::state(state), count: 1 }
    }

    /// Where the current token started.
    #[inline(always)]
    pub(super) fn start(&self) -> usize {
        self.cuts[self.count.wrapping_sub(1) as usize].position()
    }

    /// Whether the current token is not plain.
    #[inline(always)]
    pub(super) fn is_trapped(&self) -> bool {
        self.state == self.trap
    }

    /// Whether there is room for one more stride, and then for the end.
    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        (self.count as usize) < CAPACITY - STRIDE - 2
    }

    #[inline(always)]
    pub(super) fn step(&mut self, byte: u8, position: usize) {
        let next = self.edges.next(self.state, byte);
        self.cuts[self.count as usize] = Cut::new(position, self.state.into());
        self.count += u8::from(next < self.trap);
        self.state = next;
    }

    /// Reads `bytes[from..]`, which is less than a stride.
    #[inline(always)]
    pub(super) fn step_to_end(&mut self, bytes: &[u8], from: usize) {
        for (position, &byte) in bytes.iter().enumerate().skip(from) {
            self.step(byte, position);
        }
    }

    /// Ends the last token of a text.
    #[inline(always)]
    pub(super) fn finish(&mut self, end: usize) {
        self.cuts[self.count as usize] = Cut::new(end, self.state.into());
        self.count += 1;
    }
}
