//! Runs packed tables on the real runtime, with no macro in between.

use grammar_core::pack::{Lexer, MAX_DENSE_CELLS, Parser, TokenFlags};
use grammar_core::{Algorithm, Automaton, Grammar, ProductionId, Table};
use grammar_format::{Attachments, Lexeme, Shape, Tables};
use grammar_runtime::__private::{Actions, Failure, Frames, parse_text};
use grammar_runtime::{Error, Input};
use std::{cell::Cell, convert::Infallible, marker::PhantomData, ops::Range};

/// What the macro would pack for a grammar with an action on every production. No token has a flag.
pub fn packable<'a>(grammar: &'a Grammar, table: &'a Table, lexer: &'a Lexer<'a>) -> Parser<'a> {
    Parser {
        grammar,
        table,
        is_heard: &|_| true,
        reads_spans: true,
        token_flags: grammar.tokens.iter().map(|_| TokenFlags::default()).collect(),
        max_dense_cells: MAX_DENSE_CELLS,
        lexer: Some(lexer),
        guide: None,
    }
}

/// The runtime's view of `parser`, which is leaked. It adds the tokens' names to `attachments`.
pub fn leak_tables(parser: &Parser, attachments: Attachments) -> &'static Tables {
    let names = parser.grammar.tokens.iter().map(|token| &*token.name.clone().leak());
    let attachments = Attachments { token_names: names.collect::<Vec<_>>().leak(), ..attachments };
    Box::leak(Box::new(Tables::new(parser.pack().unwrap().leak(), attachments)))
}

/// The tables for an LALR grammar and its lexer.
pub fn runtime_tables(
    grammar: &Grammar,
    lexer: &Lexer,
    attachments: Attachments,
) -> &'static Tables {
    let table = Table::new(grammar, &Automaton::build(grammar, Algorithm::Lalr).unwrap());
    leak_tables(&packable(grammar, &table, lexer), attachments)
}

/// Tokens, each with its span.
pub type Shifted = Vec<(usize, Range<usize>)>;

/// Parses `text` from the first entry, and gives the tokens that were shifted.
pub fn run_text<I: Input + ?Sized>(
    tables: &'static Tables,
    text: &I,
) -> (Shifted, Result<(), Error<Infallible>>) {
    TABLES.set(Some(tables));
    let mut recorder = Recorder(Vec::new(), PhantomData);
    let result = parse_text(&mut recorder, 0, text, |()| ());
    (recorder.0, result)
}

thread_local! {
    /// `Actions::tables` takes no `self`.
    static TABLES: Cell<Option<&'static Tables>> = const { Cell::new(None) };
}

struct Recorder<I: ?Sized>(Shifted, PhantomData<I>);

impl<I: Input + ?Sized> Actions<'_, ()> for Recorder<I> {
    type Token = ();
    type Input = I;
    type Error = Infallible;
    type Stacks = ();

    fn tables() -> &'static Tables {
        TABLES.get().unwrap()
    }

    fn stacks() {}

    fn shift(&mut self, (): &mut (), _: &I, lexeme: Lexeme, (): ()) -> Result<(), Infallible> {
        self.0.push((lexeme.token.index(), lexeme.span()));
        Ok(())
    }

    fn reduce(
        &mut self,
        (): &mut (),
        _: &I,
        _: Frames,
        production: ProductionId,
    ) -> Result<Shape, Failure<Infallible>> {
        Ok(Self::tables().shape(production))
    }
}
