//! Changes to a grammar, and the source that they are made in.

use crate::{
    Algorithm, Associativity, Grammar, Level, Precedence, ProductionId, RuleId, TokenId, TryRank,
};
use std::collections::BTreeSet;

/// One change to a grammar.
#[derive(Debug, PartialEq, Eq)]
pub enum Edit {
    /// `#![algorithm(…)]`.
    Algorithm(Algorithm),
    /// `#[inline]` on a rule.
    Inline(RuleId),
    /// `#[shift(…)]` on the alternative of a production.
    Shift(ProductionId, Vec<TokenId>),
    /// More precedence, from the loosest line to the tightest.
    Precedence(Vec<Line>),
    /// `#[try]` on the alternatives of these productions, which are in the order written.
    Try(Vec<ProductionId>),
}

/// A precedence line to add, or more names for one that is there.
#[derive(Debug, PartialEq, Eq)]
pub struct Line {
    /// Where it goes. New lines with the same place keep their order.
    pub place: Place,
    /// Its keyword.
    pub associativity: Associativity,
    /// The tokens to name on it.
    pub tokens: Vec<TokenId>,
    /// The productions to put on it with `#[prec]`.
    pub productions: Vec<ProductionId>,
    /// A fitting name for `#[prec]` to call it by. The grammar may already use it.
    pub name: &'static str,
}

/// The position of a [`Line`] among those that the grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Before them all.
    First,
    /// Just after this one.
    After(Level),
    /// On this one.
    Join(Level),
}

/// What a grammar was made from.
pub trait Source {
    /// The first production that was made from the same alternative.
    fn alternative(&self, production: ProductionId) -> ProductionId {
        production
    }

    /// Whether `#[inline]` can be put on the rule.
    fn can_inline(&self, _rule: RuleId) -> bool {
        true
    }

    /// The rank that a `#[try]` on the production's alternative would have, if it can take one.
    fn try_rank(&self, _production: ProductionId) -> Option<TryRank> {
        None
    }

    /// The grammar that the source gives once it is edited, or `None` if it cannot be edited so.
    /// Ids may change, but names must not.
    fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar>;
}

/// Gives the grammar more precedence lines. The levels are numbered anew.
pub fn add_lines(grammar: &mut Grammar, lines: &[Line]) {
    let gap = lines.len() as u32 + 1;
    let spread = |level: Level| Level((level.0 + 1) * gap);
    for precedence in grammar.tokens.iter_mut().filter_map(|token| token.precedence.as_mut()) {
        precedence.level = spread(precedence.level);
    }
    for level in grammar.productions.iter_mut().filter_map(|p| p.level.as_mut()) {
        *level = spread(*level);
    }
    for (offset, line) in (1..).zip(lines) {
        let level = match line.place {
            Place::First => Level(offset),
            Place::After(level) => Level(spread(level).0 + offset),
            Place::Join(level) => spread(level),
        };
        for &token in &line.tokens {
            let associativity = line.associativity;
            grammar.tokens[token].precedence = Some(Precedence { level, associativity });
        }
        for &production in &line.productions {
            grammar.productions[production].level = Some(level);
        }
    }
    for id in grammar.productions.ids() {
        let production = &grammar.productions[id];
        grammar.productions[id].level =
            production.level.or_else(|| grammar.default_level(&production.symbols));
    }
}

/// Puts `#[try]` on the alternative of each of these productions.
pub fn add_tries(grammar: &mut Grammar, source: &dyn Source, alternatives: &[ProductionId]) {
    let ranks: BTreeSet<TryRank> =
        alternatives.iter().filter_map(|&id| source.try_rank(id)).collect();
    for (id, rank) in markable(grammar, source) {
        if ranks.contains(&rank) {
            grammar.add_try(id, rank);
        }
    }
}

/// The productions that a `#[try]` can be put on directly.
pub(super) fn markable(grammar: &Grammar, source: &dyn Source) -> Vec<(ProductionId, TryRank)> {
    let is_written = |&id: &ProductionId| {
        !grammar.accepts(id) && !grammar.rules[grammar.productions[id].rule].is_helper
    };
    let written = grammar.productions.ids().filter(is_written);
    written.filter_map(|id| Some((id, source.try_rank(id)?))).collect()
}
