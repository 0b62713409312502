//! Panic mode: drops tokens and symbols until the parse can go on.

use super::guess::Filler;
use super::lookahead::is_progress;
use super::repair::SHIFTS_TO_SUCCEED;
use super::{Recovery, closing, guess, is_stray, join, span_of};
use crate::driver::Ended;
use crate::format::{Lexeme, TokenId};
use crate::machine::{Simulator, Stack, Trial};
use alloc::vec::Vec;
use core::{cell::RefCell, ops::Range};

/// The depths at which one token is tried before it is dropped.
const DEPTHS_TRIED: usize = 4;
/// The invalid tokens that such a try looks past.
const STRAYS_PASSED: usize = 4;

/// For each token, the depths to which the stack could be cut for it to go on.
///
/// They are kept from one error to the next, or each would search the whole of a deep stack.
#[derive(Default)]
pub(super) struct Footholds(RefCell<Vec<Depths>>);

#[derive(Default)]
struct Depths {
    /// Ascending.
    found: Vec<usize>,
    /// Every depth below this has been tried.
    tried: usize,
}

impl Footholds {
    /// Forgets the depths whose frames have changed since the last call.
    fn refresh(&mut self, stack: &Stack) {
        let unchanged = stack.memory.take_unchanged(stack.top.depth);
        let by_token = self.0.get_mut();
        by_token.resize_with(stack.tables.token_count(), Depths::default);
        for depths in by_token {
            depths.tried = depths.tried.min(unchanged);
            depths.found.truncate(depths.found.partition_point(|&depth| depth < unchanged));
        }
    }

    /// The greatest depth under `limit` for `token`.
    fn under(&self, simulator: Simulator, token: TokenId, limit: usize) -> Option<usize> {
        let depths = &mut self.0.borrow_mut()[token.index()];
        for depth in depths.tried..limit {
            let trial = simulator.cut_to(depth);
            simulator.memory.spend(1);
            // Yacc does not reduce while it pops.
            if match token {
                TokenId::ERROR => simulator.tables.shifts(trial.state, token),
                _ => simulator.can_take(&trial, token),
            } {
                depths.found.push(depth);
            }
        }
        depths.tried = depths.tried.max(limit);
        depths.found[..depths.found.partition_point(|&depth| depth < limit)].last().copied()
    }
}

impl Recovery<'_> {
    /// Drops tokens until a few in a row can be parsed with the stack cut to some depth.
    pub(super) fn panic(&mut self) -> Result<(), Ended> {
        self.settle()?;
        self.footholds.refresh(&self.parse.stack);
        let mut given_up = None;
        loop {
            let place = self.job.source().place();
            let footholds = core::mem::take(&mut self.footholds);
            let mut lookahead = self.lookahead();
            let simulator = lookahead.simulator;
            let viable =
                |token| footholds.under(simulator, token, simulator.real.top.depth + 1).is_some();
            let read = lookahead.real(&place, &viable);
            self.footholds = footholds;
            if read.lexeme.token == TokenId::END {
                return self.close(given_up, read.lexeme);
            }
            if let Some(depth) = self.depth_to_resume(read.lexeme.token) {
                let popped = self.parse.pop_to(self.job, depth);
                self.note_skipped(join(popped, given_up), read.lexeme);
                return Ok(());
            }
            self.skip(read)?;
            given_up = join(given_up, span_of(read.lexeme));
        }
    }

    /// No token is left to resume at. Closes the phrases that can be closed, and drops the others.
    fn close(&mut self, mut given_up: Option<Range<usize>>, end: Lexeme) -> Result<(), Ended> {
        let mut closings = closing::Closings::new(guess::insertable(
            self.tables,
            &self.parse.stack.shifted,
            self.job.needs_no_values(),
        ));
        loop {
            let can_end = self.parse.next(self.job.source()).is_ok();
            if !can_end {
                self.parse.decide(self.job)?;
            }
            let simulator = self.parse.stack.simulator();
            let Some(tokens) = (if can_end { Some(Vec::new()) } else { closings.next(simulator) })
            else {
                let whole = simulator.start();
                let depth = (0..whole.depth()).rev().find(|&depth| self.can_cut(&whole, depth));
                given_up = join(self.parse.pop_to(self.job, depth.ok_or(Ended)?), given_up);
                continue;
            };
            if given_up.is_some() {
                self.note_skipped(given_up.take(), end);
            }
            if can_end {
                return Ok(());
            }
            for token in tokens {
                if !self.insert(Filler::Token(token), None)? {
                    // A guard has barred the way. To search again would find the same one.
                    return Err(Ended);
                }
            }
            self.parse.settle(self.job)?;
        }
    }

    /// The greatest depth under `limit` to which `trial` can be cut for `token` to go on. Up to
    /// there, `trial` is the real stack.
    pub(super) fn foothold(
        &mut self,
        token: TokenId,
        trial: &Trial,
        mut limit: usize,
    ) -> Option<usize> {
        self.footholds.refresh(&self.parse.stack);
        loop {
            limit = self.footholds.under(self.parse.stack.simulator(), token, limit)?;
            if self.can_cut(trial, limit) {
                return Some(limit);
            }
        }
    }

    fn depth_to_resume(&mut self, token: TokenId) -> Option<usize> {
        if is_stray(self.tables, token) {
            return None;
        }
        let whole = self.parse.stack.simulator().start();
        let mut depth = whole.depth() + 1;
        for _ in 0..DEPTHS_TRIED {
            depth = self.footholds.under(self.parse.stack.simulator(), token, depth)?;
            if self.can_cut(&whole, depth) && self.goes_on_from(depth) {
                return Some(depth);
            }
        }
        None
    }

    pub(super) fn goes_on_from(&mut self, depth: usize) -> bool {
        let mut place = self.job.source().place();
        let mut lookahead = self.lookahead();
        let mut trial = lookahead.simulator.cut_to(depth);
        let mut shifts = 0;
        let mut strays = 0;
        while shifts < SHIFTS_TO_SUCCEED && strays <= STRAYS_PASSED {
            let read = lookahead.next(&trial, &place);
            if lookahead.is_stray(&read) {
                strays += 1;
                place = read.skipped();
            } else if !lookahead.take(&mut trial, &read) {
                return false;
            } else if read.lexeme.token == TokenId::END {
                return true;
            } else {
                shifts += usize::from(is_progress(&read));
                place = read.after;
            }
        }
        shifts == SHIFTS_TO_SUCCEED
    }
}
