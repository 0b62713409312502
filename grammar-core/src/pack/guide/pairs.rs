//! Finds the tokens that open something, and what closes each, with no declaration.
//!
//! | Pair | Because |
//! |---|---|
//! | `(` `)`, `#[` `]` | They look like brackets, and come in that order in a production. |
//! | `if` `end`, `do` `end` | Each production with the first word ends with the second, which comes nowhere else. |
//! | `repeat` `until`, `LPAREN` `RPAREN` | Neither comes without the other, and the production can nest between them. |
//!
//! Of `while … do … end` only `do` is an opener, so that openers and closers can be counted.

use super::Guide;
use crate::{Grammar, IdVec, Production, RuleId, Symbol, TokenId};

/// How far to follow rules that end with rules.
const MAX_RULES: usize = 16;

/// A token in a production.
#[derive(Clone, Copy)]
struct Use<'a> {
    production: &'a Production,
    index: usize,
}

impl<'a> Use<'a> {
    fn before(self) -> &'a [Symbol] {
        &self.production.symbols[..self.index]
    }

    fn after(self) -> &'a [Symbol] {
        &self.production.symbols[self.index + 1..]
    }
}

struct Finder<'a> {
    grammar: &'a Grammar,
    guide: &'a Guide<'a>,
    uses: IdVec<TokenId, Vec<Use<'a>>>,
}

/// The closer of each token.
pub(super) fn closers(grammar: &Grammar, guide: &Guide) -> IdVec<TokenId, Option<TokenId>> {
    let mut uses: IdVec<TokenId, Vec<Use>> = grammar.tokens.iter().map(|_| Vec::new()).collect();
    for production in grammar.productions.iter() {
        for (index, &symbol) in production.symbols.iter().enumerate() {
            if let Some(token) = symbol.token().filter(|&token| token != TokenId::ERROR) {
                uses[token].push(Use { production, index });
            }
        }
    }
    let finder = Finder { grammar, guide, uses };
    let enders: IdVec<TokenId, _> = grammar.tokens.ids().map(|word| finder.ender(word)).collect();
    let closer = |token: TokenId| match enders[token] {
        Some(ender) => {
            let has_same = |symbol: &Symbol| {
                finder.edge(*symbol, <[_]>::first).is_some_and(|inner| enders[inner] == Some(ender))
            };
            let leaves_it_to_another = |at: &Use| {
                let (last, between) = at.after().split_last().expect("the ender comes after it");
                has_same(last) || between.iter().filter(|symbol| is_token(symbol)).any(has_same)
            };
            (!finder.uses[token].iter().any(leaves_it_to_another)).then_some(ender)
        }
        None => finder.bracket(token).or_else(|| finder.partner(token)),
    };
    grammar.tokens.ids().map(closer).collect()
}

impl Finder<'_> {
    /// The closer by the first row of the module's table.
    fn bracket(&self, opener: TokenId) -> Option<TokenId> {
        let text = self.guide.tokens[opener].literal?;
        let has_only = |text: &str, one, other| text.contains(one) && !text.contains(other);
        let shapes = [('(', ')'), ('[', ']'), ('{', '}')];
        let (open, close) =
            shapes.into_iter().find(|&(open, close)| has_only(text, open, close))?;
        let later = self.uses[opener].iter().flat_map(|at| at.after());
        later.filter_map(|&symbol| symbol.token()).find(|&token| {
            self.guide.tokens[token].literal.is_some_and(|text| has_only(text, close, open))
        })
    }

    /// The closer by the second row.
    fn ender(&self, word: TokenId) -> Option<TokenId> {
        let uses = &self.uses[word];
        let starts = |at: &Use| at.index == 0 && !self.grammar.rules[at.production.rule].is_helper;
        let end = |at: &Use| self.edge(*at.after().last()?, <[_]>::last);
        let ender = end(uses.iter().find(|at| starts(at) && !at.after().iter().all(is_token))?)?;
        let is_pair = self.is_word(word)
            && self.is_word(ender)
            && uses.iter().all(|at| end(at) == Some(ender))
            && self.uses[ender].iter().all(|at| at.after().is_empty() && at.index > 0);
        is_pair.then_some(ender)
    }

    /// The closer by the third row.
    fn partner(&self, opener: TokenId) -> Option<TokenId> {
        let is_name = |token: TokenId| {
            self.guide.tokens[token].literal.is_none() && !self.guide.tokens[token].is_layout
        };
        let is_pair = |&closer: &TokenId| {
            let encloses = |at: &Use| {
                let inside = at.after().split(|&symbol| symbol == Symbol::Token(closer)).next();
                self.leads_to(inside.unwrap_or_default(), at.production.rule)
            };
            (self.is_word(opener) && self.is_word(closer) || is_name(opener) && is_name(closer))
                && closer != opener
                && self.uses[opener].iter().all(|at| at.after().contains(&Symbol::Token(closer)))
                && self.uses[closer].iter().all(|at| at.before().contains(&Symbol::Token(opener)))
                && self.uses[opener].iter().any(encloses)
        };
        let first = self.uses[opener].first()?;
        first.after().iter().rev().filter_map(|&symbol| symbol.token()).find(is_pair)
    }

    fn is_word(&self, token: TokenId) -> bool {
        self.guide.tokens[token].literal.is_some_and(|text| text.starts_with(char::is_alphabetic))
    }

    /// The token that `symbol` always has at one end.
    fn edge(&self, symbol: Symbol, end: fn(&[Symbol]) -> Option<&Symbol>) -> Option<TokenId> {
        let mut pending = vec![symbol];
        let mut found = None;
        let mut rules = 0;
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) if *found.get_or_insert(token) == token => {}
                Symbol::Rule(rule) if rules < MAX_RULES => {
                    rules += 1;
                    for &id in &self.grammar.rules[rule].productions {
                        pending.push(*end(&self.grammar.productions[id].symbols)?);
                    }
                }
                _ => return None,
            }
        }
        found
    }

    /// Whether `target` can occur somewhere inside the symbols.
    fn leads_to(&self, symbols: &[Symbol], target: RuleId) -> bool {
        self.grammar.rules_reached(symbols, &|symbols| symbols)[target]
    }
}

fn is_token(symbol: &Symbol) -> bool {
    symbol.token().is_some()
}
