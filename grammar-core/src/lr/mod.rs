//! LR automata, and the algorithms that build them.

mod automaton;
mod canonical;
#[cfg(feature = "inspect")]
mod class;
mod ielr;
mod items;
mod lalr;
mod lookaheads;
mod lr0;
#[cfg(feature = "inspect")]
mod merge;

pub use automaton::{Automaton, Item, State};
pub use lookaheads::ItemLookaheads;
#[cfg(feature = "inspect")]
pub use {class::class, merge::Merged};

use crate::{Grammar, Sets, Symbol, TokenId, TokenSet};
use std::fmt;

/// The most states that an automaton may have. PostgreSQL's LALR automaton has about 6,000.
pub const MAX_STATES: usize = 50_000;

/// A way to build an automaton. Each takes every grammar that those before it take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Algorithm {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on the FOLLOW set of the rule.
    Slr,
    /// Canonical LR(1) with all states of one core merged.
    #[default]
    Lalr,
    /// Canonical LR(1) with states merged only where that changes no parse.
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

impl Algorithm {
    /// From the weakest to the strongest.
    pub const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// As in `#![algorithm(lalr)]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }

    /// As textbooks write it: `LALR(1)`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Ielr => "IELR(1)",
            Self::Lr1 => "LR(1)",
        }
    }

    /// The inverse of [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|algorithm| algorithm.name() == name)
    }
}

/// The automaton would be larger than the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyStates {
    /// The most states allowed.
    pub limit: usize,
}

impl TooManyStates {
    fn check(states: usize) -> Result<(), Self> {
        if states > MAX_STATES { Err(Self { limit: MAX_STATES }) } else { Ok(()) }
    }
}

impl fmt::Display for TooManyStates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the automaton has more than {} states", self.limit)
    }
}

impl std::error::Error for TooManyStates {}

impl Automaton {
    /// Builds the automaton. Conflicts are no failure: [`Table`](crate::Table) finds them.
    pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooManyStates> {
        if algorithm == Algorithm::Lr1 {
            return canonical::build(grammar);
        }
        let mut automaton = lr0::build(grammar)?;
        automaton.set_lookaheads(grammar, algorithm);
        if algorithm == Algorithm::Ielr {
            return ielr::split(grammar, automaton);
        }
        Ok(automaton)
    }

    /// Gives every reduction the lookaheads that `algorithm` computes over these states.
    fn set_lookaheads(&mut self, grammar: &Grammar, algorithm: Algorithm) {
        self.algorithm = algorithm;
        if algorithm >= Algorithm::Lalr {
            return lalr::set_lookaheads(grammar, self);
        }
        let by_rule = rule_lookaheads(grammar, algorithm);
        for state in self.states.iter_mut() {
            for (production, lookaheads) in &mut state.reductions {
                *lookaheads = by_rule[grammar.productions[*production].rule.index()].clone();
            }
        }
    }
}

/// Under LR(0) and SLR(1), a reduction's lookaheads depend on its rule alone.
fn rule_lookaheads(grammar: &Grammar, algorithm: Algorithm) -> Vec<TokenSet> {
    if algorithm == Algorithm::Slr {
        let sets = Sets::new(grammar);
        return grammar.rules.ids().map(|rule| sets.follow(rule).clone()).collect();
    }
    let end = TokenSet::from_iter([TokenId::END]);
    let mut used = end.clone();
    for production in grammar.productions.iter() {
        for symbol in &production.symbols {
            if let Symbol::Token(token) = *symbol {
                used.insert(token);
            }
        }
    }
    let mut by_rule = vec![used; grammar.rules.len()];
    for entry in &grammar.entries {
        by_rule[grammar.productions[entry.accept].rule.index()] = end.clone();
    }
    by_rule
}
