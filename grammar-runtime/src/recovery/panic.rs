//! Panic mode: drops tokens and symbols until the parse can go on.

use super::repair::SHIFTS_TO_SUCCEED;
use super::{Ended, Lookahead, Recovery, closing, guess, is_stray, join};
use crate::driver::Driver;
use crate::simulate::{Simulator, Trial};
use crate::tables::{END, ERROR};
use alloc::vec::Vec;
use core::cell::RefCell;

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
    fn refresh(&mut self, driver: &mut Driver) {
        let unchanged = driver.take_unchanged();
        let by_token = self.0.get_mut();
        by_token.resize_with(driver.tables.token_names.len(), Depths::default);
        for depths in by_token {
            depths.tried = depths.tried.min(unchanged);
            depths.found.truncate(depths.found.partition_point(|&depth| depth < unchanged));
        }
    }

    /// The greatest depth under `limit` for `token`.
    fn under(&self, simulator: Simulator, token: usize, limit: usize) -> Option<usize> {
        let depths = &mut self.0.borrow_mut()[token];
        for depth in depths.tried..limit {
            let trial = simulator.cut_to(depth);
            simulator.memory.spend(1);
            // Yacc does not reduce while it pops.
            if match token {
                ERROR => simulator.tables.shifts(trial.state, ERROR),
                _ => simulator.can_take(&trial, token),
            } {
                depths.found.push(depth);
            }
        }
        depths.tried = depths.tried.max(limit);
        depths.found[..depths.found.partition_point(|&depth| depth < limit)].last().copied()
    }
}

impl Recovery<'_, '_> {
    /// Drops tokens until a few in a row can be parsed with the stack cut to some depth.
    pub(super) fn panic(&mut self) -> Result<(), Ended> {
        self.act(Driver::settle)?;
        self.footholds.refresh(self.driver);
        let mut given_up = None;
        let next = loop {
            let (simulator, footholds) = (self.driver.simulator(), &self.footholds);
            let viable = |token| footholds.under(simulator, token, simulator.stack.len()).is_some();
            let read = self.input.peek(self.place, &viable, simulator.memory);
            if read.lexeme.token == END {
                break read.lexeme;
            }
            if let Some(depth) = self.depth_to_resume(read.lexeme.token) {
                given_up = join(self.pop_to(depth), given_up);
                break read.lexeme;
            }
            self.skip(read)?;
            given_up = join(given_up, Some(read.lexeme.span()));
        };
        if next.token != END {
            let span = given_up.unwrap_or(self.driver.end()..self.driver.end());
            self.reports[self.current].skipped(self.tables, span, next, self.text);
            return Ok(());
        }

        // No token is left to resume at. Close the phrases that can be closed, and drop the others.
        let mut closings = closing::Closings::new(guess::insertable(self.tables, &self.used));
        loop {
            let can_end = self.driver.can_take(END);
            let tokens = if can_end { Some(Vec::new()) } else { closings.next(self.driver) };
            let Some(tokens) = tokens else {
                let whole = self.driver.simulator().start();
                let depth = (0..whole.depth()).rev().find(|&depth| self.can_cut(&whole, depth));
                given_up = join(self.pop_to(depth.ok_or(Ended)?), given_up);
                continue;
            };
            if let Some(span) = given_up.take() {
                self.reports[self.current].skipped(self.tables, span, next, self.text);
            }
            if can_end {
                return Ok(());
            }
            for token in tokens {
                self.insert(token)?;
            }
            self.act(Driver::settle)?;
        }
    }

    /// The greatest depth under `limit` to which `trial` can be cut for `token` to go on. Up to
    /// there, `trial` is the real stack.
    pub(super) fn foothold(
        &mut self,
        token: usize,
        trial: &Trial,
        mut limit: usize,
    ) -> Option<usize> {
        self.footholds.refresh(self.driver);
        loop {
            limit = self.footholds.under(self.driver.simulator(), token, limit)?;
            if self.can_cut(trial, limit) {
                return Some(limit);
            }
        }
    }

    fn depth_to_resume(&mut self, token: usize) -> Option<usize> {
        if is_stray(self.tables, token) {
            return None;
        }
        let whole = self.driver.simulator().start();
        let mut depth = whole.depth() + 1;
        for _ in 0..DEPTHS_TRIED {
            depth = self.footholds.under(self.driver.simulator(), token, depth)?;
            if self.can_cut(&whole, depth) && self.goes_on_from(depth) {
                return Some(depth);
            }
        }
        None
    }

    fn goes_on_from(&mut self, depth: usize) -> bool {
        let simulator = self.driver.simulator();
        let mut lookahead = Lookahead { simulator, input: self.input, used: &self.used };
        let (mut trial, mut place) = (simulator.cut_to(depth), self.place);
        let (mut shifts, mut strays) = (0, 0);
        while shifts < SHIFTS_TO_SUCCEED && strays <= STRAYS_PASSED {
            let read = lookahead.peek(&trial, place);
            if lookahead.is_stray(read) {
                strays += 1;
            } else if !simulator.take(&mut trial, read.lexeme.token) {
                return false;
            } else if read.lexeme.token == END {
                return true;
            } else {
                shifts += 1;
            }
            place = read.after;
        }
        shifts == SHIFTS_TO_SUCCEED
    }
}
