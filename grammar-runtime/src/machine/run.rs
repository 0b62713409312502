//! The loop that parses: read a token, step, shift.

use super::frames::{Frame, Frames, NO_TOKEN, Top, first_start};
use super::glance::can_take;
use super::step::{Reducer, step};
use super::{Failed, Memory, Reader, Sink, Stack};
use crate::format::{Features, ForkId, Form, Lexeme, Move, ProductionId, Shape, Tables, TokenId};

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
    let mut machine = Machine {
        tables,
        manner,
        frames: &mut stack.frames,
        top: stack.top,
        memory: &stack.memory,
        lexeme: order.lexeme.unwrap_or(unread),
        checkpoint: Top { depth: 0, ..stack.top },
        sink,
        payload: core::marker::PhantomData,
    };
    // An eager reduction needs no glance, so being careful is cheaper with them out of the way.
    let is_eager = R::HEARS_ACTIONS || manner == Manner::Careful && !machine.sink.is_textbook();
    let reads_on = order.reads_on && reader.is_ready();

    let mut next = match order.first_move {
        Some(first) => first,
        None if order.lexeme.is_some() || is_eager => machine.next_move(),
        None => Move::Error,
    };
    let (reason, next_move) = loop {
        match step(&mut machine, next) {
            Ok(shift @ Move::Shift(state)) => {
                let Top { depth, end, .. } = machine.top;
                if depth + 1 >= machine.frames.len() {
                    break (Reason::Full, Some(shift));
                }
                if let Err(failed) = machine.tell_shift(reader) {
                    break (Reason::Failed(failed), Some(shift));
                }
                let lexeme = machine.lexeme;
                let has_span = lexeme.has_span() || machine.has_only_written_tokens();
                let start = if has_span { lexeme.start } else { NO_TOKEN };
                machine.frames[depth] = Frame { state: machine.top.state, end, start };
                machine.top =
                    Top { depth: depth + 1, state, end: if has_span { lexeme.end } else { end } };
                if manner == Manner::Careful
                    && has_span
                    && let Some(count) = stack.shifted.get_mut(lexeme.token.index())
                {
                    *count += 1;
                }
                if is_eager {
                    machine.lexeme.token = unread.token;
                    machine.checkpoint.depth = 0;
                    next = machine.next_move();
                    if matches!(next, Move::Reduce(_)) {
                        continue;
                    }
                }
            }
            Ok(Move::Error) if machine.lexeme.token == unread.token => {}
            Ok(Move::Accept) => match machine.tell_skips(reader) {
                Ok(()) => break (Reason::Accepted, None),
                Err(failed) => break (Reason::Failed(failed), Some(Move::Accept)),
            },
            Ok(Move::Fork(fork)) => break (Reason::Forked(fork), None),
            Ok(_) => break (Reason::Rejected, None),
            Err(refusal) => break refusal,
        }

        let viable = machine.viable();
        let Some(lexeme) = (if reads_on { reader.next(tables, viable) } else { None }) else {
            break (Reason::Paused, None);
        };
        machine.lexeme = lexeme;
        machine.checkpoint = machine.top;
        next = machine.next_move();
        if manner == Manner::Careful
            && !matches!(next, Move::Shift(_))
            && !machine.viable()(lexeme.token)
        {
            break (Reason::Rejected, None);
        }
    };

    if !machine.tracks_changes() {
        machine.memory.changed_from(0);
    }
    stack.top = machine.top;
    let checkpoint = Top { end: machine.top.end, ..machine.checkpoint };
    Stop { reason, lexeme: machine.lexeme, next_move, checkpoint }
}

/// The stack while it runs. It is a local, so that its fields are registers.
struct Machine<'a, S, Payload> {
    tables: &'static Tables,
    manner: Manner,
    frames: &'a mut [Frame],
    top: Top,
    memory: &'a Memory,
    lexeme: Lexeme,
    /// The top when `lexeme` was read. Once that is known to be good, the depth is 0.
    checkpoint: Top,
    sink: &'a mut S,
    payload: core::marker::PhantomData<Payload>,
}

impl<S: Sink<Payload>, Payload> Reducer for Machine<'_, S, Payload> {
    /// With the move to make when the machine is started again.
    type Refusal = (Reason, Option<Move>);

    #[inline(always)]
    fn next_move(&self) -> Move {
        let cell =
            self.tables.move_cell(self.top.state, self.lexeme.token, self.sink.is_textbook());
        self.tables.move_cells.decode(cell)
    }

    #[inline(always)]
    fn reduce(&mut self, production: ProductionId) -> Result<(), Self::Refusal> {
        let frames = Frames { frames: self.frames, top: self.top };
        let Shape { length, rule } = match self.sink.reduce(frames, production) {
            Ok(shape) => shape,
            Err(failed) => return Err((Reason::Failed(failed), Some(Move::Reduce(production)))),
        };
        let first = self.top.depth - length;
        let below = if length == 0 {
            self.protect_checkpoint()?;
            self.frames[first] =
                Frame { state: self.top.state, end: self.top.end, start: NO_TOKEN };
            self.top.state
        } else {
            if self.keeps_spans() && self.frames[first].start == NO_TOKEN {
                self.frames[first].start = first_start(&self.frames[first..self.top.depth]);
            }
            self.frames[first].state
        };
        self.top.depth = first + 1;
        self.top.state = match rule {
            Shape::FIRST_SYMBOL => self.frames[first + 1].state,
            _ => self.tables.quick_goto(below, rule, self.sink.is_textbook()),
        };
        if self.tracks_changes() {
            self.memory.changed_from(self.top.depth);
        }
        if length == 0 && self.top.depth >= self.frames.len() {
            return Err((Reason::Full, None));
        }
        Ok(())
    }
}

impl<S: Sink<Payload>, Payload> Machine<'_, S, Payload> {
    /// An empty reduction is about to write a frame. If going back to the checkpoint would need that
    /// frame, now is the time to make sure that there will be no going back.
    #[inline(always)]
    fn protect_checkpoint(&mut self) -> Result<(), (Reason, Option<Move>)> {
        if self.manner == Manner::Hasty && self.top.depth < self.checkpoint.depth {
            if !self.viable()(self.lexeme.token) {
                return Err((Reason::Rejected, None));
            }
            self.checkpoint.depth = 0;
        }
        Ok(())
    }

    /// Tells whether a token can be taken. It has copies, since to lend it the machine would put that
    /// in memory.
    #[inline(always)]
    fn viable(&self) -> impl Fn(TokenId) -> bool + Copy {
        let Self { tables, memory, top, .. } = *self;
        let frames = Frames { frames: self.frames, top };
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
    fn tell_shift(&mut self, reader: &mut impl Reader<Payload = Payload>) -> Result<(), Failed> {
        if self.has_only_written_tokens() {
            self.lexeme.form = Form::Written;
        }
        if self.lexeme.form != Form::Written {
            return self.sink.shift(self.lexeme, None);
        }
        self.tell_skips(reader)?;
        self.sink.shift(self.lexeme, reader.payload())
    }

    #[inline(always)]
    fn tell_skips(&mut self, reader: &mut impl Reader) -> Result<(), Failed> {
        while self.tables.uses(Features::SKIP_ACTIONS)
            && let Some(skipped) = reader.skipped_before(self.lexeme.start)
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
