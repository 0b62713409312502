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

use crate::driver::{Ended, Job, Misspelling, Parse, Rejection, WayBack};
use crate::error::{ErrorKind, Report};
use crate::format::{Form, Lexeme, Tables, TokenFlags, TokenId};
use crate::machine::Trial;
use crate::source::{Place, Read};
use alloc::vec;
use core::ops::Range;
use guess::{Filler, Gap};
use lookahead::{Lookahead, Peeked};
use repair::{Allowance, Edit, Means};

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
    /// The last text that was dropped as an error in itself.
    stray: Option<Stray>,
    peeked: Peeked,
    allowance: Allowance,
    footholds: panic::Footholds,
    /// The most frames that go with one symbol, once that has been needed.
    widest: Option<usize>,
}

/// Until a token has been taken after it, what else is wrong belongs to the same error.
#[derive(Clone, Copy)]
struct Stray {
    report: usize,
    /// Where the last token before it ends.
    after: usize,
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
        stray: None,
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
                self.mend_after_broken()?;
                continue;
            }
            if let Some(stray) = self.stray.take().filter(|stray| stray.after == self.parse.end()) {
                self.current = stray.report;
            } else {
                self.current = self.parse.reports.len();
                self.parse.report_rejection(self.job, &rejection)?;
                self.parse.report_postponed()?;
                let found = rejection.found.lexeme;
                let is_broken = self.parse.reports[self.current].broken_until.is_some();
                if is_broken && found.form == Form::Written && found.token != TokenId::END {
                    self.drop_stray(rejection.found, self.current);
                    self.mend_after_broken()?;
                    continue;
                }
            }
            self.parse.stack.forget_trials();
            self.peeked.forget_before(self.job.source().place());
            if !self.use_alternative()? && !self.respell(&rejection)? {
                self.repair_or_panic()?;
            }
        }
        Ok(())
    }

    /// A string that is never closed takes the rest of its line with it. The next line may seem to go on
    /// from there, and fail only a token or two later.
    fn mend_after_broken(&mut self) -> Result<(), Ended> {
        if let Some(stray) = self.stray
            && self.parse.reports[stray.report].broken_until.is_some()
            && self.parse.stack.readings.is_empty()
            && !self.goes_on_from(self.parse.stack.top.depth)
        {
            self.stray = None;
            self.current = stray.report;
            if self.parse.next(self.job.source()).is_ok() || !self.use_alternative()? {
                self.repair_or_panic()?;
            }
        }
        Ok(())
    }

    /// Puts a keyword in place of the word that the report blames, if no action need run twice for it.
    fn respell(&mut self, rejection: &Rejection) -> Result<bool, Ended> {
        if self.parse.reports[self.current].hint.is_none() {
            return Ok(false);
        }
        let mut misspelling = self.parse.misspelling(self.job.source(), rejection);
        if let Some(Misspelling { way_back: WayBack::Cut { .. }, .. }) = misspelling
            && !self.parse.stack.readings.is_empty()
        {
            // The stack can only be cut once it has one reading.
            self.parse.decide(self.job)?;
            misspelling = self.parse.misspelling(self.job.source(), rejection);
        }
        let Some(Misspelling { word, keyword, way_back }) = misspelling else { return Ok(false) };
        let tables = self.tables;
        let is_bare = |token| {
            tables.is(token, TokenFlags::QUOTED) && tables.is(token, TokenFlags::INSERTABLE)
        };
        match way_back {
            WayBack::Here if is_bare(keyword) => self.edit(Edit::Replace(Filler::Token(keyword))),
            WayBack::Cut { depth, since }
                if is_bare(keyword)
                    && since.iter().all(|lexeme| {
                        is_bare(lexeme.token) && tables.attachments.mode_names.is_empty()
                    })
                    && self.can_cut(&self.parse.stack.simulator().start(), depth) =>
            {
                self.parse.pop_to(self.job, depth);
                self.insert(Filler::Token(keyword), Some(word))?;
                for lexeme in since {
                    self.put(Filler::Token(lexeme.token))?;
                }
                Ok(self.parse.next(self.job.source()).is_ok())
            }
            _ => Ok(false),
        }
    }

    fn repair_or_panic(&mut self) -> Result<(), Ended> {
        let passed = self.dropped + self.parse.stack.shifted.iter().sum::<usize>();
        let place = self.job.source().place();
        let mut allowance = self.allowance.after(passed);
        let found = self.parse.read(self.job.source()).lexeme;
        let means = Means {
            fillers: guess::fillers(
                self.tables,
                &self.parse.stack.shifted,
                self.job.needs_no_values(),
            ),
            gap: Gap::new(self.job.source().text(), self.parse.end(), found),
            deletion: match self.parse.reports[self.current].kind {
                ErrorKind::InvalidToken | ErrorKind::Mistake | ErrorKind::Action(()) => {
                    guess::SECOND_DELETION
                }
                _ if self.job.needs_no_values() => guess::DELETION_FROM_A_TREE,
                _ => guess::DELETION,
            },
            replaces: !self.job.needs_no_values(),
        };
        let edits = repair::search(&mut self.lookahead(), &means, place, &mut allowance);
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
            Edit::Insert(filler) => return self.insert(filler, None),
            Edit::Replace(filler) => {
                let old = self.next_real()?.lexeme;
                if !self.insert(filler, Some(old))? {
                    return Ok(false);
                }
                let read = self.parse.read(self.job.source());
                self.discard(&read, read.without);
            }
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
            let place = self.job.source().place();
            return self.pass_stray(&Rejection {
                place,
                found,
                trials: vec![self.parse.stack.simulator().start()],
            });
        }
        self.discard(&found, found.skipped());
        Ok(())
    }

    fn pass_stray(&mut self, rejection: &Rejection) -> Result<(), Ended> {
        let stray = rejection.found;
        let report = self.parse.reports.len();
        let is_syntax_error = self.parse.report_rejection(self.job, rejection)?;
        if is_syntax_error && stray.lexeme.form == Form::Written {
            self.drop_stray(stray, report);
        } else {
            self.discard(&stray, stray.skipped());
            let is_written = stray.lexeme.form == Form::Written;
            self.stray = is_written.then(|| Stray { report, after: self.parse.end() });
        }
        self.parse.report_postponed()
    }

    /// Deletes a token that `report` is about, with the rest of the string that it starts, or with the
    /// invalid tokens after it on its line.
    fn drop_stray(&mut self, mut stray: Read, report: usize) {
        let mut after = stray.skipped();
        if let Some(end) = self.parse.reports[report].broken_until {
            stray.lexeme.end = end.max(stray.lexeme.end);
            after.position = stray.lexeme.end;
        } else if stray.lexeme.token == self.tables.invalid_token() {
            while !self.job.source().text().is_empty()
                && let next = self.job.source().read(&after, &|_| true)
                && (next.lexeme.token, next.lexeme.form) == (stray.lexeme.token, Form::Written)
                && let gap = &self.job.source().text().bytes[stray.lexeme.end..next.lexeme.start]
                && gap.iter().all(|&byte| byte == b' ')
            {
                stray.lexeme.end = next.lexeme.end;
                after = next.skipped();
            }
        }
        self.parse.reports[report].deleted(self.tables, stray.lexeme, self.job.source().text());
        self.discard(&stray, after);
        self.stray = Some(Stray { report, after: self.parse.end() });
    }

    /// Inserts a token or a rule, if the parser can take it, and reports that, perhaps as replacing `old`.
    fn insert(&mut self, filler: Filler, old: Option<Lexeme>) -> Result<bool, Ended> {
        let Some(new) = self.put(filler)? else { return Ok(false) };
        self.parse.reports[self.current].inserted(self.tables, new, old, self.job.source().text());
        Ok(true)
    }

    fn put(&mut self, filler: Filler) -> Result<Option<Lexeme>, Ended> {
        let end = self.parse.end();
        match filler {
            Filler::Token(token) if self.parse.stack.simulator().can_take_next(token) => {
                let lexeme = Lexeme::new(token, Form::Inserted, end..end);
                self.job.source().inserted(token);
                self.parse.take(self.job, lexeme, None, false)?;
                Ok(Some(lexeme))
            }
            Filler::Rule(rule) if self.parse.insert_rule(self.job, rule)? => {
                self.job.source().inserted(self.tables.invalid_token());
                Ok(Some(Lexeme::of_rule(self.tables, rule, end)))
            }
            _ => Ok(None),
        }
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
