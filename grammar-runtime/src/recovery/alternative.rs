//! Recovery by the grammar's `error` alternatives, as in Yacc.

use super::{Ended, Recovery, join};
use crate::driver::Driver;
use crate::tables::{END, ERROR, Lexeme};

impl Recovery<'_, '_> {
    /// Pops symbols until `error` can be shifted, and drops tokens until one can follow it. Gives
    /// `false`, with nothing changed, if no `error` alternative applies.
    pub(super) fn use_alternative(&mut self) -> Result<bool, Ended> {
        let Some(depth) = self.depth_for_error() else { return Ok(false) };
        self.act(Driver::settle)?;
        let mut given_up = self.pop_to(depth);

        let simulator = self.driver.simulator();
        let mut trial = simulator.start();
        simulator.take(&mut trial, ERROR);
        let (next, goes_on) = loop {
            let simulator = self.driver.simulator();
            let viable = |token| simulator.can_take(&trial, token);
            let read = self.input.read(self.place, &viable, simulator.memory);
            let goes_on = viable(read.lexeme.token);
            if goes_on || read.lexeme.token == END {
                break (read.lexeme, goes_on);
            }
            self.skip(read)?;
            given_up = join(given_up, Some(read.lexeme.span()));
        };

        let span = given_up.unwrap_or(self.driver.end()..self.driver.end());
        let error = Lexeme { token: ERROR, start: span.start, end: span.end };
        self.reports[self.current].skipped(self.tables, span, next, self.text);
        self.act(|driver, effects| driver.stand_in(error, effects))?;
        if !goes_on {
            // Yacc gives up here. What the alternative still needs may be there to insert.
            self.repair_or_panic()?;
        }
        Ok(true)
    }

    /// How many symbols stay, once the reductions that need no lookahead are made.
    fn depth_for_error(&mut self) -> Option<usize> {
        let simulator = self.driver.simulator();
        let mut settled = simulator.start();
        simulator.settle(&mut settled);
        // Yacc would have made these reductions by default, before it saw the error.
        if simulator.can_take(&settled, ERROR) {
            return Some(settled.depth());
        }
        for depth in (settled.kept()..settled.depth()).rev() {
            let state = self.driver.simulator().state_at(&settled, depth);
            if self.tables.shifts(state, ERROR) && self.can_cut(&settled, depth) {
                return Some(depth);
            }
        }
        self.foothold(ERROR, &settled, settled.kept())
    }
}
