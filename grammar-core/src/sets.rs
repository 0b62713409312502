//! Nullable, FIRST and FOLLOW.

use crate::bit_matrix::BitMatrix;
use crate::digraph::Digraph;
use crate::{Grammar, IdVec, RuleId, Symbol, TokenId, TokenSet, health};

/// What each rule can start with and be followed by.
pub struct Sets {
    nullable: IdVec<RuleId, bool>,
    first: IdVec<RuleId, TokenSet>,
    follow: IdVec<RuleId, TokenSet>,
}

impl Sets {
    /// Computes the sets.
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = health::nullable(grammar);
        let first = first_sets(grammar, &nullable);
        let mut sets = Self { nullable, first, follow: IdVec::default() };
        sets.follow = follow_sets(grammar, &sets);
        sets
    }

    /// Whether the rule matches the empty input.
    pub fn nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule]
    }

    /// The tokens that the rule can start with.
    pub fn first(&self, rule: RuleId) -> &TokenSet {
        &self.first[rule]
    }

    /// The tokens that can come after the rule. Uses in unreachable rules do not count.
    pub fn follow(&self, rule: RuleId) -> &TokenSet {
        &self.follow[rule]
    }

    /// Adds to `into` the tokens that `symbols` can start with, and tells whether they can also
    /// match the empty input.
    pub fn add_first(&self, symbols: &[Symbol], into: &mut TokenSet) -> bool {
        for symbol in symbols {
            match *symbol {
                Symbol::Token(token) => {
                    into.insert(token);
                    return false;
                }
                Symbol::Rule(rule) => {
                    into.union_with(&self.first[rule]);
                    if !self.nullable[rule] {
                        return false;
                    }
                }
            }
        }
        true
    }
}

fn first_sets(grammar: &Grammar, nullable: &IdVec<RuleId, bool>) -> IdVec<RuleId, TokenSet> {
    let mut first = BitMatrix::new(grammar.rules.len(), grammar.tokens.len());
    let mut starts_with = Vec::new();
    for (rule, definition) in grammar.rules.with_ids() {
        for &production in &definition.productions {
            for symbol in &grammar.productions[production].symbols {
                match *symbol {
                    Symbol::Token(token) => first.insert(rule.index(), token.0),
                    Symbol::Rule(inner) => {
                        starts_with.push((rule.0, inner.0));
                        if nullable[inner] {
                            continue;
                        }
                    }
                }
                break;
            }
        }
    }
    gather(grammar, first, &starts_with)
}

fn follow_sets(grammar: &Grammar, sets: &Sets) -> IdVec<RuleId, TokenSet> {
    let reachable = health::reachable(grammar);
    let mut follow = BitMatrix::new(grammar.rules.len(), grammar.tokens.len());
    for entry in &grammar.entries {
        follow.insert(grammar.productions[entry.accept].rule.index(), TokenId::END.0);
    }
    // An edge leads from a rule to one that can end with it, and so passes on all that follows.
    let mut ends = Vec::new();
    let mut after = TokenSet::new();
    for (rule, definition) in grammar.rules.with_ids() {
        if !reachable[rule] {
            continue;
        }
        for &production in &definition.productions {
            after.clear();
            let mut at_end = true;
            for symbol in grammar.productions[production].symbols.iter().rev() {
                if let Symbol::Rule(inner) = *symbol {
                    follow.union_set(inner.index(), &after);
                    if at_end {
                        ends.push((inner.0, rule.0));
                    }
                }
                if !symbol.is_among(&sets.nullable) {
                    after.clear();
                    at_end = false;
                }
                sets.add_first(&[*symbol], &mut after);
            }
        }
    }
    gather(grammar, follow, &ends)
}

fn gather(grammar: &Grammar, mut sets: BitMatrix, edges: &[(u32, u32)]) -> IdVec<RuleId, TokenSet> {
    Digraph::new(grammar.rules.len(), edges).gather(&mut sets);
    (0..grammar.rules.len()).map(|rule| sets.to_set(rule)).collect()
}
