//! Keeps lexing linear when the lexer has to back up.
//!
//! Reps ("Maximal-munch tokenization in linear time", 1998) marks each pair of state and position
//! from which no match was found. The DFA is deterministic, so the first pair of a failed run gives
//! all the others: we keep only that one, and step it beside later runs.

use super::Viable;
use crate::tables::LexerTables;
use alloc::vec::Vec;

/// A run that overshoots its match by fewer bytes than this is cheaper to repeat than to keep.
const SHORTEST_KEPT: usize = 32;

/// A stretch of a run in which nothing was accepted.
#[derive(Clone)]
struct DeadEnd {
    state: usize,
    position: usize,
    /// Where the run died.
    end: usize,
    /// The soft tokens that it would have accepted, had the parser wanted them.
    refused: Vec<usize>,
}

impl DeadEnd {
    fn advance_to(&mut self, position: usize, lexer: &LexerTables, bytes: &[u8]) {
        while self.position < position {
            self.state = lexer.edge(self.state, bytes[self.position]);
            self.position += 1;
        }
    }
}

/// The failed runs that reach past the lexer's position. No two are in the same state at the same
/// position with the same refusals, so the DFA's size bounds their number.
#[derive(Clone, Default)]
pub(super) struct DeadEnds(Vec<DeadEnd>);

impl DeadEnds {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Keeps the run that left `state` at `position` and found nothing up to `end`.
    pub(super) fn record(&mut self, state: usize, position: usize, end: usize, refused: &[usize]) {
        if end - position >= SHORTEST_KEPT {
            self.0.push(DeadEnd { state, position, end, refused: refused.to_vec() });
        }
    }

    /// Forgets all before `position`, and gives a copy of those dead ends that still hold for a run
    /// that starts there.
    pub(super) fn ahead_of(
        &mut self,
        position: usize,
        lexer: &LexerTables,
        bytes: &[u8],
        viable: Viable,
    ) -> Self {
        self.0.retain(|dead_end| dead_end.end > position);
        for dead_end in &mut self.0 {
            dead_end.advance_to(position, lexer, bytes);
        }
        let holds = |dead_end: &&DeadEnd| !dead_end.refused.iter().any(|&token| viable(token));
        Self(self.0.iter().filter(holds).cloned().collect())
    }

    /// If a run in `state` at `position` has joined a dead end, the tokens which that one refused.
    pub(super) fn joined(
        &mut self,
        state: usize,
        position: usize,
        lexer: &LexerTables,
        bytes: &[u8],
    ) -> Option<&[usize]> {
        self.0.iter_mut().filter(|dead_end| position <= dead_end.end).find_map(|dead_end| {
            dead_end.advance_to(position, lexer, bytes);
            (dead_end.position == position && dead_end.state == state).then_some(&*dead_end.refused)
        })
    }
}
