//! A core grammar as a parser whose values record what happened.

use grammar_core::lexer::{Candidate, Dfa, Encoding, Pattern};
use grammar_core::pack::{Lexer, MAX_DENSE_CELLS, Meaning, Parser, TokenFlags};
use grammar_core::{Algorithm, Automaton, Grammar, ProductionId, Symbol, Table, TokenId};
use grammar_runtime::__private::{
    self as runtime, Actions, Attachments, Failure, Frames, Lexeme, Shape, Tables,
};
use grammar_runtime::{Error, Recovered, TextParser, TokenParser};
use grammar_testkit::{Rng, leak_tables, packable};
use std::{
    cell::{Cell, RefCell},
    convert::Infallible,
    ops::Range,
    sync::LazyLock,
};

pub type Outcome = Result<Tree, Error<Infallible>>;

pub fn table(grammar: &Grammar, algorithm: Algorithm) -> Table {
    Table::new(grammar, &Automaton::build(grammar, algorithm).unwrap())
}

/// Whether a production has an action. The dense table skips unit productions that have none.
pub fn runs_code(grammar: &Grammar, production: ProductionId) -> bool {
    let symbols = &grammar.productions[production].symbols;
    // `error` has no tree to pass on.
    symbols.len() != 1
        || symbols[0] == Symbol::Token(TokenId::ERROR)
        || production.0.is_multiple_of(3)
}

/// Token `2` is the letter `a`, and so on. In the text each takes one byte, so that spans are the
/// same as for an iterator of tokens.
pub fn text(input: &[TokenId]) -> String {
    input.iter().map(|token| char::from(b'a' + token.0 as u8 - 2)).collect()
}

fn letters(count: usize) -> Dfa {
    let tokens = (2..2 + count as u32).map(TokenId);
    let candidate = |token| {
        let pattern = Pattern::literal(text(&[token]), false, Encoding::Utf8).unwrap();
        Candidate { pattern, refusable: false, modes: vec![0] }
    };
    Dfa::build(&tokens.map(candidate).collect(), 1).unwrap()
}

static LEXERS: LazyLock<Vec<Dfa>> = LazyLock::new(|| (0..12).map(letters).collect());

thread_local! {
    /// `Actions::tables` takes no `self`.
    static TABLES: Cell<Option<&'static Tables>> = const { Cell::new(None) };
    /// Each rule, numbered as in the tables, with a symbol that it may be a new name for.
    static RENAMINGS: RefCell<Vec<[usize; 2]>> = const { RefCell::new(Vec::new()) };
    static QUESTIONS: RefCell<Vec<Question>> = const { RefCell::new(Vec::new()) };
    static LIVE_TREES: Cell<isize> = const { Cell::new(0) };
}

/// Makes `grammar` the one that this thread's parsers are for.
pub fn load(
    grammar: &Grammar,
    table: &Table,
    dense: bool,
    insertable: impl Fn(TokenId) -> bool,
) -> &'static Tables {
    let meaning = |token| Meaning { token: Some(token), ..Meaning::default() };
    let meanings = grammar.tokens.ids().skip(2).map(meaning).collect();
    let lexer = Lexer::new(&LEXERS[grammar.tokens.len() - 2], meanings);
    let flags = |token| TokenFlags::default().with(TokenFlags::INSERTABLE, insertable(token));
    let parser = Parser {
        is_heard: &|id| runs_code(grammar, id),
        token_flags: grammar.tokens.ids().map(flags).collect(),
        max_dense_cells: if dense { MAX_DENSE_CELLS } else { 0 },
        ..packable(grammar, table, &lexer)
    };
    let guarded = grammar.productions.with_ids().filter(|(_, production)| production.guarded);
    let guarded = guarded.map(|(id, _)| (id, "rule")).collect::<Vec<_>>().leak();
    // Random guards can reduce an empty rule until the stack is full, and each question walks down it.
    let max_depth = if guarded.is_empty() { 10_000 } else { 200 };
    let tables = leak_tables(&parser, Attachments { max_depth, guarded, ..Attachments::NONE });
    TABLES.set(Some(tables));
    let number = |symbol| match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Rule(rule) => grammar.tokens.len() + rule.index(),
    };
    let renamings = grammar.productions.with_ids().filter(|&(id, _)| !runs_code(grammar, id));
    RENAMINGS
        .set(renamings.map(|(_, it)| [Symbol::Rule(it.rule), it.symbols[0]].map(number)).collect());
    tables
}

