//! What the sections share: symbols, productions and sets of tokens as lines, with their links.

use std::collections::HashMap;

use grammar_core::{Grammar, Item, ProductionId, Symbol, TokenId, TokenSet};

use super::document::{Anchor, Block, Card, Line, Style};
use crate::subject::{ItemPart, Subject, TopDown, WrittenId, item_parts, symbol_name, token_name};

/// A set that takes more characters than this is written once, and named wherever it occurs.
const MAX_INLINE_SET: usize = 80;
/// A table with more rows than this is not drawn as a grid.
pub(super) const MAX_GRID_ROWS: usize = 300;
/// Nor is one with more columns than this.
pub(super) const MAX_GRID_COLUMNS: usize = 80;

pub(super) struct Builder<'a> {
    pub(super) subject: &'a Subject,
    pub(super) top_down: &'a TopDown,
    written_rules: HashMap<&'a str, WrittenId>,
    set_numbers: HashMap<Vec<TokenId>, usize>,
    pub(super) named_sets: Vec<Card>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(subject: &'a Subject, top_down: &'a TopDown) -> Self {
        let rules = subject.ebnf.rules.with_ids();
        Self {
            subject,
            top_down,
            written_rules: rules.map(|(id, rule)| (rule.name.as_str(), id)).collect(),
            set_numbers: HashMap::new(),
            named_sets: Vec::new(),
        }
    }

    /// `grammar` is the subject's or the top-down one, whose rules are numbered differently.
    pub(super) fn symbol(&self, grammar: &Grammar, symbol: Symbol) -> Line {
        let name = symbol_name(grammar, symbol);
        match (symbol, self.written_rules.get(name)) {
            (Symbol::Token(_), _) => Line::styled(name, Style::Token),
            (Symbol::Rule(_), Some(&rule)) => Line::styled(name, Style::Link(Anchor::Rule(rule))),
            (Symbol::Rule(_), None) => name.into(),
        }
    }

    pub(super) fn token(&self, token: TokenId) -> Line {
        self.symbol(&self.subject.grammar, Symbol::Token(token))
    }

    pub(super) fn production(&self, grammar: &Grammar, id: ProductionId) -> Line {
        let production = &grammar.productions[id];
        let symbols =
            Line::join(production.symbols.iter().map(|&it| self.symbol(grammar, it)), " ");
        let symbols = if production.symbols.is_empty() { "ε".into() } else { symbols };
        self.symbol(grammar, Symbol::Rule(production.rule)) + " → " + symbols
    }

    pub(super) fn item(&self, item: Item) -> Line {
        let grammar = &self.subject.grammar;
        let parts = item_parts(grammar, item).map(|part| match part {
            ItemPart::Symbol(symbol) => self.symbol(grammar, symbol),
            ItemPart::Dot => Line::styled("•", Style::Alert),
            ItemPart::Omitted => Line::quiet("…"),
        });
        let rule = Symbol::Rule(grammar.productions[item.production].rule);
        self.symbol(grammar, rule) + " → " + Line::join(parts, " ")
    }

    pub(super) fn tokens(&mut self, set: &TokenSet) -> Line {
        let grammar = &self.subject.grammar;
        let spelled = || {
            let names: Vec<_> = set.iter().map(|token| token_name(grammar, token)).collect();
            Line::styled(names.join(" "), Style::Token)
        };
        let length = || set.iter().map(|token| token_name(grammar, token).len() + 1).sum::<usize>();
        if set.len() <= 2 || set.len() <= MAX_INLINE_SET / 2 && length() <= MAX_INLINE_SET {
            return spelled();
        }
        let number = *self.set_numbers.entry(set.iter().collect()).or_insert_with(|| {
            let number = self.named_sets.len() + 1;
            let blocks = vec![Block::Words(spelled())];
            self.named_sets.push(Card::new(Anchor::Set(number), format!("Set {number}"), blocks));
            number
        });
        let name = format!("set {number} ({} tokens)", set.len());
        Line::styled(name, Style::Link(Anchor::Set(number)))
    }
}

/// Productions are shown counted from 1.
pub(super) fn number(production: ProductionId) -> String {
    (production.0 + 1).to_string()
}
