//! `report`: sets, tables, states and conflicts.
//!
//! The sections are built once, as a [`document::Document`], which `text` and `html` lay out.

mod conflicts;
mod document;
mod dot;
mod html;
mod railroad;
mod rules;
mod states;
mod text;

use std::collections::HashMap;
use std::io::{self, Write};

use grammar_core::{Grammar, Item, ProductionId, Symbol, TokenId, TokenSet};

use crate::subject::{ItemPart, Subject, Summary, TopDown, item_parts, symbol_name, token_name};
pub(crate) use conflicts::Explanation;
use document::{Anchor, Block, Card, Document, Line, Section, Style};

/// A set that takes more characters than this is written once, and named wherever it occurs.
const MAX_INLINE_SET: usize = 80;
/// A table with more rows than this is not drawn as a grid.
const MAX_GRID_ROWS: usize = 300;
/// Nor is one with more columns than this.
const MAX_GRID_COLUMNS: usize = 80;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Format {
    /// Plain text
    Text,
    /// One self-contained page, with railroad diagrams and search
    Html,
    /// The automaton, for Graphviz
    Dot,
}

pub(crate) fn write(
    subject: &Subject,
    format: Format,
    explanations: Vec<Explanation>,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => text::write(&build(subject, explanations), out),
        Format::Html => html::write(&build(subject, explanations), subject, out),
        Format::Dot => dot::write(subject, out),
    }
}

fn build(subject: &Subject, explanations: Vec<Explanation>) -> Document {
    let top_down = TopDown::new(subject);
    let rule_anchors = subject.ebnf.rules.iter().enumerate();
    let mut builder = Builder {
        subject,
        top_down: &top_down,
        rule_anchors: rule_anchors.map(|(index, rule)| (rule.name.as_str(), index)).collect(),
        set_numbers: HashMap::new(),
        named_sets: Vec::new(),
    };
    let mut sections = vec![
        builder.conflicts(explanations),
        builder.marked_conflicts(),
        builder.rules(),
        builder.ll1(),
        builder.precedence(),
        builder.action_table(),
        builder.states(),
    ];
    sections.push(Section::new("Token sets", Vec::new(), builder.named_sets));
    sections.retain(|section| !section.intro.is_empty() || !section.cards.is_empty());
    let summary = Summary::new(subject, &top_down).to_string();
    Document { title: subject.name.clone(), summary, sections }
}

struct Builder<'a> {
    subject: &'a Subject,
    top_down: &'a TopDown,
    /// The position of each written rule.
    rule_anchors: HashMap<&'a str, usize>,
    set_numbers: HashMap<Vec<TokenId>, usize>,
    named_sets: Vec<Card>,
}

impl Builder<'_> {
    /// `grammar` is the subject's or the top-down one, whose rules are numbered differently.
    fn symbol(&self, grammar: &Grammar, symbol: Symbol) -> Line {
        let name = symbol_name(grammar, symbol);
        match (symbol, self.rule_anchors.get(name)) {
            (Symbol::Token(_), _) => Line::styled(name, Style::Token),
            (Symbol::Rule(_), Some(&rule)) => Line::styled(name, Style::Link(Anchor::Rule(rule))),
            (Symbol::Rule(_), None) => name.into(),
        }
    }

    fn token(&self, token: TokenId) -> Line {
        self.symbol(&self.subject.grammar, Symbol::Token(token))
    }

    fn production(&self, grammar: &Grammar, id: ProductionId) -> Line {
        let production = &grammar.productions[id];
        let symbols =
            Line::join(production.symbols.iter().map(|&it| self.symbol(grammar, it)), " ");
        let symbols = if production.symbols.is_empty() { "ε".into() } else { symbols };
        self.symbol(grammar, Symbol::Rule(production.rule)) + " → " + symbols
    }

    fn item(&self, item: Item) -> Line {
        let grammar = &self.subject.grammar;
        let parts = item_parts(grammar, item).map(|part| match part {
            ItemPart::Symbol(symbol) => self.symbol(grammar, symbol),
            ItemPart::Dot => Line::styled("•", Style::Alert),
            ItemPart::Omitted => Line::quiet("…"),
        });
        let rule = Symbol::Rule(grammar.productions[item.production].rule);
        self.symbol(grammar, rule) + " → " + Line::join(parts, " ")
    }

    fn tokens(&mut self, set: &TokenSet) -> Line {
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