/// Whether `symbol` is `inner`, or comes from it by reductions that the dense table skips.
fn stands_for(symbol: usize, inner: usize) -> bool {
    let renames = |&[rule, from]: &[usize; 2]| rule == symbol && stands_for(from, inner);
    symbol == inner || RENAMINGS.with_borrow(|renamings| renamings.iter().any(renames))
}

/// A guard that is asked, and what it can see.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub production: ProductionId,
    pub span: Range<usize>,
    pub earlier_actions: usize,
}

impl Question {
    /// Random, but the same for the same question.
    pub fn answer(&self) -> bool {
        let parts = [self.production.index(), self.span.start, self.span.end, self.earlier_actions];
        Rng::new(parts.iter().fold(0, |seed, &part| seed << 16 | part as u64)).percent(70)
    }
}

/// Those that have been asked since the last call.
pub fn take_questions() -> Vec<Question> {
    QUESTIONS.take()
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
    fn token(&self) -> TokenId;
}

impl Kind for () {
    fn token(&self) -> TokenId {
        unreachable!("text is classified by the lexer")
    }
}

impl Kind for TokenId {
    fn token(&self) -> TokenId {
        TABLES.get().unwrap().invalid_token().min(*self)
    }
}

impl<Token: Kind> Actions<'_, Token> for Subject<'_> {
    type Token = Token;
    type Input = str;
    type Error = Infallible;
    type Stacks = Vec<Tree>;

    fn tables() -> &'static Tables {
        TABLES.get().unwrap()
    }

    fn stacks() -> Vec<Tree> {
        Vec::new()
    }

    fn classify(token: &Token) -> TokenId {
        token.token()
    }

    fn shift(
        &mut self,
        trees: &mut Vec<Tree>,
        _: &str,
        at: Lexeme,
        _: Token,
    ) -> Result<(), Infallible> {
        trees.push(Tree::new(at.token.index(), vec![(at.token, Some(at.start))]));
        Ok(())
    }

    fn insert(&mut self, trees: &mut Vec<Tree>, token: TokenId) -> Result<(), Infallible> {
        trees.push(Tree::new(token.index(), vec![(token, None)]));
        Ok(())
    }

    fn reduce(
        &mut self,
        trees: &mut Vec<Tree>,
        _: &str,
        frames: Frames,
        id: ProductionId,
    ) -> Result<Shape, Failure<Infallible>> {
        let (symbols, rule) = (&self.0.productions[id].symbols, self.0.productions[id].rule);
        let mut tree = Tree::new(self.0.tokens.len() + rule.index(), Vec::new());
        for symbol in symbols.iter().rev() {
            if *symbol == Symbol::Token(TokenId::ERROR) {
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
        Ok(Shape { length: symbols.len(), rule })
    }

    fn guard(
        &mut self,
        trees: &mut Vec<Tree>,
        _: &str,
        frames: Frames,
        production: ProductionId,
    ) -> Result<bool, Failure<Infallible>> {
        // As in generated code, the unguarded move of a fork is always allowed.
        if !self.0.productions[production].guarded {
            return Ok(true);
        }
        let question = Question {
            production,
            span: frames.span(self.0.productions[production].symbols.len(), 0),
            earlier_actions: trees.iter().map(|tree| tree.reductions.len()).sum(),
        };
        QUESTIONS.with_borrow_mut(|questions| questions.push(question.clone()));
        Ok(question.answer())
    }

    fn discard(trees: &mut Vec<Tree>, symbol: usize) {
        if symbol != TokenId::ERROR.index() {
            assert!(stands_for(symbol, trees.pop().unwrap().symbol));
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
        [
            runtime::parse_text::<(), _, _>(self, entry, &text(input), only),
            runtime::parse_tokens::<TokenId, _, _>(self, entry, input.iter().copied(), only),
            runtime::finish_text::<(), _, _>(self, entry, &fed, only, ""),
            input.iter().try_for_each(|&token| parser.feed(token)).and_then(|()| parser.finish()),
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
        let mut parser = runtime::text_parser::<(), Self>(entry);
        for piece in input.chunks(3) {
            parser.status();
            parser.feed(&text(piece));
        }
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
