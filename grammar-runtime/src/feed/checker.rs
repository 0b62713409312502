//! Checks a growing text on the tables alone, in time linear in all that is fed.
//!
//! A checker parses as far as no later text can change. From the first *open* token on, which more
//! text might make into something else, it goes on with a trial, and so leaves its own parse as it is.
//!
//! That tail is short, unless an open token has settled for a short match: in `a /* b c d …` the
//! comment may yet close, but for now there is a `/`, and a long text after it. Then an *inner* checker
//! takes that `/` as final and goes on. It is kept for as long as the outer one reads the same `/`.

use super::Status;
use crate::driver::{Careful, Parse, Rejection, is_declared, or_empty};
use crate::error::{Error, Expected, Report};
use crate::format::{Form, Lexeme, LexerStateId, Pattern, Tables, Text, TokenId};
use crate::machine::{Simulator, Trial};
use crate::sink::Nobody;
use crate::source::{Next, Open, Peek, Place, Read, TextLexer, TokenSource, Viable};
use alloc::{boxed::Box, vec::Vec};
use core::iter;

/// A tail gets an inner checker if its bytes outnumber the symbols on the stack by this much.
const LONG_TAIL: usize = 256;

#[derive(Clone)]
pub(super) struct Checker {
    /// It has a report if it has reached a limit.
    parse: Parse,
    lexer: TextLexer,
    place: Place,
    /// With what it has taken as final.
    inner: Option<Box<(Taken, Checker)>>,
}

/// What a text comes to.
pub(super) struct Answer {
    pub(super) status: Status,
    /// Empty unless it was asked for.
    pub(super) expected: Vec<&'static str>,
}

/// A skip, or a token that the parser can take.
#[derive(Clone, Copy, PartialEq)]
struct Taken {
    lexeme: Option<Lexeme>,
    rival: Option<Lexeme>,
    after: Place,
}

/// What comes next, and why it might not.
struct Unit {
    outcome: Result<Taken, Box<Rejection>>,
    open: Vec<Open>,
}

/// One call of `check`.
struct Question<'a> {
    text: Text<'a>,
    lists_expected: bool,
    /// The open runs of outer checkers. A run in the same state has the same future, so it counts as closed.
    covered: Vec<LexerStateId>,
    /// Whether more text might undo a syntax error.
    may_change: bool,
}

impl Checker {
    #[inline(always)]
    pub(super) fn new(tables: &'static Tables, entry: usize) -> Self {
        let mut parse = Parse::new(tables, entry, 1);
        parse.mute();
        Self {
            parse,
            lexer: TextLexer::new(tables),
            place: TextLexer::first_place(tables, entry),
            inner: None,
        }
    }

    pub(super) fn with_max_depth(mut self, max_depth: usize) -> Self {
        self.parse.stack.set_max_depth(max_depth);
        self
    }

    /// `text` starts with the text of the last call.
    pub(super) fn check(&mut self, text: Text, lists_expected: bool) -> Answer {
        self.answer(Question { text, lists_expected, covered: Vec::new(), may_change: false })
    }

    fn answer(&mut self, mut question: Question) -> Answer {
        let unit = loop {
            if let Some(report) = self.parse.reports.first() {
                return Answer { status: question.wrong(report.clone()), expected: Vec::new() };
            }
            let simulator = self.parse.stack.simulator();
            let unit = question.unit(&mut self.lexer, simulator, &simulator.start(), &self.place);
            match unit.outcome {
                Ok(taken) if unit.open.is_empty() => self.take(taken),
                _ => break unit,
            }
        };

        // Each inner checker covers one more state, which bounds their number.
        if let Ok(taken) = unit.outcome
            && question.text.len() - taken.after.position > LONG_TAIL + self.parse.stack.top.depth
            && unit.open.iter().all(|open| open.state().is_some())
        {
            question.note(&self.lexer, &unit, &|_| true);
            question.covered.extend(unit.open.iter().filter_map(|open| open.state()));
            let inner = self.inner.take().filter(|inner| inner.0 == taken).unwrap_or_else(|| {
                let mut inner = self.clone();
                inner.take(taken);
                Box::new((taken, inner))
            });
            return self.inner.insert(inner).1.answer(question);
        }
        let scanner = self.lexer.scanner.clone();
        let verdict = self.try_tail(unit, question);
        self.lexer.scanner = scanner;
        self.parse.stack.forget_trials();
        verdict
    }

    fn take(&mut self, taken: Taken) {
        self.inner = None;
        self.place = taken.after;
        if let Some(lexeme) = taken.lexeme {
            let tables = self.parse.stack.tables;
            let mut source = TokenSource::new(tables, iter::empty::<()>(), |(): &()| TokenId::END);
            let job = &mut Careful { source: &mut source, sink: &mut Nobody(tables) };
            _ = self.parse.take(job, lexeme, taken.rival, false);
        }
    }

