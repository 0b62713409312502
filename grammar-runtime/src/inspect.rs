//! The way in for `cargo grammar`: a parse on the tables alone, told move by move.
//!
//! Every function here is generic or `#[inline]`, so a crate that does not call it compiles none of
//! it. No guard of an alternative is asked, so each goes either way.

use crate::driver::{Careful, Halt, Job, Parse};
use crate::error::Error;
use crate::format::{Lexeme, ModeId, PatternId, ProductionId, Shape, Tables, Text, TokenId};
use crate::machine::{Failed, Frames, Order, Reader, Sink};
use crate::source::{Place, Source, TextLexer, TextSource, TokenSource};
use alloc::vec::Vec;
use core::{convert::Infallible, marker::PhantomData, ops::Range};

/// What happens in a parse.
#[derive(Clone, Copy)]
pub enum Event {
    /// The input's next token. After a fault, the rest of the input is read too.
    Read {
        /// It may be an empty token, and the last is the end.
        lexeme: Lexeme,
        /// What else the same text may be, under `#[try]`.
        rival: Option<TokenId>,
    },
    /// Several readings have taken that token. The moves of the one that wins are told later.
    Undecided,
    /// The oldest token that has been read goes on the stack.
    Shift(Lexeme),
    /// Those for a bad token are told too, as far as default reductions lead.
    Reduce(ProductionId),
}

/// Why the input is not accepted.
pub struct Fault {
    /// What `parse_NAME` would give.
    pub error: Error<Infallible>,
    /// A token that would do, and the name of the lexer's mode, which lacks it.
    pub missing_from_mode: Option<(TokenId, &'static str)>,
}

/// Lexes and parses a text.
pub fn text(
    tables: &'static Tables,
    entry: usize,
    text: Text,
    watch: impl FnMut(Event),
) -> Result<(), Fault> {
    parse(tables, entry, TextSource::uncoded(tables, entry, text), watch)
}

/// Parses tokens with their spans, where `None` is an invalid one.
pub fn tokens(
    tables: &'static Tables,
    entry: usize,
    tokens: impl Iterator<Item = (Option<TokenId>, Range<usize>)>,
    watch: impl FnMut(Event),
) -> Result<(), Fault> {
    let items = tokens.map(|(token, span)| (token.ok_or(()), span));
    parse(tables, entry, TokenSource::new(tables, items, |&token: &TokenId| token), watch)
}

/// The patterns that match at `position`, each with its end: best first, down to the first that
/// cannot be refused.
#[inline]
pub fn matches(
    tables: &'static Tables,
    mode: ModeId,
    text: Text,
    position: usize,
) -> Vec<(PatternId, usize)> {
    TextLexer::new(tables).scanner.matches_at(tables, mode, text, position)
}

fn parse<R: Reader + Source>(
    tables: &'static Tables,
    entry: usize,
    mut source: R,
    watch: impl FnMut(Event),
) -> Result<(), Fault> {
    let mut parse = Parse::new(tables, entry, 1);
    let mut watcher = Watcher { tables, watch, payload: PhantomData };
    let job = &mut Careful { source: &mut source, sink: &mut watcher };
    let mut missing_from_mode = None;
    let mut unread: Option<Place>;
    loop {
        let read = match parse.next(job.source) {
            Ok(read) => read,
            Err(rejection) => {
                unread = Some(job.source.place());
                let simulator = parse.stack.simulator();
                let viable = |token| simulator.can_take_next(token);
                missing_from_mode = job.source.missing_from_mode(&rejection.found, &viable);
                _ = parse.report_rejection(job, &rejection);
                if parse.decide(job).is_ok() {
                    parse.stack.grow();
                    job.run(&mut parse.stack, Order::take(rejection.found.lexeme));
                }
                break;
            }
        };
        let rival = read.rival.map(|rival| rival.token);
        (job.sink.watch)(Event::Read { lexeme: read.lexeme, rival });
        unread = (read.lexeme.token != TokenId::END).then_some(read.after);
        match parse.pass(job, &read, false) {
            Ok(Halt::Accepted) | Err(_) => break,
            Ok(_) if parse.stack.readings.is_empty() => {}
            Ok(_) => (job.sink.watch)(Event::Undecided),
        }
    }
    while let Some(place) = unread {
        let read = job.source.read(&place, &|_| false);
        (job.sink.watch)(Event::Read { lexeme: read.lexeme, rival: None });
        unread = (read.lexeme.token != TokenId::END).then_some(read.after);
    }
    match parse.reports.into_iter().next() {
        Some(report) => {
            Err(Fault { error: Error::new(report, &mut Default::default()), missing_from_mode })
        }
        None => Ok(()),
    }
}

struct Watcher<Watch, Payload> {
    tables: &'static Tables,
    watch: Watch,
    payload: PhantomData<Payload>,
}

impl<Watch: FnMut(Event), Payload> Sink<Payload> for Watcher<Watch, Payload> {
    fn tables(&self) -> &'static Tables {
        self.tables
    }

    fn is_textbook(&self) -> bool {
        true
    }

    fn shift(&mut self, lexeme: Lexeme, _: Option<Payload>) -> Result<(), Failed> {
        (self.watch)(Event::Shift(lexeme));
        Ok(())
    }

    fn reduce(&mut self, _: Frames, production: ProductionId) -> Result<Shape, Failed> {
        (self.watch)(Event::Reduce(production));
        Ok(self.tables.shape(production))
    }
}
