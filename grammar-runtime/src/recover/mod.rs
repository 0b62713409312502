//! Parsing on after errors: by an `error` alternative, else by repair, else in panic mode.
//!
//! Each way is worked out on the tables alone before any of it is done, so no action runs twice.
//! Between errors the machine runs at its full speed.

mod alternative;
mod candidate;
mod closing;
mod entry;
mod guess;
mod lookahead;
mod panic;
mod ranking;
mod repair;

pub(crate) use entry::recover;
pub use entry::{count_steps, recover_text, recover_tokens};

use crate::driver::{Ended, Job, Parse, Rejection};
use crate::error::Report;
use crate::format::{Form, Lexeme, Tables, TokenFlags, TokenId};
use crate::machine::Trial;
use crate::source::{Place, Read};
use alloc::vec;
use core::ops::Range;
use lookahead::{Lookahead, Peeked};
use repair::{Allowance, Edit};

/// The number of errors that ends a parse, unless a parser object sets another.
pub(crate) const MAX_ERRORS: usize = 100;

struct Recovery<'a> {
    tables: &'static Tables,
    parse: &'a mut Parse,
    job: &'a mut dyn Job,
    /// Which of the parse's reports is being recovered from.
    current: usize,
    /// How many tokens have been dropped from the input.
    dropped: usize,
    peeked: Peeked,
    allowance: Allowance,
    footholds: panic::Footholds,
    /// The most frames that go with one symbol, once that has been needed.
    widest: Option<usize>,
}

/// Parses to the end of the input, and tells whether there is a value. The errors are in `parse`.
fn run(parse: &mut Parse, job: &mut dyn Job) -> bool {
    let tables = parse.stack.tables;
    parse.stack.shifted = vec![0; tables.token_count()];
    let mut recovery = Recovery {
        tables,
        parse,
        job,
        current: 0,
        dropped: 0,
        peeked: Peeked::default(),
        allowance: Allowance::default(),
        footholds: panic::Footholds::default(),
        widest: None,
    };
    recovery.run().is_ok() && !parse.is_muted()
}

