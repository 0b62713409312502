//! What trials above one stack leave behind.

use super::SharedStack;
use crate::format::{StateId, TokenId};
use alloc::{boxed::Box, vec::Vec};
use core::cell::{Cell, RefCell};

/// The states to a band of [`Shortcuts`].
pub(super) const BAND: usize = 32;

/// Trials take `&self`, since the lexer starts them from inside others. Hence the cells.
#[derive(Default)]
pub(crate) struct Memory {
    /// The moves looked up so far: the measure of all work that is done on the tables alone.
    steps: Cell<u64>,
    pub(super) shortcuts: RefCell<Shortcuts>,
    /// How many states, from the bottom, are as they were when the shortcuts were last brought up to
    /// date, and before that since [`Self::take_unchanged`] was called.
    unchanged_for_shortcuts: Cell<usize>,
    unchanged_before: Cell<usize>,
    /// Only for a grammar that can have several readings.
    pub(crate) shared: Option<RefCell<Box<dyn SharedStack>>>,
}

impl Memory {
    #[inline(always)]
    pub(crate) fn new(shared: Option<Box<dyn SharedStack>>) -> Self {
        Self { shared: shared.map(RefCell::new), ..Self::default() }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    /// Tells that the state over `depth` symbols may have changed, and those above it.
    #[inline(always)]
    pub(super) fn changed_from(&self, depth: usize) {
        self.unchanged_for_shortcuts.set(self.unchanged_for_shortcuts.get().min(depth));
    }

    /// Forgets the shortcuts that the changes to a stack of `depth` symbols have made wrong.
    pub(super) fn catch_up(&self, depth: usize) {
        let unchanged = self.unchanged_for_shortcuts.replace(depth + 1);
        self.unchanged_before.set(self.unchanged_before.get().min(unchanged));
        self.shortcuts.borrow_mut().bands.truncate(unchanged / BAND);
    }

    /// How many states of a stack of `depth` symbols have not changed since the last call.
    pub(crate) fn take_unchanged(&self, depth: usize) -> usize {
        self.catch_up(depth);
        self.unchanged_before.replace(depth + 1)
    }
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        let shared = self.shared.as_ref().map(|shared| shared.borrow().boxed_clone());
        Self { steps: self.steps.clone(), ..Self::new(shared) }
    }
}

/// A trial with nothing pushed.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Crossing {
    pub(super) kept: usize,
    pub(super) state: StateId,
}

/// Where long runs of reductions have led.
///
/// A right-recursive list stays on the stack until it ends, and each trial of a token that might
/// end it would walk all the way down. So trials note where they enter each band of the stack, and
/// a later one that enters at the same place jumps to where the earlier one got.
#[derive(Default)]
pub(super) struct Shortcuts {
    bands: Vec<Vec<Shortcut>>,
}

struct Shortcut {
    token: TokenId,
    from: Crossing,
    to: Crossing,
}

impl Shortcuts {
    pub(super) fn follow(&self, from: Crossing, token: TokenId) -> Crossing {
        let band = self.bands.get(from.kept / BAND).map_or(&[][..], |band| band);
        let found = band.iter().find(|shortcut| shortcut.token == token && shortcut.from == from);
        found.map_or(from, |shortcut| shortcut.to)
    }

    /// Notes that the trial of `token` that got to `from` went on to `to`.
    pub(super) fn record(&mut self, from: Crossing, to: Crossing, token: TokenId) {
        while self.bands.len() <= from.kept / BAND {
            self.bands.push(Vec::new());
        }
        if self.follow(from, token) == from {
            self.bands[from.kept / BAND].push(Shortcut { token, from, to });
        }
    }
}
