//! Parsing on after errors: by an `error` alternative, else by repair, else in panic mode.
//!
//! Each way is worked out on the tables alone before any of it is done, so no action runs twice.

mod alternative;
mod closing;
mod entry;
mod guess;
mod panic;
mod ranking;
mod repair;

pub use entry::{recover_text, recover_tokens, recovery_steps};
pub(crate) use entry::{run_on_text, run_on_tokens};

use crate::driver::{self, Driver, Effects, Input, Place, Read, Tracer};
use crate::error::Report;
use crate::simulate::{Simulator, Trial};
use crate::tables::{END, Lexeme, Tables};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use repair::{Allowance, Edit};

/// The number of errors that ends a parse, unless a parser object sets another.
pub(crate) const MAX_ERRORS: usize = 100;

/// A parse that is under way, or about to start.
pub(crate) struct Parse<'tracer> {
    pub(crate) driver: Driver,
    pub(crate) tracer: Option<Tracer<'tracer>>,
    pub(crate) max_errors: usize,
}

impl Parse<'_> {
    pub(crate) fn new(tables: &'static Tables, entry: usize) -> Self {
        Self { driver: Driver::new(tables, entry), tracer: None, max_errors: MAX_ERRORS }
    }

    /// Parses `input` from `place` on. Tells whether there is a value, and gives the errors.
    fn run(&mut self, input: &mut dyn Input, text: &str, place: Place) -> (bool, Vec<Report>) {
        let mut recovery = Recovery {
            tables: self.driver.tables,
            used: vec![0; self.driver.tables.token_names.len()],
            driver: &mut self.driver,
            tracer: &mut self.tracer,
            max_errors: self.max_errors,
            input,
            text,
            place,
            reports: Vec::new(),
            current: 0,
            allowance: Allowance::default(),
            footholds: panic::Footholds::default(),
            widest: None,
        };
        (recovery.run().is_ok(), recovery.reports)
    }
}

/// The parse has ended with no value. The reports say why.
struct Ended;

struct Recovery<'a, 'tracer> {
    tables: &'static Tables,
    driver: &'a mut Driver,
    tracer: &'a mut Option<Tracer<'tracer>>,
    max_errors: usize,
    input: &'a mut dyn Input,
    /// Empty under `type Token`.
    text: &'a str,
    /// Before the first token that has not been passed.
    place: Place,
    reports: Vec<Report>,
    /// Which of them is being recovered from.
    current: usize,
    /// How often each token has been shifted.
    used: Vec<usize>,
    allowance: Allowance,
    footholds: panic::Footholds,
    /// The most frames that go with one symbol, once that has been needed.
    widest: Option<usize>,
}

impl Recovery<'_, '_> {
    fn run(&mut self) -> Result<(), Ended> {
        loop {
            let read = self.next()?;
            if !self.driver.can_take(read.lexeme.token) {
                self.current = self.reports.len();
                self.report(read.lexeme)?;
                if !self.use_alternative()? {
                    self.repair_or_panic()?;
                }
            } else if read.lexeme.token == END {
                return self.act(|driver, effects| driver.take(read.lexeme, effects));
            } else {
                self.shift(read)?;
            }
        }
    }

    fn repair_or_panic(&mut self) -> Result<(), Ended> {
        let simulator = self.driver.simulator();
        let lookahead = &mut Lookahead { simulator, input: self.input, used: &self.used };
        let Some(edits) = repair::search(lookahead, self.place, &mut self.allowance) else {
            return self.panic();
        };
        for edit in edits {
            match edit {
                Edit::Insert(token) => self.insert(token)?,
                Edit::Shift => self.next().and_then(|read| self.shift(read))?,
                Edit::Delete { changes_mode } => {
                    let read = self.next()?;
                    self.discard(read.lexeme, if changes_mode { read.after } else { read.without });
                    self.reports[self.current].deleted(self.tables, read.lexeme, self.text);
                }
            }
        }
        Ok(())
    }

    /// The next token that some rule might take. It is not passed.
    fn next(&mut self) -> Result<Read, Ended> {
        loop {
            let (driver, memory) = (&*self.driver, self.driver.simulator().memory);
            let read = self.input.read(self.place, &|token| driver.can_take(token), memory);
            if !is_stray(self.tables, read.lexeme.token) {
                return Ok(read);
            }
            self.skip(read)?;
        }
    }

