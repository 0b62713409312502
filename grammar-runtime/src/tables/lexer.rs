//! The lexer's tables.

use super::edges::{Edges, Run};
use super::{Cells, NarrowLexer};

/// A `#[scan]` function.
pub type ScanFn = fn(&str) -> Option<usize>;

/// Stands in for a token where text is dropped. No pattern matches the end of the input, so its
/// number is free.
pub(crate) const SKIP: usize = 0;

/// A DFA that runs on from one token into the next.
///
/// The states below `trap` are those that the first byte of a token leads to, and nothing else
/// does. Where a plain token cannot go on, its edge is that of its mode's start state, so entering
/// a state below `trap` means that one token has ended and another begun. Every other dead edge
/// leads to `trap`, which is never left.
pub struct LexerTables {
    /// The number of states.
    pub state_count: usize,
    /// See the type's description.
    pub trap: usize,
    /// Each byte's class.
    pub classes: &'static [u8; 256],
    /// A column of `state_count` targets for each class.
    pub edges: Cells,
    /// Each mode's start state.
    pub starts: Cells,
    /// For each state, the token that it accepts, if that needs nothing more than a push; else 0.
    pub plain_tokens: Cells,
    /// For each state, where its list starts in `candidates`.
    pub accepts: Cells,
    /// Lists of patterns, best first, each ended by `0xFFFF`.
    pub candidates: Cells,
    /// For each pattern, four cells: its token, whether it is soft, its mode change (0 for none,
    /// 1 to pop, 2 + a mode to push) and its scan function (0 for none, 1 + an index).
    pub patterns: Cells,
    /// For each state, the five bytes of its `Run`.
    pub runs: &'static [u8],
    /// The same automaton for speed, if it is small enough.
    pub narrow: Option<&'static NarrowLexer>,
    /// The `#[scan]` functions.
    pub scan_functions: &'static [ScanFn],
}

#[derive(Clone, Copy)]
pub(crate) enum ModeChange {
    Push(usize),
    Pop,
}

/// What a match of one `token` or `skip` declaration means.
#[derive(Clone, Copy)]
pub(crate) struct Pattern {
    pub(crate) token: usize,
    pub(crate) soft: bool,
    pub(crate) mode_change: Option<ModeChange>,
    pub(crate) scan: Option<ScanFn>,
}

impl LexerTables {
    /// For a grammar whose tokens come from another lexer.
    pub const NONE: Self = {
        let none = Cells::new(&[]);
        Self {
            state_count: 0,
            trap: 0,
            classes: &[0; 256],
            edges: none,
            starts: none,
            plain_tokens: none,
            accepts: none,
            candidates: none,
            patterns: none,
            runs: &[],
            narrow: None,
            scan_functions: &[],
        }
    };

    #[inline(always)]
    pub(crate) fn run(&self, state: usize) -> Run {
        Run(self.runs.as_chunks().0[state])
    }

    #[inline(always)]
    pub(crate) fn edge(&self, state: usize, byte: u8) -> usize {
        self.wide().next(state, byte)
    }

    /// The state after the first byte of a token.
    #[inline]
    pub(crate) fn enter(&self, mode: usize, byte: u8) -> Option<usize> {
        Some(self.edge(self.starts.at(mode), byte)).filter(|&next| next != self.trap)
    }

    /// The state after a later byte of the same token.
    #[inline]
    pub(crate) fn extend(&self, state: usize, byte: u8) -> Option<usize> {
        Some(self.edge(state, byte)).filter(|&next| next > self.trap)
    }

    /// The patterns that `state` accepts, best first.
    #[inline]
    pub(crate) fn accepted(&self, state: usize) -> impl Iterator<Item = Pattern> {
        (self.accepts.at(state)..)
            .map(|index| self.candidates.at(index))
            .take_while(|&pattern| pattern != 0xFFFF)
            .map(|pattern| self.pattern(pattern))
    }

    /// The tokens that change the mode, and how.
    pub(crate) fn mode_changes(&self) -> impl Iterator<Item = (usize, ModeChange)> {
        let patterns = (0..self.patterns.len() / 4).map(|index| self.pattern(index));
        patterns.filter_map(|pattern| Some((pattern.token, pattern.mode_change?)))
    }

    #[inline]
    fn pattern(&self, index: usize) -> Pattern {
        let cell = |field| self.patterns.at(4 * index + field);
        Pattern {
            token: cell(0),
            soft: cell(1) != 0,
            mode_change: match cell(2) {
                0 => None,
                1 => Some(ModeChange::Pop),
                push => Some(ModeChange::Push(push - 2)),
            },
            scan: cell(3).checked_sub(1).map(|index| self.scan_functions[index]),
        }
    }
}
