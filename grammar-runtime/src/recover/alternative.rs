//! Recovery by the grammar's `error` alternatives, as in Yacc.

use super::{Recovery, join, span_of};
use crate::driver::Ended;
use crate::format::{Form, Lexeme, TokenId};

impl Recovery<'_> {
    /// Pops symbols until `error` can be shifted, and drops tokens until one can follow it. Gives
    /// `false`, with nothing changed, if no `error` alternative applies.
    pub(super) fn use_alternative(&mut self) -> Result<bool, Ended> {
        let Some(depth) = self.depth_for_error() else { return Ok(false) };
        self.settle()?;
        let mut given_up = self.parse.pop_to(self.job, depth);

        let simulator = self.parse.stack.simulator();
        let Some(trial) = simulator.after(&simulator.start(), TokenId::ERROR) else {
            return Ok(false);
        };
        let (next, goes_on) = loop {
            let simulator = self.parse.stack.simulator();
            let source = self.job.source();
            let place = source.place();
            let viable = |token| simulator.can_take(&trial, token);
            let read = source.read(&place, &viable);
            let goes_on = viable(read.lexeme.token)
                || source.empty_token(&place, read.lexeme, &viable).is_some();
            if goes_on || read.lexeme.token == TokenId::END {
                break (read.lexeme, goes_on);
            }
            self.skip(read)?;
            given_up = join(given_up, span_of(read.lexeme));
        };

        let error = match given_up.clone().filter(|span| !span.is_empty()) {
            Some(span) => Lexeme::new(TokenId::ERROR, Form::GivenUp, span),
            None => Lexeme::new(TokenId::ERROR, Form::Empty, self.parse.end()..self.parse.end()),
        };
        self.note_skipped(given_up, next);
        self.parse.take(self.job, error, None, false)?;
        if !goes_on {
            // Yacc gives up here. What the alternative still needs may be there to insert.
            self.repair_or_panic()?;
        }
        Ok(true)
    }

    /// How many symbols of the first reading stay, once the reductions that need no lookahead are made.
    fn depth_for_error(&mut self) -> Option<usize> {
        let simulator = self.parse.stack.simulator();
        let mut settled = simulator.first_reading();
        simulator.settle(&mut settled);
        // Yacc would have made these reductions by default, before it saw the error.
        if simulator.can_take(&settled, TokenId::ERROR) {
            return Some(settled.depth());
        }
        for depth in (settled.kept..settled.depth()).rev() {
            let state = self.parse.stack.simulator().state_at(&settled, depth);
            if self.tables.shifts(state, TokenId::ERROR) && self.can_cut(&settled, depth) {
                return Some(depth);
            }
        }
        self.foothold(TokenId::ERROR, &settled, settled.kept)
    }
}
