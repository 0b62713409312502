//! The parser behind `recover_NAME` and the parser objects: one move at a time, and compiled once.
//!
//! Unlike the loop in `machine`, it tries each token on the tables before it acts on it, so a token
//! that is refused leaves no trace. It reaches the grammar's types only through [`Values`].

mod input;
mod step;
mod text;
mod values;

pub(crate) use input::{Input, Place, Read, TokenInput};
pub use step::Step;
pub(crate) use step::Tracer;
pub(crate) use text::{TextInput, TextLexer};
pub(crate) use values::{NoValues, Runner, TypedValues, Values};

use crate::error::Report;
use crate::machine::{Frame, Shape};
use crate::simulate::{Memory, Simulator};
use crate::tables::{Lexeme, Move, Tables};
use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

/// The `start` of a frame with no token in it, until the next token is shifted.
const NO_TOKEN_YET: usize = usize::MAX;

/// An `Err` is `Action` or `TooDeep`, after which the stacks are only fit to be dropped.
pub(crate) type Fatal<T = ()> = Result<T, Box<Report>>;

/// The parse stack, without the values.
#[derive(Clone)]
pub(crate) struct Driver {
    pub(crate) tables: &'static Tables,
    pub(crate) max_depth: usize,
    frames: Vec<Frame>,
    memory: Memory,
    /// How many frames have not changed since `take_unchanged` was called.
    unchanged: usize,
}

/// Who is told of each move.
pub(crate) struct Effects<'a, 'tracer> {
    pub(crate) values: &'a mut dyn Values,
    pub(crate) tracer: &'a mut Option<Tracer<'tracer>>,
}

impl Driver {
    pub(crate) fn new(tables: &'static Tables, entry: usize) -> Self {
        let frames = vec![Frame { state: entry, start: 0, end: 0 }];
        Self {
            tables,
            max_depth: tables.max_depth,
            frames,
            memory: Memory::default(),
            unchanged: 0,
        }
    }

