//! A source and a sink, with their types erased.

use super::explain::Searches;
use crate::format::{Features, Lexeme, ProductionId, SymbolId, Tables, TokenId};
use crate::machine::{Failed, Frames, Manner, Order, Reader, Reason, Sink, Stack, Stop, run};
use crate::sink::Nobody;
use crate::source::Source;
use core::ops::Range;

/// The machine for one source and one sink. The other methods are those of [`Sink`].
pub(crate) trait Job {
    fn run(&mut self, stack: &mut Stack, order: Order) -> Stop;
    /// Obeys an order on the tables alone.
    fn run_muted(&mut self, stack: &mut Stack, order: Order) -> Stop;
    fn manner(&self) -> Manner;
    fn searches(&self) -> Searches;
    fn source(&mut self) -> &mut dyn Source;

    fn stands_in(&self) -> bool;
    fn needs_no_values(&self) -> bool;
    fn asks_guards(&self) -> bool;
    fn guard(&mut self, frames: Frames, production: ProductionId) -> Result<bool, Failed>;
    /// `lexeme` is the source's next token.
    fn provoke(&mut self, lexeme: Lexeme) -> Result<(), Failed>;
    fn drop_token(&mut self, lexeme: Lexeme);
    fn drop_symbol(&mut self, symbol: SymbolId, span: Range<usize>);
    fn width(&self, symbol: SymbolId) -> usize;
}

/// The one kind of job. `GOES_ON` is whether the parse is to go on after a bad token.
pub(crate) struct Pair<'a, R, S, const GOES_ON: bool> {
    pub(crate) source: &'a mut R,
    pub(crate) sink: &'a mut S,
}

/// A job that can go on after a bad token.
pub(crate) type Careful<'a, R, S> = Pair<'a, R, S, true>;

impl<R: Reader + Source, S: Sink<R::Payload>, const GOES_ON: bool> Job for Pair<'_, R, S, GOES_ON> {
    fn run(&mut self, stack: &mut Stack, order: Order) -> Stop {
        run_apart::<R, S, GOES_ON>(stack, self.source, self.sink, order)
    }

    fn run_muted(&mut self, stack: &mut Stack, order: Order) -> Stop {
        if GOES_ON {
            return run_muted(stack, order);
        }
        // All that is left to do is to see whether the next token is a syntax error.
        let lexeme = Lexeme::unread(stack.tables);
        Stop { reason: Reason::Paused, lexeme, next_move: None, checkpoint: stack.top }
    }

    fn manner(&self) -> Manner {
        manner::<GOES_ON>(self.sink.tables())
    }

    fn searches(&self) -> Searches {
        Searches::of(self.sink.tables())
    }

    fn source(&mut self) -> &mut dyn Source {
        self.source
    }

    fn stands_in(&self) -> bool {
        GOES_ON && self.sink.stands_in()
    }

    fn needs_no_values(&self) -> bool {
        self.sink.needs_no_values()
    }

    fn asks_guards(&self) -> bool {
        self.sink.asks_guards()
    }

    fn guard(&mut self, frames: Frames, production: ProductionId) -> Result<bool, Failed> {
        self.sink.guard(frames, production)
    }

    fn provoke(&mut self, lexeme: Lexeme) -> Result<(), Failed> {
        self.sink.provoke(lexeme, self.source.next_payload())
    }

    fn drop_token(&mut self, lexeme: Lexeme) {
        self.sink.drop_token(lexeme);
    }

    fn drop_symbol(&mut self, symbol: SymbolId, span: Range<usize>) {
        if GOES_ON {
            self.sink.drop_symbol(symbol, span);
        }
    }

    fn width(&self, symbol: SymbolId) -> usize {
        self.sink.width(symbol)
    }
}

/// An empty token or a known mistake is a way to go on after a bad one.
#[inline(always)]
fn manner<const GOES_ON: bool>(tables: &Tables) -> Manner {
    if GOES_ON || tables.lexer.has_empty_tokens() || tables.uses(Features::MISTAKES) {
        Manner::Careful
    } else {
        Manner::Hasty
    }
}

/// As arguments of a function of their own, the three are known not to overlap.
#[inline(never)]
fn run_apart<R: Reader, S: Sink<R::Payload>, const GOES_ON: bool>(
    stack: &mut Stack,
    reader: &mut R,
    sink: &mut S,
    order: Order,
) -> Stop {
    let manner = manner::<GOES_ON>(sink.tables());
    run(stack, reader, sink, manner, order)
}

fn run_muted(stack: &mut Stack, order: Order) -> Stop {
    let mut nobody = Nobody(stack.tables);
    run(stack, &mut NoTokens, &mut nobody, Manner::Careful, order)
}

struct NoTokens;

impl Reader for NoTokens {
    type Payload = ();

    const HEARS_ACTIONS: bool = false;

    fn is_ready(&self, _: &Tables, _: usize) -> bool {
        false
    }

    fn next(&mut self, _: &Tables, _: usize, _: impl Fn(TokenId) -> bool) -> Option<Lexeme> {
        None
    }

    fn payload(&mut self) -> Option<()> {
        None
    }
}
