//! The loop that parses: read a token, step, shift.

use super::frames::{Frame, Frames, NO_TOKEN, Top, first_start};
use super::glance::can_take;
use super::stack::Waiting;
use super::step::{Reducer, step};
use super::{Failed, Memory, Reader, Sink, Stack};
use crate::format::{
    Features, ForkId, Form, Lexeme, Move, ProductionId, RuleId, Shape, StateId, Tables, TokenId,
};
use alloc::vec::Vec;
use core::{convert::Infallible, marker::PhantomData};

/// When the machine finds out that a token is bad.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Manner {
    /// When it gets stuck. It may have reduced for the token's sake, and run those actions. The
    /// states can be put back for the error message, but the parse cannot go on.
    Hasty,
    /// Before it acts on it, by a glance ahead. A bad token leaves no trace.
    Careful,
}

/// What the machine is to do first.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    /// A token that the parser is known to take, or the unread token to make the eager reductions.
    pub(crate) lexeme: Option<Lexeme>,
    /// The first move on it, if the tables are not to be asked.
    pub(crate) first_move: Option<Move>,
    /// Whether to go on with the reader's tokens.
    pub(crate) reads_on: bool,
}

impl Order {
    /// Just parse on.
    pub(crate) const READ: Self = Self { lexeme: None, first_move: None, reads_on: true };

    /// Take `lexeme` as the tables say, and stop.
    pub(crate) fn take(lexeme: Lexeme) -> Self {
        Self { lexeme: Some(lexeme), first_move: None, reads_on: false }
    }

    /// The same, but start with `first_move`.
    pub(crate) fn make(first_move: Move, lexeme: Lexeme) -> Self {
        Self { first_move: Some(first_move), ..Self::take(lexeme) }
    }
}

/// Why the machine has stopped, and where.
pub(crate) struct Stop {
    pub(crate) reason: Reason,
    /// The token that it was working on, which may be the unread one.
    pub(crate) lexeme: Lexeme,
    /// The move that it did not make, if the tables might not give it again.
    pub(crate) next_move: Option<Move>,
    /// If the token turns out to be bad, the top to go back to.
    pub(crate) checkpoint: Top,
}

pub(crate) enum Reason {
    Accepted,
    /// The next token is not to be had from the reader.
    Paused,
    /// The token cannot be taken.
    Rejected,
    Forked(ForkId),
    /// The stack has no free frame.
    Full,
    Failed(Failed),
}

/// Obeys `order`, and parses on for as long as nothing is out of the ordinary.
#[inline(always)]
pub(crate) fn run<R: Reader, S: Sink<R::Payload>>(
    stack: &mut Stack,
    reader: &mut R,
    sink: &mut S,
    manner: Manner,
    order: Order,
) -> Stop {
    let tables = sink.tables();
    let unread = Lexeme::unread(tables);
    let end = order.lexeme.filter(|lexeme| lexeme.has_span()).map_or(stack.top.end, |it| it.end);
    let reads_on = order.reads_on && reader.is_ready(tables, end);
    stack.waiting = Waiting {
        lexeme: order.lexeme.unwrap_or(unread),
        checkpoint: Top { depth: 0, ..stack.top },
    };
    let mut machine = Machine {
        tables,
        manner,
        frames: &mut stack.frames,
        // Field by field, or its padding would take a register too.
        top: Top { depth: stack.top.depth, state: stack.top.state, end: stack.top.end },
        token: stack.waiting.lexeme.token,
        waiting: &mut stack.waiting,
        memory: &stack.memory,
        shifted: &mut stack.shifted,
        sink,
        payload: PhantomData,
    };
    let first = match order.first_move {
        Some(first) => tables.move_cells.encode(first),
        None if order.lexeme.is_some() => machine.next_move(),
        None => machine.eager_move::<R>(),
    };
    let Err(Exit { reason, next_move }) = machine.parse(reader, first, reads_on);

    if !machine.tracks_changes() {
        machine.memory.changed_from(0);
    }
    let top = machine.top;
    let waiting = (machine.token != unread.token).then_some(machine.waiting.lexeme);
    if reads_on {
        reader.stopped(tables, top.end, waiting);
    }
    stack.top = top;
    let checkpoint = Top { end: top.end, ..stack.waiting.checkpoint };
    Stop { reason, lexeme: waiting.unwrap_or(unread), next_move, checkpoint }
}