    pub(crate) fn simulator(&self) -> Simulator<'_> {
        Simulator { tables: self.tables, stack: &self.frames, memory: &self.memory }
    }

    pub(crate) fn can_take(&self, token: usize) -> bool {
        let simulator = self.simulator();
        match self.tables.move_on(self.top().state, token) {
            Move::Shift(_) => true,
            _ => simulator.can_take(&simulator.start(), token),
        }
    }

    /// The number of symbols on the stack.
    pub(crate) fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    /// Where the last token on the stack ends.
    pub(crate) fn end(&self) -> usize {
        self.top().end
    }

    pub(crate) fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.unchanged, self.frames.len())
    }

    /// Shifts or accepts a token for which `can_take` holds.
    pub(crate) fn take(&mut self, lexeme: Lexeme, effects: &mut Effects) -> Fatal {
        let Some(state) = self.reduce_for(lexeme, effects)? else { return Ok(()) };
        self.shift(Frame { state, start: lexeme.start, end: lexeme.end }, effects)?;
        effects.values.shift(lexeme).map_err(action_failed)
    }

    /// Shifts a token that is not in the input, for which `can_take` holds.
    pub(crate) fn insert(&mut self, token: usize, effects: &mut Effects) -> Fatal {
        let end = self.end();
        self.stand_in(Lexeme { token, start: end, end }, effects)?;
        effects.values.insert(token, end).map_err(action_failed)
    }

    /// Shifts a token with no value in place of a stretch of the input, which may be empty.
    pub(crate) fn stand_in(&mut self, lexeme: Lexeme, effects: &mut Effects) -> Fatal {
        let Some(state) = self.reduce_for(lexeme, effects)? else { return Ok(()) };
        let frame = match lexeme.start < lexeme.end {
            true => Frame { state, start: lexeme.start, end: lexeme.end },
            false => Frame { state, start: NO_TOKEN_YET, end: self.end() },
        };
        self.shift(frame, effects)
    }

    /// Makes the reductions that need no lookahead.
    pub(crate) fn settle(&mut self, effects: &mut Effects) -> Fatal {
        let simulator = self.simulator();
        for _ in 0..simulator.settle(&mut simulator.start()) {
            if let Some(production) = self.tables.only_reduction(self.top().state) {
                self.reduce(production, self.end()..self.end(), effects)?;
            }
        }
        Ok(())
    }

    /// Drops the symbols above `depth`, and gives their span if they hold a token.
    pub(crate) fn pop_to(&mut self, depth: usize, effects: &mut Effects) -> Option<Range<usize>> {
        let span = self.span(self.depth() - depth);
        while self.depth() > depth {
            let symbol = self.tables.symbols.at(self.top().state);
            let width = effects.values.width(symbol);
            if let Some(tracer) = effects.tracer {
                tracer.discard(self.tables, symbol, self.span(width));
            }
            effects.values.discard(symbol);
            self.truncate(self.frames.len() - width);
        }
        Some(span).filter(|span| !span.is_empty())
    }

    /// Gives the state that the token is then shifted to, or `None` if it is accepted.
    fn reduce_for(&mut self, lexeme: Lexeme, effects: &mut Effects) -> Fatal<Option<usize>> {
        loop {
            match self.tables.move_on(self.top().state, lexeme.token) {
                Move::Reduce(production) => self.reduce(production, lexeme.span(), effects)?,
                Move::Shift(state) => return Ok(Some(state)),
                _ => return Ok(None),
            }
        }
    }

    fn shift(&mut self, frame: Frame, effects: &mut Effects) -> Fatal {
        if frame.start != NO_TOKEN_YET {
            let waiting = |below: &&mut Frame| below.start == NO_TOKEN_YET;
            for below in self.frames.iter_mut().rev().take_while(waiting) {
                below.start = frame.start;
            }
        }
        self.push(frame, frame.start.min(frame.end)..frame.end)?;
        if let Some(tracer) = effects.tracer {
            tracer.shift(self.tables, frame.state, self.span(1));
        }
        Ok(())
    }

    /// `next` is where to report that the stack is full.
    fn reduce(&mut self, production: usize, next: Range<usize>, effects: &mut Effects) -> Fatal {
        let Shape(length, rule) = self.tables.shape(production);
        let first = self.frames.len() - length;
        if let Some(tracer) = effects.tracer {
            tracer.reduce(self.tables, rule, &self.frames[first..], self.span(length));
        }
        effects.values.reduce(&self.frames, production).map_err(action_failed)?;
        let frame = Frame {
            state: self.tables.goto(self.frames[first - 1].state, rule),
            start: self.frames.get(first).map_or(NO_TOKEN_YET, |frame| frame.start),
            end: self.end(),
        };
        self.truncate(first);
        self.push(frame, next)
    }

    #[inline]
    fn push(&mut self, frame: Frame, blame: Range<usize>) -> Fatal {
        if self.frames.len() > self.max_depth {
            return Err(too_deep(blame, self.max_depth));
        }
        self.frames.push(frame);
        Ok(())
    }

    fn truncate(&mut self, frames: usize) {
        self.frames.truncate(frames);
        self.memory.keep_below(frames);
        self.unchanged = self.unchanged.min(frames);
    }

    fn top(&self) -> Frame {
        self.frames[self.depth()]
    }

    /// The span of the top `length` symbols.
    fn span(&self, length: usize) -> Range<usize> {
        let first = self.frames.get(self.frames.len() - length);
        first.map_or(NO_TOKEN_YET, |frame| frame.start).min(self.end())..self.end()
    }
}

#[cold]
fn too_deep(span: Range<usize>, limit: usize) -> Box<Report> {
    Box::new(Report::too_deep(span, limit))
}

#[cold]
fn action_failed(span: Range<usize>) -> Box<Report> {
    Box::new(Report::action(span))
}

/// Runs the action of a token that exists to report an error, which no rule can take.
pub(crate) fn provoke(tables: &Tables, lexeme: Lexeme, values: &mut dyn Values) -> Fatal {
    if tables.has_flag(lexeme.token, Tables::REPORTS) {
        values.shift(lexeme).map_err(action_failed)?;
        values.discard(lexeme.token);
    }
    Ok(())
}
