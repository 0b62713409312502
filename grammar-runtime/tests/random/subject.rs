//! A core grammar as a parser whose values record what happened.

use grammar_core::lexer::{Candidate, Dfa, Encoding, Pattern};
use grammar_core::pack::{Meaning, PackedLexer, PackedParser};
use grammar_core::{Algorithm, Automaton, Grammar, ProductionId, Table, TokenId};
use grammar_runtime::__private::{
    self as runtime, Actions, Failure, Frames, Lexeme, Shape, Tables,
};
use grammar_runtime::{Error, Recovered, TextParser, TokenParser};
use grammar_testkit::assemble;
use std::{cell::Cell, convert::Infallible, ops::Range, sync::LazyLock};

pub type Outcome = Result<Tree, Error<Infallible>>;

pub fn table(grammar: &Grammar, algorithm: Algorithm) -> Table {
    Table::new(grammar, &Automaton::build(grammar, algorithm).unwrap())
}

/// Whether a production has an action. The dense table skips unit productions that have none.
pub fn runs_code(grammar: &Grammar, production: ProductionId) -> bool {
    grammar.productions[production].symbols.len() != 1 || production.0.is_multiple_of(3)
}

/// Token `2` is the letter `a`, and so on. In the text each takes one byte, so that spans are the
/// same as for an iterator of tokens.
pub fn text(input: &[TokenId]) -> String {
    input.iter().map(|token| char::from(b'a' + token.0 as u8 - 2)).collect()
}

fn letters(count: usize) -> PackedLexer {
    let tokens = || (2..2 + count as u32).map(TokenId);
    let candidate = |token| {
        let pattern = Pattern::literal(text(&[token]), false, Encoding::Utf8).unwrap();
        Candidate { pattern, refusable: false, modes: vec![0] }
    };
    let dfa = Dfa::build(&tokens().map(candidate).collect(), 1).unwrap();
    let meaning = |token| Meaning { token: Some(token), ..Meaning::default() };
    PackedLexer::new(&dfa, &tokens().map(meaning).collect()).unwrap()
}

static LEXERS: LazyLock<Vec<PackedLexer>> = LazyLock::new(|| (0..12).map(letters).collect());

thread_local! {
    /// `Actions::tables` takes no `self`.
    static TABLES: Cell<Option<&'static Tables>> = const { Cell::new(None) };
    static LIVE_TREES: Cell<isize> = const { Cell::new(0) };
}

/// Makes `grammar` the one that this thread's parsers are for.
pub fn load(
    grammar: &Grammar,
    table: &Table,
    dense: bool,
    insertable: impl Fn(TokenId) -> bool,
) -> &'static Tables {
    let mut parser = PackedParser::new(grammar, table, &|id| runs_code(grammar, id)).unwrap();
    parser.dense.retain(|_| dense);
    let flag = |token| if insertable(token) { Tables::INSERTABLE } else { 0 };
    let tables = Box::leak(Box::new(Tables {
        token_flags: grammar.tokens.ids().map(flag).collect::<Vec<_>>().leak(),
        ..assemble(grammar, &parser, &LEXERS[grammar.tokens.len() - 2], &[])
    }));
    TABLES.set(Some(tables));
    tables
}

/// The trees that have been made and not dropped.
pub fn live_trees() -> isize {
    LIVE_TREES.get()
}

/// Every token and every rule has one of these as its value, but for `error`.
#[derive(Debug)]
pub struct Tree {
    /// Numbered as in the tables.
    symbol: usize,
    /// With the position of each, unless it was inserted.
    pub leaves: Vec<(TokenId, Option<usize>)>,
    /// In order, with their spans.
    pub reductions: Vec<(ProductionId, Range<usize>)>,
}

impl Tree {
    fn new(symbol: usize, leaves: Vec<(TokenId, Option<usize>)>) -> Self {
        LIVE_TREES.set(LIVE_TREES.get() + 1);
        Self { symbol, leaves, reductions: Vec::new() }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        LIVE_TREES.set(LIVE_TREES.get() - 1);
    }
}

/// The parser, with the kind of its tokens as the grammar's marker.
pub struct Subject<'a>(pub &'a Grammar);

pub trait Kind {
    fn number(&self) -> usize;
}

impl Kind for () {
    fn number(&self) -> usize {
        unreachable!("text is classified by the lexer")
    }
}