/// The stack while it runs. It is a local, so that its fields are registers. There are few of those,
/// so what is needed less often is behind a pointer.
struct Machine<'a, S, Payload> {
    tables: &'static Tables,
    manner: Manner,
    frames: &'a mut [Frame],
    top: Top,
    /// That of `waiting`, or else the unread token.
    token: TokenId,
    waiting: &'a mut Waiting,
    memory: &'a Memory,
    shifted: &'a mut Vec<usize>,
    sink: &'a mut S,
    payload: PhantomData<Payload>,
}

/// Why the loop ends, and the move to make when it is started again.
struct Exit {
    reason: Reason,
    next_move: Option<Move>,
}

/// Marks the ways out of the loop, so that the compiler spends no register on them.
#[cold]
#[inline(never)]
fn exit(reason: Reason, next_move: Option<Move>) -> Exit {
    Exit { reason, next_move }
}

impl<S: Sink<Payload>, Payload> Machine<'_, S, Payload> {
    /// The loop. `next` is the cell of the first move.
    #[inline(always)]
    fn parse<R: Reader<Payload = Payload>>(
        &mut self,
        reader: &mut R,
        mut next: u16,
        reads_on: bool,
    ) -> Result<Infallible, Exit> {
        let cells = self.tables.move_cells;
        let unread = self.tables.unread_token();
        loop {
            next = step(self, cells, next)?;
            let lexeme = if self.token == unread {
                let read = if reads_on {
                    reader.next(self.tables, self.top.end, self.viable())
                } else {
                    None
                };
                let Some(lexeme) = read else { return Err(exit(Reason::Paused, None)) };
                next = self.move_on(lexeme.token);
                if cells.shift(next).is_none() {
                    self.wait(lexeme);
                    if self.manner == Manner::Careful && !self.viable()(lexeme.token) {
                        return Err(exit(Reason::Rejected, None));
                    } else if cells.reduction(next).is_some() {
                        continue;
                    }
                }
                lexeme
            } else {
                self.waiting.lexeme
            };
            let Some(state) = cells.shift(next) else {
                return Err(self.end(cells.decode(next), reader));
            };
            if let Err(reason) = self.shift(lexeme, state, reader) {
                self.wait(lexeme);
                return Err(exit(reason, Some(Move::Shift(state))));
            }
            self.token = unread;
            next = self.eager_move::<R>();
        }
    }

    #[inline(always)]
    fn wait(&mut self, lexeme: Lexeme) {
        self.token = lexeme.token;
        self.waiting.lexeme = lexeme;
        self.waiting.checkpoint.depth = self.top.depth;
        self.waiting.checkpoint.state = self.top.state;
    }

    #[inline(always)]
    fn move_on(&self, token: TokenId) -> u16 {
        self.tables.move_cell(self.top.state, token, self.sink.is_textbook())
    }

    /// The move before the next token is read. An eager reduction needs no glance, and leaves fewer
    /// tokens waiting. But the textbook reads first.
    #[inline(always)]
    fn eager_move<R: Reader>(&self) -> u16 {
        if R::HEARS_ACTIONS || !self.sink.is_textbook() {
            self.move_on(self.tables.unread_token())
        } else {
            self.tables.move_cells.encode(Move::Error)
        }
    }

    /// `last` is neither a shift nor a reduction.
    #[inline(always)]
    fn end(&mut self, last: Move, reader: &mut impl Reader) -> Exit {
        match last {
            Move::Accept => match self.tell_skips(self.waiting.lexeme, reader) {
                Ok(()) => exit(Reason::Accepted, None),
                Err(failed) => exit(Reason::Failed(failed), Some(Move::Accept)),
            },
            Move::Fork(fork) => exit(Reason::Forked(fork), None),
            _ => exit(Reason::Rejected, None),
        }
    }
}

impl<S: Sink<Payload>, Payload> Reducer for Machine<'_, S, Payload> {
    type Refusal = Exit;

    #[inline(always)]
    fn next_move(&self) -> u16 {
        self.move_on(self.token)
    }

    #[inline(always)]
    fn reduce(&mut self, production: ProductionId) -> Result<(), Self::Refusal> {
        let frames =
            Frames { frames: self.frames, top: self.top, may_fuse: !self.sink.is_textbook() };
        let Shape { length, rule } = match self.sink.reduce(frames, production) {
            Ok(shape) => shape,
            Err(failed) => {
                return Err(exit(Reason::Failed(failed), Some(Move::Reduce(production))));
            }
        };
        let first = self.top.depth - length;
        if length == 0 {
            self.protect_checkpoint()?;
            self.frames[first] =
                Frame { state: self.top.state, end: self.top.end, start: NO_TOKEN };
            self.go_to(first, rule);
            if self.top.depth >= self.frames.len() {
                return Err(exit(Reason::Full, None));
            }
        } else {
            if self.keeps_spans() && self.frames[first].start == NO_TOKEN {
                self.frames[first].start = first_start(&self.frames[first..self.top.depth]);
            }
            self.go_to(first, rule);
        }
        Ok(())
    }
}

