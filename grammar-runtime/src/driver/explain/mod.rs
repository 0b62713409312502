//! Reports a token that cannot be taken, and looks for the likely cause.
//!
//! The first of these that applies is added to a syntax error:
//!
//! ```text
//! broken     "abc⏎          this `"` is never closed
//! spelling   retrun x       did you mean `return`?
//! openers    [1, 2⏎class    this `[` is still open
//! ```

mod broken;
mod openers;
mod spelling;

pub(crate) use spelling::{Misspelling, WayBack};

use super::{Ended, Job, Parse, Rejection};
use crate::error::{Report, words};
use crate::format::{Features, Form, Role, Tables, TokenFlags};
use crate::machine::Failed;
use crate::source::Peek;

/// Looks for one kind of cause. If it finds that, it adds it to the report and gives `true`.
type Search = fn(&Parse, &mut dyn Peek, &Rejection, &mut Report) -> bool;

/// The searches that can find something in a grammar. The others are not linked.
pub(crate) struct Searches([Option<Search>; 3]);

impl Searches {
    #[inline(always)]
    pub(super) fn of(tables: &Tables) -> Self {
        Self([
            tables.uses(Features::BODIES).then_some(Parse::blame_broken_token),
            tables.uses(Features::KEYWORDS).then_some(Parse::blame_spelling),
            tables.uses(Features::PAIRS).then_some(Parse::blame_opener),
        ])
    }
}

impl Parse {
    /// Reports a token that cannot be taken. Tells whether that is a syntax error, which is then the
    /// last report, and not the failure of a token that exists to report an error.
    pub(crate) fn report_rejection(
        &mut self,
        job: &mut dyn Job,
        rejection: &Rejection,
    ) -> Result<bool, Ended> {
        let lexeme = rejection.found.lexeme;
        let tables = self.stack.tables;
        let mistake = tables.guide.token_mistake(lexeme.token);
        if let Some(message) = mistake {
            self.report(Report::mistake(lexeme.span(), message))?;
        }
        if tables.is(lexeme.token, TokenFlags::REPORTS)
            && !self.is_muted
            && let Err(Failed(span)) = job.provoke(lexeme)
        {
            if !tables.guide.plays(lexeme.token, Role::HAS_STAND_IN) {
                self.mute();
            }
            return self.report(Report::action(span)).map(|()| false);
        } else if mistake.is_some() {
            return Ok(false);
        }
        let report = self.syntax_error(job, rejection);
        self.report(report).map(|()| true)
    }

    fn syntax_error(&self, job: &mut dyn Job, rejection: &Rejection) -> Report {
        let Searches(searches) = job.searches();
        let source = job.source();
        let found = rejection.found.lexeme;
        let mut report = rejection.report(self.stack.simulator(), source);
        if matches!(found.form, Form::Unaligned | Form::MixedTabs) {
            return report;
        }
        if words::is_end(found, source.text()) && self.end() > 0 {
            report.shown = self.end()..self.end();
        }
        for search in searches.into_iter().flatten() {
            if search(self, source, rejection, &mut report) {
                break;
            }
        }
        report
    }
}