    /// Goes on from `unit` as if the text ended here.
    fn try_tail(&mut self, mut unit: Unit, mut question: Question) -> Answer {
        let simulator = self.parse.stack.simulator();
        let text = question.text;
        let mut trial = simulator.start();
        // The stacks that more text could follow: before the tokens that only its end has made, and
        // on either side of a declared empty token.
        let mut at_end = Vec::new();
        let mut is_past_end = false;
        let status = loop {
            question.note(&self.lexer, &unit, &|token| simulator.can_take(&trial, token));
            let taken = match unit.outcome {
                Ok(taken) => taken,
                Err(rejection) => {
                    let is_at_end = rejection.found.lexeme.start == text.len();
                    let status = match is_at_end || question.may_change {
                        true => Status::Incomplete,
                        false => question.wrong(
                            rejection
                                .report(simulator, &mut Lexing { lexer: &mut self.lexer, text }),
                        ),
                    };
                    if !is_past_end {
                        at_end.extend(rejection.trials);
                    }
                    break status;
                }
            };
            if let Some(lexeme) = taken.lexeme {
                if lexeme.start == text.len() && !is_past_end {
                    at_end.push(trial.clone());
                    is_past_end = !is_declared(simulator.tables, lexeme.token);
                }
                if lexeme.token == TokenId::END {
                    break Status::Complete;
                }
                let read = Read { rival: taken.rival, ..Read::simple(lexeme, taken.after) };
                if !read.with_tokens(|tokens| simulator.take(&mut trial, tokens)) {
                    break question.wrong(Report::too_ambiguous(lexeme.span()));
                } else if trial.readings.is_empty() && trial.depth() > self.parse.stack.max_depth()
                {
                    break question
                        .wrong(Report::too_deep(lexeme.span(), self.parse.stack.max_depth()));
                }
            }
            unit = question.unit(&mut self.lexer, simulator, &trial, &taken.after);
        };
        let expected = match question.lists_expected {
            true => expected(simulator, &at_end, status == Status::Complete),
            false => Vec::new(),
        };
        Answer { status, expected }
    }
}

/// What any of `trials` can take, and the end of the input if the text `is_complete`.
fn expected(simulator: Simulator, trials: &[Trial], is_complete: bool) -> Vec<&'static str> {
    let tables = simulator.tables;
    let mut names = Expected::new(simulator, trials).names(tables);
    let end = tables.token_name(TokenId::END);
    if is_complete && !names.contains(&end) {
        names.push(end);
    }
    names
}

impl Question<'_> {
    /// What comes after `place` for `trial`.
    fn unit(
        &self,
        lexer: &mut TextLexer,
        simulator: Simulator,
        trial: &Trial,
        place: &Place,
    ) -> Unit {
        lexer.scanner.open = Some(Vec::new());
        let outcome =
            match lexer.next(self.text, place, &|token| simulator.can_take(trial, token)) {
                Next::Skipped { after, .. } => Ok(Taken { lexeme: None, rival: None, after }),
                Next::Token(real) => {
                    or_empty(simulator, trial, place, real, &mut Lexing { lexer, text: self.text })
                        .map(|read| Taken {
                            lexeme: Some(read.lexeme),
                            rival: read.rival,
                            after: read.after,
                        })
                }
            };
        let mut open = lexer.scanner.open.take().unwrap_or_default();
        open.retain(|open| open.state().is_none_or(|state| !self.covered.contains(&state)));
        let reach = outcome.as_ref().map_or(place.position, |taken| taken.after.position);
        if reach == self.text.len() {
            open.push(Open::Provisional);
        }
        Unit { outcome, open }
    }

    /// Notes whether more text could change `unit` so that an error in it or after it goes away.
    fn note(&mut self, lexer: &TextLexer, unit: &Unit, viable: Viable) {
        let layout = lexer.tables.lexer.layout;
        let may_grow = |state, wanted: &dyn Fn(Pattern) -> bool| lexer.can_reach(&[state], wanted);
        let may_be_skipped = |state| may_grow(state, &|pattern| pattern.token.is_none());
        let can_end = || viable(TokenId::END) || lexer.tables.lexer.has_empty_tokens();
        self.may_change |= unit.open.iter().any(|&open| match (open, &unit.outcome) {
            (Open::Provisional, _) => false,
            (Open::Unknown, _) => true,
            // The line break in it will stay, and so will the `NEWLINE` that is made of that.
            (Open::State(state), Ok(Taken { lexeme: None, after, .. }))
                if after.position == self.text.len() =>
            {
                layout.is_some()
                    && may_grow(state, &|pattern| pattern.token.is_some() || !pattern.is_plain())
            }
            // The token that it stands before comes next, and is judged then.
            (Open::State(state), Ok(Taken { lexeme: Some(made), .. }))
                if made.form == Form::Layout =>
            {
                may_be_skipped(state)
            }
            (Open::State(_), Ok(_)) => true,
            (Open::State(state), Err(rejection)) => match rejection.found.lexeme {
                // Only the last `NEWLINE` can go away.
                found if layout.is_some_and(|layout| found.token == layout.newline) => {
                    may_be_skipped(state) && can_end()
                }
                found if found.form != Form::Written => may_be_skipped(state),
                found if found.token == lexer.tables.invalid_token() => true,
                _ => {
                    let viable_after_empties = |token| viable(token) || rejection.trials.len() > 1;
                    may_grow(state, &|pattern| pattern.token.is_none_or(viable_after_empties))
                }
            },
        });
    }

    fn wrong(&self, report: Report) -> Status {
        if self.may_change {
            Status::Incomplete
        } else {
            Status::Wrong(Error::new(report, &mut Vec::new()))
        }
    }
}

/// A lexer at work on a text.
struct Lexing<'a> {
    lexer: &'a mut TextLexer,
    text: Text<'a>,
}

impl Peek for Lexing<'_> {
    fn read(&mut self, place: &Place, viable: Viable) -> Read {
        self.lexer.read(self.text, place, viable)
    }

    fn empty_token(&mut self, place: &Place, real: Lexeme, viable: Viable) -> Option<Read> {
        self.lexer.empty_token(self.text, place, real, viable)
    }

    fn missing_from_mode(
        &mut self,
        found: &Read,
        viable: Viable,
    ) -> Option<(TokenId, &'static str)> {
        self.lexer.missing_from_mode(self.text, found, viable)
    }

    fn text(&self) -> Text<'_> {
        self.text
    }
}