impl<S: Sink<Payload>, Payload> Machine<'_, S, Payload> {
    /// Makes the frame at `index` the top one, for a rule.
    #[inline(always)]
    fn go_to(&mut self, index: usize, rule: RuleId) {
        self.top.depth = index + 1;
        self.top.state = self.tables.goto_before(
            self.frames[index].state,
            rule,
            self.token,
            self.sink.is_textbook(),
        );
        if self.tracks_changes() {
            self.memory.changed_from(self.top.depth);
        }
    }

    #[inline(always)]
    fn shift(
        &mut self,
        mut lexeme: Lexeme,
        state: StateId,
        reader: &mut impl Reader<Payload = Payload>,
    ) -> Result<(), Reason> {
        let Top { depth, end, .. } = self.top;
        if depth >= self.frames.len().saturating_sub(1) {
            return Err(Reason::Full);
        }
        if self.has_only_written_tokens() {
            lexeme.form = Form::Written;
        }
        self.tell_shift(lexeme, reader).map_err(Reason::Failed)?;
        let has_span = lexeme.has_span();
        let start = if has_span { lexeme.start } else { NO_TOKEN };
        self.frames[depth] = Frame { state: self.top.state, end, start };
        self.top = Top { depth: depth + 1, state, end: if has_span { lexeme.end } else { end } };
        if self.manner == Manner::Careful
            && has_span
            && let Some(count) = self.shifted.get_mut(lexeme.token.index())
        {
            *count += 1;
        }
        Ok(())
    }

    /// An empty reduction is about to write a frame. If going back to the checkpoint would need that
    /// frame, now is the time to make sure that there will be no going back.
    #[inline(always)]
    fn protect_checkpoint(&mut self) -> Result<(), Exit> {
        if self.manner == Manner::Hasty
            && self.token != self.tables.unread_token()
            && self.top.depth < self.waiting.checkpoint.depth
        {
            if !self.viable()(self.token) {
                return Err(exit(Reason::Rejected, None));
            }
            self.waiting.checkpoint.depth = 0;
        }
        Ok(())
    }

    /// Tells whether a token can be taken. It has copies, since to lend it the machine would put that
    /// in memory.
    #[inline(always)]
    fn viable(&self) -> impl Fn(TokenId) -> bool + Copy {
        let Self { tables, memory, top, .. } = *self;
        let frames = Frames { frames: self.frames, top, may_fuse: false };
        let tracks_changes = self.tracks_changes();
        #[inline(always)]
        move |token| {
            if !tracks_changes {
                memory.changed_from(0);
            }
            can_take(tables, frames, memory, token)
        }
    }

    #[inline(always)]
    fn tell_shift(
        &mut self,
        lexeme: Lexeme,
        reader: &mut impl Reader<Payload = Payload>,
    ) -> Result<(), Failed> {
        if lexeme.form != Form::Written {
            if lexeme.form == Form::GivenUp {
                self.tell_skips(Lexeme { start: lexeme.end, ..lexeme }, reader)?;
            }
            return self.sink.shift(lexeme, None);
        }
        self.tell_skips(lexeme, reader)?;
        self.sink.shift(lexeme, reader.payload())
    }

    #[inline(always)]
    fn tell_skips(&mut self, before: Lexeme, reader: &mut impl Reader) -> Result<(), Failed> {
        while self.tables.uses(Features::SKIP_ACTIONS)
            && let Some(skipped) = reader.skipped_before(before.start)
        {
            self.sink.skip(skipped)?;
        }
        Ok(())
    }

    // The rest are constants in generated code, which leave out what a grammar has no use for.

    #[inline(always)]
    fn has_only_written_tokens(&self) -> bool {
        self.manner == Manner::Hasty && !self.tables.uses(Features::CONTEXT)
    }

    #[inline(always)]
    fn keeps_spans(&self) -> bool {
        self.manner == Manner::Careful || self.tables.uses(Features::SPANS)
    }

    /// Whether enough trials fail for it to be worth keeping what they have learnt.
    #[inline(always)]
    fn tracks_changes(&self) -> bool {
        self.manner == Manner::Careful || self.tables.uses(Features::SOFT_TOKENS)
    }
}
