//! Asks what the parser would do, on the tables alone.
//!
//! Merged states and default reductions make a state's own row say too much. Trying the reductions
//! on a copy gives the exact answer (lookahead correction; Denny and Malloy, 2010).

use super::memory::{BAND, Crossing};
use super::step::{Reducer, step};
use super::{Frames, Memory};
use crate::format::{Move, ProductionId, RuleId, Shape, StateId, Tables, TokenId};
use alloc::{boxed::Box, vec::Vec};
use core::panic::UnwindSafe;

/// Trials are copied before they are run, and a tall one should cost more.
const STATES_COPIED_IN_A_STEP: usize = 16;

/// A stack that might be: the real one's first `kept` states, then `pushed`, then `state`.
///
/// At a fork it becomes several, which live in the [`SharedStack`] until one is left. Meanwhile
/// `state` is that of the first, and the other two fields mean nothing.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Trial {
    pub(crate) state: StateId,
    pub(crate) kept: usize,
    pub(crate) pushed: Vec<StateId>,
    /// Empty while there is one reading.
    pub(crate) readings: Vec<NodeId>,
}

impl Trial {
    /// The number of symbols on it.
    pub(crate) fn depth(&self) -> usize {
        self.kept + self.pushed.len()
    }

    /// Adds a symbol, which leads to `state`.
    pub(crate) fn push(&mut self, state: StateId) {
        self.pushed.push(core::mem::replace(&mut self.state, state));
    }
}

/// The top of one or more stacks in a [`SharedStack`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId(pub(crate) u32);

/// The readings have used up their steps.
pub(crate) struct TooAmbiguous;

/// How much a [`SharedStack`] holds.
#[derive(Clone, Copy, Default)]
pub(crate) struct SharedSize {
    pub(crate) nodes: usize,
    pub(crate) edges: usize,
    pub(crate) logs: usize,
}

/// Where several readings are followed at once. `crate::ahead` has the only one. It is a trait so
/// that a grammar with no fork does not link that.
pub(crate) trait SharedStack: Send + UnwindSafe {
    /// Moves the readings of `trial` past a token, which may be any of `tokens`. Tells whether any
    /// is left. If not, `trial` is of no more use.
    fn advance(
        &mut self,
        simulator: Simulator,
        trial: &mut Trial,
        tokens: &[TokenId],
    ) -> Result<bool, TooAmbiguous>;

    fn has_one_reading(&self, trial: &Trial) -> bool;

    /// Makes `trial` its first reading. Gives the moves chosen, each by its position in its fork.
    fn decide(&mut self, memory: &Memory, trial: &mut Trial) -> Vec<u16>;

    /// Tells that the last call of `advance` was for the real parse, and took this many steps.
    fn keep(&mut self, steps: u64);

    /// Forgets all that came after the last call of [`Self::keep`].
    fn forget_trials(&mut self);

    /// Ends an undecided stretch.
    fn clear(&mut self);

    fn size(&self) -> SharedSize;

    /// Forgets the trials that have advanced since it had this size.
    fn shrink_to(&mut self, size: SharedSize);

    fn boxed_clone(&self) -> Box<dyn SharedStack>;
}

/// Runs trials above one real stack.
#[derive(Clone, Copy)]
pub(crate) struct Simulator<'a> {
    pub(crate) tables: &'static Tables,
    pub(crate) real: Frames<'a>,
    readings: &'a [NodeId],
    pub(crate) memory: &'a Memory,
}

impl<'a> Simulator<'a> {
    pub(super) fn new(
        tables: &'static Tables,
        real: Frames<'a>,
        readings: &'a [NodeId],
        memory: &'a Memory,
    ) -> Self {
        memory.catch_up(real.top.depth);
        Self { tables, real, readings, memory }
    }

    /// Where the parse has got to.
    pub(crate) fn start(&self) -> Trial {
        Trial { readings: self.readings.to_vec(), ..self.cut_to(self.real.top.depth) }
    }

    /// Where the parse would be if it went on with its first reading.
    pub(crate) fn first_reading(&self) -> Trial {
        let mut trial = self.start();
        if let Some(shared) = self.memory.shared.as_ref().filter(|_| !trial.readings.is_empty()) {
            shared.borrow_mut().decide(self.memory, &mut trial);
        }
        trial
    }