impl Kind for TokenId {
    fn number(&self) -> usize {
        self.index().min(TABLES.get().unwrap().token_names.len())
    }
}

impl<Token: Kind> Actions<'_, Token> for Subject<'_> {
    type Token = Token;
    type Error = Infallible;
    type Stacks = Vec<Tree>;

    fn tables() -> &'static Tables {
        TABLES.get().unwrap()
    }

    fn stacks() -> Vec<Tree> {
        Vec::new()
    }

    fn classify(token: &Token) -> usize {
        token.number()
    }

    fn shift(
        &mut self,
        trees: &mut Vec<Tree>,
        _: &str,
        at: Lexeme,
        _: Token,
    ) -> Result<(), Infallible> {
        trees.push(Tree::new(at.token, vec![(TokenId(at.token as u32), Some(at.start))]));
        Ok(())
    }

    fn insert(&mut self, trees: &mut Vec<Tree>, token: usize) -> Result<(), Infallible> {
        trees.push(Tree::new(token, vec![(TokenId(token as u32), None)]));
        Ok(())
    }

    fn reduce(
        &mut self,
        trees: &mut Vec<Tree>,
        frames: Frames,
        production: usize,
    ) -> Result<Shape, Failure<Infallible>> {
        let id = ProductionId(production as u32);
        let (symbols, rule) = (&self.0.productions[id].symbols, self.0.productions[id].rule);
        let mut tree = Tree::new(self.0.tokens.len() + rule.index(), Vec::new());
        for symbol in symbols.iter().rev() {
            if *symbol == grammar_core::Symbol::Token(TokenId::ERROR) {
                tree.leaves.insert(0, (TokenId::ERROR, None));
            } else {
                let mut child = trees.pop().unwrap();
                tree.leaves.splice(..0, child.leaves.drain(..));
                tree.reductions.splice(..0, child.reductions.drain(..));
            }
        }
        if runs_code(self.0, id) {
            tree.reductions.push((id, frames.span(symbols.len(), 0)));
        }
        trees.push(tree);
        Ok(Shape(symbols.len(), rule.index()))
    }

    fn discard(trees: &mut Vec<Tree>, symbol: usize) {
        if symbol != TokenId::ERROR.index() {
            assert_eq!(trees.pop().unwrap().symbol, symbol);
        }
    }
}

#[allow(clippy::ptr_arg, reason = "the runtime passes `Stacks`")]
fn only(trees: &mut Vec<Tree>) -> Tree {
    assert_eq!(trees.len(), 1);
    trees.remove(0)
}

impl<'a> Subject<'a> {
    /// By every way there is to parse without recovery.
    pub fn parse(&mut self, entry: usize, input: &[TokenId]) -> [Outcome; 4] {
        let fed = self.text_parser(entry, input);
        let mut parser = self.token_parser(entry);
        let refused = input.iter().try_for_each(|&token| parser.feed(token));
        [
            runtime::parse_text::<(), _, _>(self, entry, &text(input), only),
            runtime::parse_tokens::<TokenId, _, _>(self, entry, input.iter().copied(), only),
            runtime::finish_text::<(), _, _>(self, entry, &fed, only, ""),
            refused.and_then(|()| parser.finish()),
        ]
    }

    /// From text and from tokens.
    pub fn recover(&mut self, input: &[TokenId]) -> [Recovered<Tree, Infallible>; 2] {
        [
            runtime::recover_text::<(), _, _>(self, 0, &text(input), only),
            runtime::recover_tokens::<TokenId, _, _>(self, 0, input.iter().copied(), only),
        ]
    }

    pub fn text_parser(&self, entry: usize, input: &[TokenId]) -> TextParser {
        let mut parser = runtime::text_parser(TABLES.get().unwrap(), entry);
        input.chunks(3).for_each(|piece| parser.feed(&text(piece)));
        parser
    }

    pub fn token_parser(&self, entry: usize) -> TokenParser<'a, TokenId, Tree, Infallible> {
        runtime::token_parser::<TokenId, Self, _>(Subject(self.0), entry, only, "")
    }
}

/// The tokens with these names, in ascending order.
pub fn tokens(grammar: &Grammar, names: impl Iterator<Item = &'static str>) -> Vec<TokenId> {
    let named = |name| grammar.tokens.ids().find(|&id| grammar.tokens[id].name == name).unwrap();
    let mut tokens: Vec<_> = names.map(named).collect();
    tokens.sort();
    tokens
}
