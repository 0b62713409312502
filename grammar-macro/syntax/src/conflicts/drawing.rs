//! Example inputs on one line, with brackets around the phrases that matter.
//!
//! The two parses of an ambiguous input show only where they differ:
//!
//! ```text
//! e[ e "+" e • ] "*" e
//! e "+" e[ e • "*" e ]
//! ```

use super::notation::Notation;
use grammar_core::explain::{Parse, Tree};
use grammar_core::{Grammar, RuleId, Symbol};
use std::ops::Range;

/// The most symbols that are shown before the first bracket.
const MAX_LEAD: usize = 10;

/// The length of an input past which helper rules are no longer spelled out.
const MAX_SPELLED: usize = 200;

/// A node of a parse tree.
#[derive(Clone)]
struct Node {
    rule: RuleId,
    /// Its symbols among those of the input.
    symbols: Range<usize>,
    /// Its words, of which the dot is one.
    words: Range<usize>,
    is_helper: bool,
}

/// A parse as a row of words and the stretches that its nodes cover.
pub(super) struct Drawing<'a> {
    grammar: &'a Grammar,
    notation: &'a dyn Notation,
    words: Vec<&'a str>,
    dot: Option<usize>,
    /// Inner ones come before outer ones.
    nodes: Vec<Node>,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(grammar: &'a Grammar, notation: &'a dyn Notation, parse: &Parse) -> Self {
        let mut drawing =
            Self { grammar, notation, words: Vec::new(), dot: None, nodes: Vec::new() };
        drawing.add(&parse.tree);
        // The root is the augmented production.
        drawing.nodes.pop();
        drawing
    }

    fn symbol_count(&self) -> usize {
        self.words.len() - usize::from(self.dot.is_some())
    }

    fn add(&mut self, tree: &Tree) {
        match tree {
            Tree::Leaf(symbol) => self.add_symbol(*symbol, &mut Vec::new()),
            Tree::Dot => {
                self.dot = Some(self.words.len());
                self.words.push("•");
            }
            Tree::Node(production, children) => {
                let first_symbol = self.symbol_count();
                let first_word = self.words.len();
                children.iter().for_each(|child| self.add(child));
                let rule = self.grammar.productions[*production].rule;
                self.nodes.push(Node {
                    rule,
                    symbols: first_symbol..self.symbol_count(),
                    words: first_word..self.words.len(),
                    is_helper: self.notation.helper(rule).is_some(),
                });
            }
        }
    }

    /// A helper rule gives way to the shortest thing that it matches. `around` are those that it
    /// is part of, which inlined rules can lead back to.
    fn add_symbol(&mut self, symbol: Symbol, around: &mut Vec<Symbol>) {
        let grammar = self.grammar;
        if let Symbol::Rule(rule) = symbol
            && self.notation.helper(rule).is_some()
            && self.symbol_count() + around.len() < MAX_SPELLED
        {
            around.push(symbol);
            let bodies =
                grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id].symbols);
            let shortest = bodies
                .filter(|body| !body.iter().any(|it| around.contains(it)))
                .min_by_key(|body| body.len());
            shortest.into_iter().flatten().for_each(|&inner| self.add_symbol(inner, around));
            around.pop();
            if shortest.is_some() {
                return;
            }
        }
        self.words.push(grammar.name(symbol));
    }

    /// The innermost phrase around a word.
    fn around(&self, word: usize, helpers: bool) -> Option<&Node> {
        self.nodes.iter().find(|it| it.words.contains(&word) && (helpers || !it.is_helper))
    }

    /// Whether the conflict's token starts a phrase that has nothing before the dot.
    pub(super) fn token_starts_a_phrase(&self) -> bool {
        let next = self.dot.map_or(0, |dot| dot + 1);
        self.around(next, false).is_some_and(|node| node.words.start + 1 >= next)
    }

    /// The words before the dot.
    pub(super) fn prefix(&self) -> &[&'a str] {
        &self.words[..self.dot.unwrap_or(0)]
    }

    /// Two parses of one input, each with the phrases that the other does not have.
    pub(super) fn contrast([a, b]: [&Self; 2]) -> [String; 2] {
        let draw = |helpers| [a.differing(b, helpers), b.differing(a, helpers)];
        let [first, second] = draw(false);
        if first == second { draw(true) } else { [first, second] }
    }

    fn differing(&self, other: &Self, helpers: bool) -> String {
        let mut shown: Vec<&Node> = Vec::new();
        shown.extend(self.dot.and_then(|dot| self.around(dot, helpers)));
        for node in self.nodes.iter().rev().filter(|node| helpers || !node.is_helper) {
            let same_stretch = |other: &Node| other.symbols == node.symbols;
            let is_common = other.nodes.iter().any(|it| same_stretch(it) && it.rule == node.rule);
            if !is_common && !node.symbols.is_empty() && !shown.iter().any(|it| same_stretch(it)) {
                shown.push(node);
            }
        }
        self.with_brackets(&shown)
    }

    /// The input with the phrase that the move is about, and the one that takes the token.
    pub(super) fn alone(&self) -> String {
        let dot = self.dot.unwrap_or(0);
        let mut shown: Vec<&Node> = self.around(dot, false).into_iter().collect();
        let reader = self.around(dot + 1, false).filter(|node| node.words.start > dot);
        shown.extend(reader);
        self.with_brackets(&shown)
    }

    fn with_brackets(&self, shown: &[&Node]) -> String {
        let first = shown.iter().map(|node| node.words.start).min().unwrap_or(0);
        let start = first.saturating_sub(MAX_LEAD);
        let mut text = if start > 0 { vec!["…".to_owned()] } else { Vec::new() };
        for (at, word) in self.words.iter().enumerate().skip(start) {
            let mut opening: Vec<_> = shown.iter().filter(|it| it.words.start == at).collect();
            opening.sort_by_key(|node| std::cmp::Reverse(node.words.end));
            text.extend(opening.iter().map(|node| match node.is_helper {
                true => "[".to_owned(),
                false => format!("{}[", self.grammar.rules[node.rule].name),
            }));
            text.push((*word).to_owned());
            text.extend(shown.iter().filter(|it| it.words.end == at + 1).map(|_| "]".to_owned()));
        }
        text.join(" ")
    }
}
