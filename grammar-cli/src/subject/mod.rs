//! A grammar that has passed the front end, as the commands see it.

mod ebnf;
mod lexer;
mod names;
mod summary;
mod top_down;

use grammar_core::{
    Automaton, Grammar, IdVec, Item, Move, ProductionId, StateId, Symbol, Table, TokenId,
};

pub(crate) use ebnf::{Ebnf, Term, WrittenRule};
pub(crate) use lexer::{Lexer, Made, PatternRole};
pub(crate) use names::{TokenNames, unquoted};
pub(crate) use summary::Summary;
pub(crate) use top_down::TopDown;

/// A grammar with its automaton. It may have conflicts.
pub(crate) struct Subject {
    /// The type in the header, or a Yacc file's name.
    pub(crate) name: String,
    pub(crate) ebnf: Ebnf,
    pub(crate) grammar: Grammar,
    pub(crate) automaton: Automaton,
    pub(crate) table: Table,
    /// Whether each production can be part of an input with no known mistake, which is a match of
    /// an `#[error]` alternative.
    pub(crate) is_valid: IdVec<ProductionId, bool>,
    /// The message of each production's `#[error]`.
    pub(crate) mistakes: IdVec<ProductionId, Option<String>>,
    /// `None` if the tokens come from another lexer.
    pub(crate) lexer: Option<Lexer>,
    pub(crate) token_names: TokenNames,
    pub(crate) max_depth: usize,
}

impl Subject {
    pub(crate) fn reads_bytes(&self) -> bool {
        self.lexer.as_ref().is_some_and(|lexer| lexer.reads_bytes)
    }

    /// Whether guards decide its forks. If not, `#[try]` does: no grammar has both.
    pub(crate) fn has_guards(&self) -> bool {
        self.grammar.productions.iter().any(|production| production.guarded)
    }

    /// Whether only an input with a known mistake needs this move.
    pub(crate) fn is_detour(&self, state: StateId, made: Move) -> bool {
        let is_valid = |state: StateId| {
            self.automaton.states[state].kernel.iter().any(|item| self.is_valid[item.production])
        };
        match made {
            Move::Shift(target) => is_valid(state) && !is_valid(target),
            Move::Reduce(production) => !self.is_valid[production],
            Move::Accept | Move::Error => false,
        }
    }

    /// What the token is, if the lexer makes it with no pattern.
    pub(crate) fn made(&self, token: TokenId) -> Option<Made> {
        self.lexer.as_ref()?.made[token]
    }

    pub(crate) fn tokens_made_as(&self, kind: Made) -> Vec<TokenId> {
        self.grammar.tokens.ids().filter(|&token| self.made(token) == Some(kind)).collect()
    }

    /// Some input, with escapes such as `\xff` if it stands for bytes.
    pub(crate) fn escaped(&self, text: &str) -> String {
        let escaped = |c: char| match self.reads_bytes() && !c.is_ascii() {
            true => format!("\\x{:02x}", c as u32),
            false => c.to_string(),
        };
        text.chars().map(escaped).collect()
    }
}

/// `expr → expr "+" term`.
pub(crate) fn production_text(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    format!(
        "{} → {}",
        grammar.rules[production.rule].name,
        symbols_text(grammar, &production.symbols)
    )
}

/// The names, or `ε` if there are none.
pub(crate) fn symbols_text(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let names: Vec<_> = symbols.iter().map(|&symbol| symbol_name(grammar, symbol)).collect();
    if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
}

/// What an item's right-hand side shows.
pub(crate) enum ItemPart {
    Symbol(Symbol),
    Dot,
    /// Symbols far from the dot. To show all would take the square of a production's length.
    Omitted,
}

pub(crate) fn item_parts(grammar: &Grammar, item: Item) -> impl Iterator<Item = ItemPart> {
    const REACH: usize = 24;
    let (read, rest) = grammar.productions[item.production].symbols.split_at(item.dot as usize);
    let (far_left, left) = read.split_at(read.len().saturating_sub(REACH));
    let (right, far_right) = rest.split_at(rest.len().min(REACH));
    let omitted = |far: &[Symbol]| far.first().map(|_| ItemPart::Omitted);
    let [left, right] = [left, right].map(|near| near.iter().copied().map(ItemPart::Symbol));
    omitted(far_left)
        .into_iter()
        .chain(left)
        .chain([ItemPart::Dot])
        .chain(right)
        .chain(omitted(far_right))
}

/// One word, for lists and tables: the end of the input is `$`, as in textbooks.
pub(crate) fn symbol_name(grammar: &Grammar, symbol: Symbol) -> &str {
    if symbol == Symbol::Token(TokenId::END) { "$" } else { grammar.name(symbol) }
}

/// Whether a token's name already shows its text, as `"+"` does and `NUM` does not.
pub(crate) fn shows_text(name: &str, text: &str) -> bool {
    name == text || name.starts_with(['"', '\''])
}

pub(crate) fn token_name(grammar: &Grammar, token: TokenId) -> &str {
    symbol_name(grammar, Symbol::Token(token))
}
