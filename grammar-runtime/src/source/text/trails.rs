//! Keeps lexing linear when a run of the automaton reads far past the match that is taken.
//!
//! In `/* /* /* …` with no `*/`, each `/` starts a run that reads to the end before it settles for one
//! character. Reps ("Maximal-munch tokenization in linear time", 1998) marks each pair of state and
//! position on such a run. The automaton is deterministic, so the first pair gives all the others: a
//! *trail* keeps only that one, and is stepped beside later runs. A run that gets into the same state at
//! the same position jumps to the trail's end.
//!
//! The same jump lets a run that reached the end of a growing text go on from there.

use super::scanner::Match;
use crate::format::{LexerStateId, LexerTables};
use alloc::vec::Vec;

/// A run that wastes fewer bytes than this is cheaper to repeat than to keep.
pub(super) const SHORTEST_KEPT: usize = 32;

/// A point on a run.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cursor {
    pub(super) state: LexerStateId,
    pub(super) position: usize,
}

impl Cursor {
    fn advance_to(&mut self, position: usize, lexer: &LexerTables, bytes: &[u8]) {
        while self.position < position {
            self.state = lexer.next(self.state, bytes[self.position]);
            self.position += 1;
        }
    }
}

#[derive(Clone)]
pub(super) struct Trail {
    pub(super) from: Cursor,
    pub(super) to: Cursor,
    /// What the run had matched by then, best first.
    pub(super) matches: Vec<Match>,
    /// Beside the run in hand.
    beside: Cursor,
}

/// The trails that reach past the lexer's position. No two are in the same state there, so the size
/// of the automaton bounds their number.
#[derive(Clone, Default)]
pub(super) struct Trails(Vec<Trail>);

impl Trails {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn record(&mut self, from: Cursor, to: Cursor, matches: &[Match]) {
        self.0.push(Trail { from, to, matches: matches.to_vec(), beside: from });
    }

    /// Gets ready for a run from `position`.
    pub(super) fn catch_up(&mut self, position: usize, lexer: &LexerTables, bytes: &[u8]) {
        let mut index = 0;
        while let Some(trail) = self.0.get_mut(index) {
            if trail.to.position <= position {
                self.0.swap_remove(index);
                continue;
            }
            trail.from.advance_to(position, lexer, bytes);
            trail.beside = trail.from;
            let from = trail.from;
            let Some(twin) = self.0[..index].iter().position(|earlier| earlier.from == from) else {
                index += 1;
                continue;
            };
            if self.0[index].to.position > self.0[twin].to.position {
                self.0.swap(index, twin);
            }
            self.0.swap_remove(index);
        }
    }

    /// A trail that the run in hand is on, and that goes further.
    pub(super) fn joined(
        &mut self,
        run: Cursor,
        lexer: &LexerTables,
        bytes: &[u8],
    ) -> Option<&Trail> {
        let mut further = self.0.iter_mut().filter(|trail| run.position < trail.to.position);
        further.find_map(|trail| {
            trail.beside.advance_to(run.position, lexer, bytes);
            (trail.beside == run).then_some(&*trail)
        })
    }
}
