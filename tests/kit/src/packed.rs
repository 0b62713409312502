//! Runs packed tables on the real runtime, with no macro in between.

use grammar_core::pack::{PackedLexer, PackedParser};
use grammar_core::{Algorithm, Automaton, Grammar, Table};
use grammar_runtime::__private::{
    Actions, Cells, Failure, Frames, Lexeme, LexerTables, NarrowLexer, ScanFn, Shape, Tables,
    parse_text,
};
use grammar_runtime::Error;
use std::{cell::Cell, convert::Infallible, ops::Range};

/// The tables that the macro would write for an LALR grammar and its lexer. They are leaked.
pub fn runtime_tables(
    grammar: &Grammar,
    lexer: &PackedLexer,
    scan_functions: &'static [ScanFn],
) -> &'static Tables {
    let automaton = Automaton::build(grammar, Algorithm::Lalr).unwrap();
    let parser = PackedParser::new(grammar, &Table::new(grammar, &automaton), &|_| true).unwrap();
    Box::leak(Box::new(assemble(grammar, &parser, lexer, scan_functions)))
}

/// The runtime's view of packed arrays, which are leaked. No token has a flag.
pub fn assemble(
    grammar: &Grammar,
    parser: &PackedParser,
    lexer: &PackedLexer,
    scan_functions: &'static [ScanFn],
) -> Tables {
    let names: Vec<&str> = grammar.tokens.iter().map(|token| &*token.name.clone().leak()).collect();
    Tables {
        state_count: parser.state_count,

        max_depth: 10_000,
        reads_text: true,
        reads_spans: true,
        rows: cells(&parser.rows),
        entries: cells(&parser.entries),
        dense: cells(&parser.dense),
        shapes: cells(&parser.shapes),
        symbols: cells(&parser.symbols),
        token_flags: vec![0; names.len()].leak(),
        token_names: names.leak(),
        lexer: LexerTables {
            state_count: lexer.state_count,
            trap: lexer.trap,
            classes: Box::leak(Box::new(lexer.classes)),
            edges: cells(&lexer.edges),
            starts: cells(&lexer.starts),
            plain_tokens: cells(&lexer.plain_tokens),
            accepts: cells(&lexer.accepts),
            candidates: cells(&lexer.candidates),
            patterns: cells(&lexer.patterns),
            runs: lexer.runs.clone().leak(),
            narrow: lexer.narrow.clone().map(|columns| {
                &*Box::leak(Box::new(NarrowLexer::new(&lexer.classes, columns.leak())))
            }),
            scan_functions,
        },
    }
}

fn cells(values: &[u16]) -> Cells {
    Cells::new(values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>().leak())
}

/// Tokens, each with its span.
pub type Shifted = Vec<(usize, Range<usize>)>;

/// Parses `text` from the first entry, and gives the tokens that were shifted.
pub fn run_text(tables: &'static Tables, text: &str) -> (Shifted, Result<(), Error<Infallible>>) {
    TABLES.set(Some(tables));
    let mut recorder = Recorder(Vec::new());
    let result = parse_text(&mut recorder, 0, text, |()| ());
    (recorder.0, result)
}

thread_local! {
    /// `Actions::tables` takes no `self`.
    static TABLES: Cell<Option<&'static Tables>> = const { Cell::new(None) };
}

struct Recorder(Shifted);

impl Actions<'_, ()> for Recorder {
    type Token = ();
    type Error = Infallible;
    type Stacks = ();

    fn tables() -> &'static Tables {
        TABLES.get().unwrap()
    }

    fn stacks() {}

    fn shift(&mut self, (): &mut (), _: &str, lexeme: Lexeme, (): ()) -> Result<(), Infallible> {
        self.0.push((lexeme.token, lexeme.span()));
        Ok(())
    }

    fn reduce(
        &mut self,
        (): &mut (),
        _: Frames,
        production: usize,
    ) -> Result<Shape, Failure<Infallible>> {
        Ok(Self::tables().shape(production))
    }
}
