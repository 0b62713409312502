//! Asks what the parser would do, on the tables alone.
//!
//! Merged states and default reductions make a state's own row say too much. Trying the reductions
//! on a copy gives the exact answer (lookahead correction; Denny and Malloy, 2010).

use crate::machine::{Frame, Shape};
use crate::tables::{Move, Tables};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

/// Whether `token` would be shifted, or for the end accepted, after any reductions.
pub(crate) fn can_take(tables: &Tables, stack: &[Frame], token: usize) -> bool {
    let simulator = Simulator { tables, stack, memory: &Memory::default() };
    simulator.can_take(&simulator.start(), token)
}

/// A stack that might be: the real one's first `kept` frames, then `pushed`, then `state`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Trial {
    pub(crate) state: usize,
    kept: usize,
    pushed: Vec<usize>,
}

impl Trial {
    /// The number of frames that it shares with the real stack.
    pub(crate) fn kept(&self) -> usize {
        self.kept
    }

    /// The number of symbols on it.
    pub(crate) fn depth(&self) -> usize {
        self.kept + self.pushed.len()
    }
}

/// What trials above one stack leave behind.
#[derive(Clone, Default)]
pub(crate) struct Memory {
    /// The moves looked up so far: the measure of all work on errors.
    steps: Cell<u64>,
    shortcuts: RefCell<Shortcuts>,
}

impl Memory {
    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    /// Forgets what depends on any but the first `frames` frames.
    #[inline]
    pub(crate) fn keep_below(&mut self, frames: usize) {
        self.shortcuts.get_mut().bands.truncate(frames / BAND);
    }
}

/// Runs trials above one real stack.
#[derive(Clone, Copy)]
pub(crate) struct Simulator<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) stack: &'a [Frame],
    pub(crate) memory: &'a Memory,
}

impl Simulator<'_> {
    /// The real stack.
    pub(crate) fn start(&self) -> Trial {
        self.cut_to(self.stack.len() - 1)
    }

    /// The real stack's first `depth` symbols.
    pub(crate) fn cut_to(&self, depth: usize) -> Trial {
        Trial { kept: depth, pushed: Vec::new(), state: self.stack[depth].state }
    }

    pub(crate) fn can_take(&self, trial: &Trial, token: usize) -> bool {
        !matches!(self.reduce_for(&mut trial.clone(), token), Move::Error)
    }

    /// What `trial` becomes by taking `token`, if it can.
    pub(crate) fn after(&self, trial: &Trial, token: usize) -> Option<Trial> {
        if let Move::Error = self.tables.move_on(trial.state, token) {
            self.memory.spend(1);
            return None;
        }
        let mut trial = trial.clone();
        self.take(&mut trial, token).then_some(trial)
    }

    /// Reduces and shifts, and tells whether that worked. If not, `trial` is of no more use.
    pub(crate) fn take(&self, trial: &mut Trial, token: usize) -> bool {
        match self.reduce_for(trial, token) {
            Move::Shift(state) => trial.pushed.push(core::mem::replace(&mut trial.state, state)),
            Move::Accept => {}
            _ => return false,
        }
        true
    }

    /// Makes the reductions that need no lookahead, and counts them. Gives 0 if they never end.
    pub(crate) fn settle(&self, trial: &mut Trial) -> usize {
        let (before, mut count) = (trial.clone(), 0);
        while let Some(production) = self.tables.only_reduction(trial.state) {
            if self.loops(trial, before.depth()) {
                *trial = before;
                return 0;
            }
            self.reduce(trial, production);
            count += 1;
        }
        self.memory.spend(count);
        count
    }

    /// The state that has `depth` symbols under it, in a trial with at least as many.
    pub(crate) fn state_at(&self, trial: &Trial, depth: usize) -> usize {
        match depth.checked_sub(trial.kept) {
            Some(index) => trial.pushed.get(index).copied().unwrap_or(trial.state),
            None => self.stack[depth].state,
        }
    }

    /// Makes the reductions that `token` asks for, and gives the move after them.
    fn reduce_for(&self, trial: &mut Trial, token: usize) -> Move {
        let (first_kept, first_depth) = (trial.kept, trial.depth());
        let mut crossings = Vec::new();
        let mut steps = 1 + trial.pushed.len() / STATES_COPIED_IN_A_STEP;
        let last = loop {
            let band = trial.kept / BAND;
            match self.tables.move_on(trial.state, token) {
                Move::Reduce(_) if self.loops(trial, first_depth) => break Move::Error,
                Move::Reduce(production) => self.reduce(trial, production),
                other => break other,
            }
            if trial.kept / BAND < band && first_kept - trial.kept >= BAND {
                let shortcuts = self.memory.shortcuts.borrow();
                (trial.kept, trial.state) = shortcuts.follow((trial.kept, trial.state), token);
                crossings.push((trial.kept, trial.state));
            }
            steps += 1;
        };
        if crossings.len() > 1 {
            self.memory.shortcuts.borrow_mut().record(&crossings, token);
        }
        self.memory.spend(steps);
        last
    }

    /// Whether a state has come twice since the trial had `depth` symbols, with nothing shifted.
    /// Conflicts that were settled for an empty production can do that.
    fn loops(&self, trial: &Trial, depth: usize) -> bool {
        trial.depth() > depth + self.tables.state_count
    }

    #[inline]
    fn reduce(&self, trial: &mut Trial, production: usize) {
        let Shape(length, rule) = self.tables.shape(production);
        if length == 0 {
            trial.pushed.push(trial.state);
        } else {
            let from_pushed = trial.pushed.len().min(length - 1);
            trial.pushed.truncate(trial.pushed.len() - from_pushed);
            trial.kept -= length - 1 - from_pushed;
        }
        trial.state = self.tables.goto(self.state_at(trial, trial.depth() - 1), rule);
    }
}

/// Trials are copied before they are run, and a tall one should cost more.
const STATES_COPIED_IN_A_STEP: usize = 16;

/// The frames to a band of [`Shortcuts`].
const BAND: usize = 32;

/// A trial with nothing pushed: its `kept` and its `state`.
type Crossing = (usize, usize);

/// Where long runs of reductions have led.
///
/// A right-recursive list stays on the stack until it ends, and each trial of a token that might
/// end it would walk all the way down. So trials note where they enter each band of the stack, and
/// a later one that enters at the same place jumps to where the earlier one got.
#[derive(Clone, Default)]
struct Shortcuts {
    bands: Vec<Vec<Shortcut>>,
}

#[derive(Clone)]
struct Shortcut {
    token: usize,
    from: Crossing,
    to: Crossing,
}

impl Shortcuts {
    fn follow(&self, from: Crossing, token: usize) -> Crossing {
        let Some(band) = self.bands.get(from.0 / BAND) else { return from };
        for shortcut in band {
            if shortcut.token == token && shortcut.from == from {
                return shortcut.to;
            }
        }
        from
    }

    /// `crossings` are those of one trial, from the top down.
    fn record(&mut self, crossings: &[Crossing], token: usize) {
        let [earlier @ .., to] = crossings else { return };
        for &from in earlier {
            while self.bands.len() <= from.0 / BAND {
                self.bands.push(Vec::new());
            }
            if self.follow(from, token) == from {
                self.bands[from.0 / BAND].push(Shortcut { token, from, to: *to });
            }
        }
    }
}