    /// The readings of `trial`, each alone.
    pub(crate) fn each_reading(&self, trial: &Trial) -> impl DoubleEndedIterator<Item = Trial> {
        (0..trial.readings.len().max(1)).map(move |index| {
            if let (Some(shared), Some(&top)) = (&self.memory.shared, trial.readings.get(index)) {
                let mut one =
                    Trial { readings: alloc::vec![top], ..self.cut_to(self.real.top.depth) };
                shared.borrow_mut().decide(self.memory, &mut one);
                return one;
            }
            trial.clone()
        })
    }

    /// The state in which `token` would be shifted. Of several readings it takes the last, which is the
    /// one that has no `#[try]`.
    pub(crate) fn shifting_state(&self, trial: &Trial, token: TokenId) -> Option<StateId> {
        self.each_reading(trial).rev().find_map(|mut trial| {
            for _ in 0..self.tables.state_count() {
                let next = match self.reduce_for(&mut trial, token) {
                    Move::Fork(fork) => self.tables.fork(fork).last()?,
                    next => next,
                };
                match next {
                    Move::Reduce(production) => self.reduce(&mut trial, production),
                    _ => return matches!(next, Move::Shift(_)).then_some(trial.state),
                }
            }
            None
        })
    }

    /// What `trial` becomes if repair inserts the whole of `rule`, if it can.
    pub(crate) fn after_rule(&self, trial: &Trial, rule: RuleId) -> Option<Trial> {
        let lead = self.tables.guide.lead(rule).filter(|_| trial.readings.is_empty())?;
        if self.refuses_at_once(trial, lead) {
            return None;
        }
        let mut trial = trial.clone();
        if !self.tables.can_insert(trial.state, rule) {
            self.reduce_for(&mut trial, lead);
        }
        self.tables.can_insert(trial.state, rule).then(|| {
            trial.push(self.tables.goto(trial.state, rule));
            trial
        })
    }

    /// The real stack's first `depth` symbols.
    pub(crate) fn cut_to(&self, depth: usize) -> Trial {
        let state = self.real.state_at(depth);
        Trial { state, kept: depth, pushed: Vec::new(), readings: Vec::new() }
    }

    /// Whether `token` would be shifted next, or for the end accepted, after any reductions.
    pub(crate) fn can_take_next(&self, token: TokenId) -> bool {
        self.probe(self.start(), token)
    }

    pub(crate) fn can_take(&self, trial: &Trial, token: TokenId) -> bool {
        !self.refuses_at_once(trial, token) && self.probe(trial.clone(), token)
    }

    /// Whether `token` could be taken next if `first` were the first move on it.
    pub(crate) fn can_take_by(&self, first: Move, token: TokenId) -> bool {
        let Move::Reduce(production) = first else { return true };
        let mut trial = self.start();
        self.reduce(&mut trial, production);
        self.probe(trial, token)
    }

    /// What `trial` becomes by taking `token`, if it can.
    pub(crate) fn after(&self, trial: &Trial, token: TokenId) -> Option<Trial> {
        if self.refuses_at_once(trial, token) {
            return None;
        }
        let mut trial = trial.clone();
        self.take(&mut trial, &[token]).then_some(trial)
    }

    /// Reduces and shifts a token that may be any of `tokens`, and tells whether that worked. If not,
    /// `trial` is of no more use.
    pub(crate) fn take(&self, trial: &mut Trial, tokens: &[TokenId]) -> bool {
        let is_taken = self.advance(trial, tokens).unwrap_or(false);
        if is_taken
            && !trial.readings.is_empty()
            && let Some(shared) = &self.memory.shared
            && shared.borrow().has_one_reading(trial)
        {
            shared.borrow_mut().decide(self.memory, trial);
        }
        is_taken
    }

    /// Makes the reductions that need no lookahead.
    pub(crate) fn settle(&self, trial: &mut Trial) {
        if trial.readings.is_empty() {
            self.reduce_for(trial, self.tables.unread_token());
        }
    }