impl Recovery<'_> {
    fn run(&mut self) -> Result<(), Ended> {
        while let Some(rejection) = self.parse.advance(self.job)? {
            if is_stray(self.tables, rejection.found.lexeme.token) {
                self.pass_stray(&rejection)?;
                continue;
            }
            self.current = self.parse.reports.len();
            self.parse.report_rejection(self.job, &rejection)?;
            self.parse.report_postponed()?;
            self.parse.stack.forget_trials();
            self.peeked.forget_before(self.job.source().place());
            if !self.use_alternative()? {
                self.repair_or_panic()?;
            }
        }
        Ok(())
    }

    fn repair_or_panic(&mut self) -> Result<(), Ended> {
        let passed = self.dropped + self.parse.stack.shifted.iter().sum::<usize>();
        let place = self.job.source().place();
        let mut allowance = self.allowance.after(passed);
        let edits = repair::search(&mut self.lookahead(), place, &mut allowance);
        self.allowance = allowance;
        let Some(edits) = edits else { return self.panic() };
        for edit in edits {
            // The search took the guards to go either way, so the real parse may not follow.
            if !self.edit(edit)? {
                break;
            }
        }
        Ok(())
    }

    /// Makes an edit, if that can be done.
    fn edit(&mut self, edit: Edit) -> Result<bool, Ended> {
        match edit {
            Edit::Insert(token) => return self.insert(token),
            Edit::Shift => {
                let Some(read) = self.next_to_shift()? else { return Ok(false) };
                self.parse.pass(self.job, &read, false)?;
            }
            Edit::Delete { changes_mode } => {
                let read = self.next_real()?;
                self.discard(&read, if changes_mode { read.skipped() } else { read.without });
                self.parse.reports[self.current].deleted(
                    self.tables,
                    read.lexeme,
                    self.job.source().text(),
                );
            }
        }
        Ok(true)
    }

    /// The next token, real or empty, if the parser can take it. It passes the strays before that.
    fn next_to_shift(&mut self) -> Result<Option<Read>, Ended> {
        loop {
            let start = self.parse.stack.simulator().start();
            let place = self.job.source().place();
            let read = self.lookahead().next(&start, &place);
            if !is_stray(self.tables, read.lexeme.token) {
                let goes_on = self.parse.stack.simulator().can_take_next(read.lexeme.token);
                return Ok(Some(read).filter(|_| goes_on && read.lexeme.token != TokenId::END));
            }
            self.skip(read)?;
        }
    }

    /// The next real token that some rule might take. It passes the strays before that.
    fn next_real(&mut self) -> Result<Read, Ended> {
        loop {
            let read = self.parse.read(self.job.source());
            if !is_stray(self.tables, read.lexeme.token) {
                return Ok(read);
            }
            self.skip(read)?;
        }
    }

    /// Passes over a token, and reports it if it is an error in itself.
    fn skip(&mut self, found: Read) -> Result<(), Ended> {
        if is_stray(self.tables, found.lexeme.token) {
            return self.pass_stray(&Rejection {
                found,
                trials: vec![self.parse.stack.simulator().start()],
            });
        }
        self.discard(&found, found.skipped());
        Ok(())
    }

    fn pass_stray(&mut self, rejection: &Rejection) -> Result<(), Ended> {
        let stray = rejection.found;
        if self.parse.report_rejection(self.job, rejection)?
            && stray.lexeme.form == Form::Written
            && let Some(report) = self.parse.reports.last_mut()
        {
            report.deleted(self.tables, stray.lexeme, self.job.source().text());
        }
        self.job.source().discard(&stray, stray.skipped());
        self.dropped += 1;
        self.parse.report_postponed()
    }

    /// Inserts a token, if the parser can take it.
    fn insert(&mut self, token: TokenId) -> Result<bool, Ended> {
        if !self.parse.stack.simulator().can_take_next(token) {
            return Ok(false);
        }
        let end = self.parse.end();
        self.job.source().inserted(token);
        self.parse.reports[self.current].inserted(self.tables, token, end);
        self.parse.take(self.job, Lexeme::new(token, Form::Inserted, end..end), None, false)?;
        Ok(true)
    }

    fn discard(&mut self, read: &Read, after: Place) {
        self.job.source().discard(read, after);
        self.dropped += 1;
        if !self.parse.is_muted() {
            self.job.drop_token(read.lexeme);
        }
    }

    /// Notes that `span` was given up, or nothing was, and that the parse goes on at `next`.
    fn note_skipped(&mut self, span: Option<Range<usize>>, next: Lexeme) {
        let span = span.unwrap_or(self.parse.end()..self.parse.end());
        let report: &mut Report = &mut self.parse.reports[self.current];
        report.skipped(self.tables, span, next, self.job.source().text());
    }

    /// Leaves one reading, with no reduction left to make that needs no lookahead.
    fn settle(&mut self) -> Result<(), Ended> {
        self.parse.decide(self.job)?;
        self.parse.settle(self.job)?;
        self.parse.report_postponed()
    }

    /// Whether `trial` can be cut to `depth` symbols without parting a mid-rule block from those
    /// whose values it has consumed.
    fn can_cut(&mut self, trial: &Trial, depth: usize) -> bool {
        let simulator = self.parse.stack.simulator();
        let width = |state| self.job.width(self.tables.symbol_before(state));
        let widest =
            *self.widest.get_or_insert_with(|| self.tables.states().map(width).fold(1, usize::max));
        (depth + 1..=trial.depth().min(depth + widest))
            .all(|above| above >= depth + width(simulator.state_at(trial, above)))
    }

    fn lookahead(&mut self) -> Lookahead<'_> {
        Lookahead {
            simulator: self.parse.stack.simulator(),
            source: self.job.source(),
            peeked: &mut self.peeked,
            shifted: &self.parse.stack.shifted,
        }
    }
}

/// Whether a token is an error wherever it stands.
fn is_stray(tables: &Tables, token: TokenId) -> bool {
    token == tables.invalid_token() || tables.is(token, TokenFlags::REPORTS)
}

/// The smallest span that holds both.
fn join(left: Option<Range<usize>>, right: Option<Range<usize>>) -> Option<Range<usize>> {
    match (left, right) {
        (Some(left), Some(right)) => Some(left.start.min(right.start)..left.end.max(right.end)),
        (left, right) => left.or(right),
    }
}

/// The span of a token that is dropped, if it counts.
fn span_of(lexeme: Lexeme) -> Option<Range<usize>> {
    lexeme.has_span().then(|| lexeme.span())
}
