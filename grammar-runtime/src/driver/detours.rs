//! Makes moves that the machine would not: into a known mistake, and past a rule that is missing.
//!
//! The tables have an error wherever only an `#[error]` alternative would go on, so that `expected()`
//! and repair know nothing of those. At such an error the parse looks ahead on the tables alone, and
//! takes the *detour* only if the alternative will match.

use super::{Ended, Halt, Job, Parse, Rejection};
use crate::error::Report;
use crate::format::{Lexeme, Move, ProductionId, RuleId, StateId, Tables, TokenId};
use crate::machine::Order;

/// The most tokens of a known mistake, from where it parts from what is valid.
const LONGEST_MISTAKE: usize = 10_000;

/// Makes a move for a token that was rejected, if a known mistake has one.
pub(super) type Detour = fn(&mut Parse, &mut dyn Job, &Rejection) -> Result<Option<Halt>, Ended>;

impl Parse {
    /// A [`Detour`].
    pub(super) fn take_detour(
        &mut self,
        job: &mut dyn Job,
        rejection: &Rejection,
    ) -> Result<Option<Halt>, Ended> {
        let tables = self.stack.tables;
        let found = rejection.found;
        if self.mistake_ends.is_none_or(|end| end < rejection.place.position) {
            self.mistake_ends = self.end_of_mistake(job, rejection);
            if self.mistake_ends.is_none() {
                return Ok(None);
            }
        }
        self.decide(job)?;
        self.report_postponed()?;
        loop {
            let state = self.stack.top.state;
            match detour(tables, state, found.lexeme.token) {
                Some(Move::Reduce(production)) => {
                    self.report_mistakes(production)?;
                    self.reduce(job, production)?;
                    return Ok(Some(Halt::Paused));
                }
                Some(shift) => {
                    self.move_past(job, &found);
                    return self.follow(job, Order::make(shift, found.lexeme)).map(Some);
                }
                None => {
                    let Move::Reduce(production) = tables.move_on(state, found.lexeme.token) else {
                        self.mistake_ends = None;
                        return Ok(Some(Halt::Paused));
                    };
                    self.reduce(job, production)?;
                }
            }
        }
    }

    /// The position at which a known mistake is complete, if the input goes on with one.
    fn end_of_mistake(&self, job: &mut dyn Job, rejection: &Rejection) -> Option<usize> {
        let simulator = self.stack.simulator();
        let mut trial = simulator.first_reading();
        let mut place = rejection.place;
        let mut read = rejection.found;
        for count in 0..LONGEST_MISTAKE {
            let token = read.lexeme.token;
            if let Some(after) =
                simulator.after(&trial, token).filter(|_| count > 0 && token != TokenId::END)
            {
                trial = after;
            } else {
                let first = simulator.each_reading(&trial).next()?;
                trial = first;
                simulator.reduce_for(&mut trial, token);
                match detour(simulator.tables, trial.state, token)? {
                    Move::Shift(state) => trial.push(state),
                    _ => return Some(place.position),
                }
            }
            place = read.after;
            read = job.source().read(&place, &|token| simulator.can_take(&trial, token));
        }
        None
    }

    /// Reports the known mistakes that reducing by `production` is about to complete.
    pub(super) fn report_mistakes(&mut self, production: ProductionId) -> Result<(), Ended> {
        let tables = self.stack.tables;
        for mistake in tables.guide.mistakes(production) {
            let span = self.stack.frames().span(mistake.length, mistake.above);
            self.report(Report::mistake(span, mistake.message))?;
        }
        Ok(())
    }

    /// Makes one reduction, and those after it that need no lookahead.
    fn reduce(&mut self, job: &mut dyn Job, production: ProductionId) -> Result<(), Ended> {
        let unread = Lexeme::unread(self.stack.tables);
        self.follow(job, Order::make(Move::Reduce(production), unread))?;
        self.report_postponed()
    }

    /// Puts a rule with no token on the stack, if it can come next. The sink hears of it as of a token
    /// whose form is `InsertedRule`.
    pub(crate) fn insert_rule(&mut self, job: &mut dyn Job, rule: RuleId) -> Result<bool, Ended> {
        let tables = self.stack.tables;
        let simulator = self.stack.simulator();
        let Some(lead) = tables.guide.lead(rule) else { return Ok(false) };
        if simulator.after_rule(&simulator.start(), rule).is_none() {
            return Ok(false);
        }
        while let Move::Reduce(production) = tables.move_on(self.stack.top.state, lead)
            && !tables.can_insert(self.stack.top.state, rule)
        {
            self.reduce(job, production)?;
        }
        if !tables.can_insert(self.stack.top.state, rule) {
            return Ok(false);
        }
        let lexeme = Lexeme::of_rule(tables, rule, self.end());
        let shift = Move::Shift(tables.goto(self.stack.top.state, rule));
        self.follow(job, Order::make(shift, lexeme))?;
        Ok(true)
    }
}

fn detour(tables: &Tables, state: StateId, token: TokenId) -> Option<Move> {
    tables.guide.detour(state, token).map(|cell| tables.move_cells.decode(cell))
}