    /// The state that has `depth` symbols under it, in a trial with at least as many.
    pub(crate) fn state_at(&self, trial: &Trial, depth: usize) -> StateId {
        match depth.checked_sub(trial.kept) {
            Some(index) => trial.pushed.get(index).copied().unwrap_or(trial.state),
            None => self.real.state_at(depth),
        }
    }

    /// Saves copying a trial for most of the tokens that it cannot take.
    fn refuses_at_once(&self, trial: &Trial, token: TokenId) -> bool {
        self.memory.spend(1);
        trial.readings.is_empty() && self.tables.move_on(trial.state, token) == Move::Error
    }

    /// If the readings are too many to tell, it says yes, and leaves the error to the real parse.
    fn probe(&self, mut trial: Trial, token: TokenId) -> bool {
        let Some(shared) = &self.memory.shared else {
            return self.reduce_for(&mut trial, token) != Move::Error;
        };
        let size = shared.borrow().size();
        let is_taken = self.advance(&mut trial, &[token]).unwrap_or(true);
        shared.borrow_mut().shrink_to(size);
        is_taken
    }

    fn advance(&self, trial: &mut Trial, tokens: &[TokenId]) -> Result<bool, TooAmbiguous> {
        if let (&[token], []) = (tokens, &trial.readings[..]) {
            match self.reduce_for(trial, token) {
                Move::Shift(state) => {
                    trial.push(state);
                    return Ok(true);
                }
                Move::Fork(_) => {}
                last => return Ok(last == Move::Accept),
            }
        }
        let Some(shared) = &self.memory.shared else { return Ok(false) };
        shared.borrow_mut().advance(*self, trial, tokens)
    }

    /// Makes the reductions that `token` asks for, and gives the move after them.
    pub(crate) fn reduce_for(&self, trial: &mut Trial, token: TokenId) -> Move {
        self.memory.spend(1 + trial.pushed.len() / STATES_COPIED_IN_A_STEP);
        let mut walk = Walk {
            simulator: self,
            first_kept: trial.kept,
            most_depth: trial.depth() + self.tables.state_count(),
            trial,
            token,
            crossings: Vec::new(),
        };
        let cells = self.tables.move_cells;
        let first = walk.next_move();
        let last = step(&mut walk, cells, first).map_or(Move::Error, |cell| cells.decode(cell));
        if let [earlier @ .., to] = &walk.crossings[..] {
            for &from in earlier {
                self.memory.shortcuts.borrow_mut().record(from, *to, token);
            }
        }
        last
    }

    fn reduce(&self, trial: &mut Trial, production: ProductionId) {
        let Shape { length, rule } = self.tables.shape(production);
        if length == 0 {
            trial.pushed.push(trial.state);
        } else {
            let from_pushed = trial.pushed.len().min(length - 1);
            trial.pushed.truncate(trial.pushed.len() - from_pushed);
            trial.kept -= length - 1 - from_pushed;
        }
        trial.state = self.tables.goto(self.state_at(trial, trial.depth() - 1), rule);
        self.memory.spend(1);
    }
}

/// A trial on its way through the reductions for one token.
struct Walk<'a> {
    simulator: &'a Simulator<'a>,
    trial: &'a mut Trial,
    token: TokenId,
    first_kept: usize,
    /// Past this, a state has come twice with nothing shifted. Conflicts that were settled for an
    /// empty production can do that.
    most_depth: usize,
    /// Where it has entered each band of the stack, from the top down.
    crossings: Vec<Crossing>,
}

struct Endless;

impl Reducer for Walk<'_> {
    type Refusal = Endless;

    fn next_move(&self) -> u16 {
        self.simulator.tables.move_cell(self.trial.state, self.token, true)
    }

    fn reduce(&mut self, production: ProductionId) -> Result<(), Endless> {
        let trial = &mut *self.trial;
        let band = trial.kept / BAND;
        self.simulator.reduce(trial, production);
        if trial.kept / BAND < band && self.first_kept - trial.kept >= BAND {
            let from = Crossing { kept: trial.kept, state: trial.state };
            let to = self.simulator.memory.shortcuts.borrow().follow(from, self.token);
            trial.kept = to.kept;
            trial.state = to.state;
            self.crossings.push(to);
        }
        if trial.depth() > self.most_depth { Err(Endless) } else { Ok(()) }
    }
}