    /// Passes over a token, and reports it if it is an error in itself.
    fn skip(&mut self, read: Read) -> Result<(), Ended> {
        let (tables, lexeme) = (self.tables, read.lexeme);
        if !is_stray(tables, lexeme.token) {
            self.discard(lexeme, read.after);
            return Ok(());
        }
        self.pass(read.after);
        self.act(|_, effects| driver::provoke(tables, lexeme, effects.values))?;
        self.report(lexeme)?;
        if let Some(report) = self.reports.last_mut() {
            report.deleted(tables, lexeme, self.text);
        }
        Ok(())
    }

    fn report(&mut self, found: Lexeme) -> Result<(), Ended> {
        self.reports.push(Report::syntax(self.driver.simulator(), found, self.text));
        if self.reports.len() < self.max_errors { Ok(()) } else { Err(Ended) }
    }

    fn shift(&mut self, read: Read) -> Result<(), Ended> {
        self.used[read.lexeme.token] += 1;
        self.pass(read.after);
        self.act(|driver, effects| driver.take(read.lexeme, effects))
    }

    fn insert(&mut self, token: usize) -> Result<(), Ended> {
        self.place = self.input.after_inserting(self.place, token);
        self.reports[self.current].inserted(self.tables, token, self.driver.end());
        self.act(|driver, effects| driver.insert(token, effects))
    }

    fn discard(&mut self, lexeme: Lexeme, after: Place) {
        self.pass(after);
        if let Some(tracer) = self.tracer {
            tracer.discard(self.tables, lexeme.token, lexeme.span());
        }
    }

    fn pass(&mut self, after: Place) {
        self.input.pass(after);
        self.place = after;
        self.allowance.earn();
    }

    /// Drops the symbols above `depth`, and gives their span if they hold a token.
    fn pop_to(&mut self, depth: usize) -> Option<Range<usize>> {
        self.driver.pop_to(depth, &mut Effects { values: self.input.values(), tracer: self.tracer })
    }

    /// Whether `trial` can be cut to `depth` symbols without parting a mid-rule block from those
    /// whose values it has consumed.
    fn can_cut(&mut self, trial: &Trial, depth: usize) -> bool {
        let (simulator, values) = (self.driver.simulator(), self.input.values());
        let width = |state| values.width(simulator.tables.symbols.at(state));
        let states = 0..simulator.tables.state_count;
        let widest = *self.widest.get_or_insert_with(|| states.map(width).fold(1, usize::max));
        (depth + 1..=trial.depth().min(depth + widest))
            .all(|above| above >= depth + width(simulator.state_at(trial, above)))
    }

    fn act(
        &mut self,
        action: impl FnOnce(&mut Driver, &mut Effects) -> driver::Fatal,
    ) -> Result<(), Ended> {
        let effects = &mut Effects { values: self.input.values(), tracer: self.tracer };
        action(self.driver, effects).map_err(|report| {
            self.reports.push(*report);
            Ended
        })
    }
}

/// Whether a token is an error wherever it stands.
fn is_stray(tables: &Tables, token: usize) -> bool {
    token == tables.invalid_token() || tables.has_flag(token, Tables::REPORTS)
}

/// The smallest span that holds both.
fn join(left: Option<Range<usize>>, right: Option<Range<usize>>) -> Option<Range<usize>> {
    match (left, right) {
        (Some(left), Some(right)) => Some(left.start.min(right.start)..left.end.max(right.end)),
        (left, right) => left.or(right),
    }
}

/// Trials on the input that lies ahead.
struct Lookahead<'a> {
    simulator: Simulator<'a>,
    input: &'a mut dyn Input,
    used: &'a [usize],
}

impl Lookahead<'_> {
    fn steps(&self) -> u64 {
        self.simulator.memory.steps()
    }

    /// The token at `place`, as the lexer would give it to `trial`.
    fn peek(&mut self, trial: &Trial, place: Place) -> Read {
        let simulator = self.simulator;
        simulator.memory.spend(1);
        self.input.peek(place, &|token| simulator.can_take(trial, token), simulator.memory)
    }

    fn is_stray(&self, read: Read) -> bool {
        is_stray(self.simulator.tables, read.lexeme.token)
    }
}
