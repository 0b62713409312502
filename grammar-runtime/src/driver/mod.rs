//! Starts the machine, and decides what it cannot: unusual tokens, forks, failed actions.
//!
//! All of this is compiled once. It reaches a grammar's types only through [`Job`].

mod detours;
mod entry;
mod explain;
mod forks;
mod job;
mod next;

pub(crate) use entry::{no_text, text_source};
pub use entry::{parse_text, parse_tokens};
pub(crate) use explain::{Misspelling, WayBack};
pub(crate) use job::{Careful, Job, Pair};
pub(crate) use next::{Rejection, is_declared, or_empty};

use crate::ahead::Graph;
use crate::error::Report;
use crate::format::{Features, Form, Lexeme, Move, Tables};
use crate::machine::{Failed, Manner, Memory, Order, Reason, Stack, Stop};
use crate::source::Read;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use forks::{Choice, Undecided};

/// A parse that is under way, or about to start.
#[derive(Clone)]
pub(crate) struct Parse {
    pub(crate) stack: Stack,
    pub(crate) reports: Vec<Report>,
    /// The number of reports that ends it.
    pub(crate) max_errors: usize,
    /// Whether it runs on the tables alone, as it does once an action has failed.
    is_muted: bool,
    /// An action that failed before the next token was read. A syntax error there comes first.
    postponed: Option<Box<Report>>,
    undecided: Undecided,
    /// `None` if the grammar has only one reading, so that the code for more is not linked.
    forking: Option<&'static forks::Forking>,
    /// `None` if the grammar has no known mistake, so that the code for those is not linked.
    detour: Option<detours::Detour>,
    /// The position at which the last known mistake that was looked at is complete.
    mistake_ends: Option<usize>,
}

/// The parse has ended with no value. The reports say why.
pub(crate) struct Ended;

/// Where a parse stands once it has done what it was told.
pub(crate) enum Halt {
    Accepted,
    /// Before a token that the machine may be able to read for itself.
    Ready,
    /// Before one that it cannot.
    Paused,
    /// Before one that it has read, and cannot take.
    Rejected(Lexeme),
}

impl Parse {
    #[inline(always)]
    pub(crate) fn new(tables: &'static Tables, entry: usize, max_errors: usize) -> Self {
        let shared = tables.uses(Features::READINGS).then(Graph::boxed);
        Self {
            stack: Stack::new(tables, entry, Memory::new(shared)),
            reports: Vec::new(),
            max_errors,
            is_muted: false,
            postponed: None,
            undecided: Undecided::default(),
            forking: if tables.uses(Features::READINGS) { Some(&forks::FORKING) } else { None },
            detour: if tables.uses(Features::MISTAKES) { Some(Self::take_detour) } else { None },
            mistake_ends: None,
        }
    }

    /// From now on no action runs, and no guard is asked.
    pub(crate) fn mute(&mut self) {
        self.is_muted = true;
    }

    pub(crate) fn is_muted(&self) -> bool {
        self.is_muted
    }

    /// Where the last token that has been taken ends.
    pub(crate) fn end(&self) -> usize {
        self.undecided.end().unwrap_or(self.stack.top.end)
    }

    /// Parses on to the end, or else to a token that cannot be taken, which it gives.
    pub(crate) fn advance(&mut self, job: &mut dyn Job) -> Result<Option<Rejection>, Ended> {
        let mut halt = Halt::Ready;
        loop {
            halt = match halt {
                Halt::Accepted => return Ok(None),
                Halt::Ready if self.stack.readings.is_empty() => self.follow(job, Order::READ)?,
                // To read it again would do no good, and actions may have run that count on its coming.
                Halt::Rejected(lexeme) if job.manner() == Manner::Hasty => {
                    let found = Read::simple(lexeme, job.source().place());
                    return Ok(Some(Rejection {
                        place: job.source().place(),
                        found,
                        trials: alloc::vec![self.stack.simulator().start()],
                    }));
                }
                _ => match self.next(job.source()) {
                    Ok(read) => self.pass(job, &read, true)?,
                    Err(rejection) => {
                        let halt =
                            self.detour.map_or(Ok(None), |take| take(self, job, &rejection))?;
                        let Some(halt) = halt else { return Ok(Some(*rejection)) };
                        halt
                    }
                },
            }
        }
    }

    /// Takes the source's next token, which the parser is known to take.
    pub(crate) fn pass(
        &mut self,
        job: &mut dyn Job,
        read: &Read,
        reads_on: bool,
    ) -> Result<Halt, Ended> {
        self.move_past(job, read);
        self.take(job, read.lexeme, read.rival, reads_on)
    }

    fn move_past(&self, job: &mut dyn Job, read: &Read) {
        if self.is_muted {
            job.source().discard(read, read.after);
        } else {
            job.source().pass(read);
        }
    }

