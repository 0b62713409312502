//! Chooses among the moves of a fork: by asking guards, or by reading ahead.

use super::{Ended, Halt, Job, Parse};
use crate::error::Report;
use crate::format::{ForkId, Lexeme, Move, TokenId};
use crate::machine::{Failed, Order, Stop, TooAmbiguous};
use alloc::vec::Vec;

/// The tokens that the readings have taken and the machine has not.
#[derive(Clone, Default)]
pub(super) struct Undecided {
    /// Each with its rival.
    lexemes: Vec<(Lexeme, Option<Lexeme>)>,
    /// While the machine catches up, the choices that it has still to make, the next one last.
    choices: Vec<u16>,
}

impl Undecided {
    pub(super) fn end(&self) -> Option<usize> {
        self.lexemes().rfind(|lexeme| lexeme.has_span()).map(|lexeme| lexeme.end)
    }

    pub(super) fn lexemes(&self) -> impl DoubleEndedIterator<Item = Lexeme> {
        self.lexemes.iter().map(|&(lexeme, _)| lexeme)
    }
}

/// The ways into this module from a parse that need not know of it.
pub(super) struct Forking {
    pub(super) fork: fn(&mut Parse, &mut dyn Job, ForkId, &Stop) -> Chosen,
    pub(super) take: fn(&mut Parse, &mut dyn Job, Lexeme, Option<Lexeme>) -> Taken,
}

type Chosen = Result<Choice, Ended>;
type Taken = Result<Halt, Ended>;

/// What comes of a fork.
pub(super) enum Choice {
    /// The move for the machine to make.
    Made(Move),
    /// There is none yet, or none at all.
    Halted(Halt),
}

pub(super) static FORKING: Forking = Forking {
    fork: |parse, job, fork, stop| {
        let choice = parse.fork(job, fork, stop)?;
        if let Choice::Made(Move::Reduce(production)) = choice {
            parse.report_mistakes(production)?;
        }
        Ok(choice)
    },
    take: |parse, job, lexeme, rival| {
        parse.read_ahead(job, lexeme, rival)?.map_or_else(|| parse.too_ambiguous(lexeme), Ok)
    },
};

impl Parse {
    fn fork(&mut self, job: &mut dyn Job, fork: ForkId, stop: &Stop) -> Result<Choice, Ended> {
        let tables = self.stack.tables;
        if let Some(choice) = self.undecided.choices.pop() {
            return Ok(Choice::Made(tables.fork(fork).nth(choice.into()).unwrap_or(Move::Error)));
        }
        let halt = if job.asks_guards() && !self.is_muted {
            match self.ask_guards(job, fork, stop.lexeme.token)? {
                Some(chosen) => return Ok(Choice::Made(chosen)),
                None => None,
            }
        } else {
            self.read_ahead(job, stop.lexeme, None)?
        };
        Ok(Choice::Halted(halt.unwrap_or_else(|| self.reject(job, stop))))
    }

    /// The first move that the token can follow and whose guard holds. `None` if it can follow none.
    fn ask_guards(
        &mut self,
        job: &mut dyn Job,
        fork: ForkId,
        token: TokenId,
    ) -> Result<Option<Move>, Ended> {
        let tables = self.stack.tables;
        let mut refused = None;
        for chosen in tables.fork(fork) {
            if !self.stack.simulator().can_take_by(chosen, token) {
                continue;
            }
            let Move::Reduce(production) = chosen else { return Ok(Some(chosen)) };
            match job.guard(self.stack.frames(), production) {
                Ok(true) => return Ok(Some(chosen)),
                Ok(false) => _ = refused.get_or_insert(production),
                Err(Failed(span)) => return self.fail(Report::action(span)).map(|()| Some(chosen)),
            }
        }
        let Some(production) = refused else { return Ok(None) };
        let span = self.stack.frames().span(tables.shape(production).length, 0);
        self.fail(Report::refused(tables, production, span, job.source().text()))?;
        // What follows is still checked for syntax errors, as if the guard had held.
        Ok(Some(Move::Reduce(production)))
    }

    /// Moves all readings past a token. `None`, with nothing changed, if none can take it.
    pub(super) fn read_ahead(
        &mut self,
        job: &mut dyn Job,
        lexeme: Lexeme,
        rival: Option<Lexeme>,
    ) -> Result<Option<Halt>, Ended> {
        let simulator = self.stack.simulator();
        let Some(shared) = &simulator.memory.shared else { return Ok(None) };
        let mut shared = shared.borrow_mut();
        shared.forget_trials();
        let mut trial = simulator.start();
        let first_step = simulator.memory.steps();
        let tokens = [lexeme.token, rival.unwrap_or(lexeme).token];
        let outcome =
            shared.advance(simulator, &mut trial, &tokens[..1 + usize::from(rival.is_some())]);
        if let Ok(true) = outcome {
            shared.keep(simulator.memory.steps() - first_step);
        }
        let is_decided = shared.has_one_reading(&trial);
        drop(shared);
        match outcome {
            Ok(true) => {}
            Ok(false) => return Ok(None),
            Err(TooAmbiguous) => return self.too_ambiguous(lexeme).map(Some),
        }
        self.stack.readings = trial.readings;
        self.undecided.lexemes.push((lexeme, rival));
        if is_decided { self.decide(job).map(Some) } else { Ok(Some(Halt::Paused)) }
    }

    /// Goes on with the first reading, and has the machine catch up with it.
    pub(crate) fn decide(&mut self, job: &mut dyn Job) -> Result<Halt, Ended> {
        let simulator = self.stack.simulator();
        let mut trial = simulator.start();
        let Some(shared) = simulator.memory.shared.as_ref().filter(|_| !trial.readings.is_empty())
        else {
            return Ok(Halt::Ready);
        };
        self.undecided.choices = shared.borrow_mut().decide(simulator.memory, &mut trial);
        self.undecided.choices.reverse();
        shared.borrow_mut().clear();
        self.stack.readings.clear();

        let mut lexemes = core::mem::take(&mut self.undecided.lexemes);
        let mut halt = Halt::Ready;
        for (first, rival) in lexemes.drain(..) {
            let lexeme = rival.filter(|_| self.undecided.choices.pop() == Some(1)).unwrap_or(first);
            self.report_postponed()?;
            if let Halt::Accepted = self.follow(job, Order::take(lexeme))? {
                halt = Halt::Accepted;
            }
        }
        self.undecided.lexemes = lexemes;
        Ok(halt)
    }

    fn too_ambiguous(&mut self, lexeme: Lexeme) -> Result<Halt, Ended> {
        let start = self.undecided.lexemes.first().map_or(lexeme.start, |(first, _)| first.start);
        Err(self.end_with(Report::too_ambiguous(start.min(lexeme.start)..lexeme.end)))
    }
}