    /// Takes a token that the parser is known to take. The same text may also be the `rival`.
    pub(crate) fn take(
        &mut self,
        job: &mut dyn Job,
        lexeme: Lexeme,
        rival: Option<Lexeme>,
        reads_on: bool,
    ) -> Result<Halt, Ended> {
        self.report_postponed()?;
        if let Some(forking) = self.forking
            && (rival.is_some() || !self.stack.readings.is_empty())
        {
            return (forking.take)(self, job, lexeme, rival);
        }
        self.follow(job, Order { reads_on, ..Order::take(lexeme) })
    }

    /// Makes the reductions that need no lookahead.
    pub(crate) fn settle(&mut self, job: &mut dyn Job) -> Result<(), Ended> {
        if self.stack.readings.is_empty() {
            self.follow(job, Order::take(Lexeme::unread(self.stack.tables)))?;
        }
        Ok(())
    }

    /// Runs the machine, and starts it again for as long as that needs no new token.
    fn follow(&mut self, job: &mut dyn Job, mut order: Order) -> Result<Halt, Ended> {
        loop {
            let stop = if self.is_muted {
                job.run_muted(&mut self.stack, order)
            } else {
                job.run(&mut self.stack, order)
            };
            let Stop { lexeme, next_move, .. } = stop;
            order = Order { lexeme: Some(lexeme), first_move: next_move, ..order };
            match stop.reason {
                Reason::Accepted => return Ok(Halt::Accepted),
                Reason::Paused => return Ok(Halt::Paused),
                Reason::Forked(fork) => {
                    match (self.forking.ok_or(Ended)?.fork)(self, job, fork, &stop)? {
                        Choice::Made(chosen) => {
                            order.first_move = Some(chosen);
                        }
                        Choice::Halted(halt) => return Ok(halt),
                    }
                }
                Reason::Rejected => return Ok(self.reject(job, &stop)),
                _ if !self.may_take(&stop) => return Ok(self.reject(job, &stop)),
                Reason::Full if self.stack.grow() => {}
                Reason::Full => return Err(self.too_deep(job, lexeme)),
                Reason::Failed(Failed(span)) if job.stands_in() => {
                    self.report(Report::action(span))?;
                    if let Some(Move::Shift(_)) = next_move {
                        order.lexeme = Some(Lexeme { form: Form::GivenUp, ..lexeme });
                    }
                }
                Reason::Failed(Failed(span)) if self.is_unread(lexeme) => {
                    self.mute();
                    self.postponed = Some(Box::new(Report::action(span)));
                }
                Reason::Failed(Failed(span)) => self.fail(Report::action(span))?,
            }
        }
    }

    fn is_unread(&self, lexeme: Lexeme) -> bool {
        lexeme.token == self.stack.tables.unread_token()
    }

    /// A hasty machine may stop for some other reason before it finds that the token is bad.
    fn may_take(&self, stop: &Stop) -> bool {
        matches!(stop.next_move, Some(Move::Shift(_)))
            || self.is_unread(stop.lexeme)
            || self.stack.simulator().can_take_next(stop.lexeme.token)
    }

    /// Goes back to before the token that the machine stopped at.
    fn reject(&mut self, job: &mut dyn Job, stop: &Stop) -> Halt {
        self.stack.go_back_to(stop.checkpoint);
        job.source().put_back(stop.lexeme);
        Halt::Rejected(stop.lexeme)
    }

    fn too_deep(&mut self, job: &mut dyn Job, lexeme: Lexeme) -> Ended {
        let span = match self.is_unread(lexeme) {
            true => self.read(job.source()).lexeme.span(),
            false => lexeme.span(),
        };
        self.end_with(Report::too_deep(span, self.stack.max_depth()))
    }

    fn end_with(&mut self, report: Report) -> Ended {
        if self.report_postponed().is_ok() {
            self.reports.push(report);
        }
        Ended
    }

    /// Reports what leaves the parse with no value.
    fn fail(&mut self, report: Report) -> Result<(), Ended> {
        self.mute();
        self.report(report)
    }

    fn report(&mut self, report: Report) -> Result<(), Ended> {
        self.reports.push(report);
        if self.reports.len() < self.max_errors { Ok(()) } else { Err(Ended) }
    }

    pub(crate) fn report_postponed(&mut self) -> Result<(), Ended> {
        self.postponed.take().map_or(Ok(()), |report| self.report(*report))
    }

    /// Drops the symbols above `depth`, and gives their span if they hold a token.
    pub(crate) fn pop_to(&mut self, job: &mut dyn Job, depth: usize) -> Option<Range<usize>> {
        let tables = self.stack.tables;
        let span = self.stack.frames().span(self.stack.top.depth - depth, 0);
        let mut tokens = Vec::new();
        while self.stack.top.depth > depth {
            let symbol = tables.symbol_before(self.stack.top.state);
            let width = job.width(symbol);
            if !self.is_muted {
                job.drop_symbol(symbol, self.stack.frames().span(width, 0));
            }
            for _ in 0..width {
                tokens.extend(tables.token_before(self.stack.top.state));
                self.stack.cut_to(self.stack.top.depth - 1);
            }
        }
        if !tokens.is_empty() {
            let simulator = self.stack.simulator();
            job.source().unwound(&tokens, &|token| simulator.can_take_next(token));
        }
        Some(span).filter(|span| !span.is_empty())
    }
}
