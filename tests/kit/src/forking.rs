//! Seeded random grammars that decide at run time.

use crate::{Rng, Shape, random_grammar, random_input};
use grammar_core::{Algorithm, Automaton, Grammar, RuleId, Table, TokenId, TryRank};

/// The longest input whose readings can nearly always be listed.
const SHORT: usize = 6;

/// What decides at the forks of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decider {
    /// `#[try]`, ranked in the order of the productions.
    Tries,
    /// Guards.
    Guards,
}

/// Puts a mark or a guard on this many productions in a hundred.
pub fn mark_at_random(rng: &mut Rng, grammar: &mut Grammar, decider: Decider, chance: usize) {
    for id in grammar.productions.ids() {
        if !grammar.accepts(id) && rng.percent(chance) {
            match decider {
                Decider::Tries => grammar.add_try(id, TryRank(id.0)),
                Decider::Guards => grammar.productions[id].guarded = true,
            }
        }
    }
}

/// A [`random_grammar`] that had conflicts, all of which are now forks, and its table.
pub fn random_forking_grammar(
    rng: &mut Rng,
    shape: Shape,
    algorithm: Algorithm,
    decider: Decider,
) -> (Grammar, Table) {
    loop {
        let mut grammar = random_grammar(rng, shape);
        let chance = rng.pick(&[40, 70, 100]);
        mark_at_random(rng, &mut grammar, decider, chance);
        let automaton = Automaton::build(&grammar, algorithm).expect("a small grammar");
        let table = Table::new(&grammar, &automaton);
        if table.conflicts.is_empty() && table.forks.iter().any(|fork| fork.moves.len() > 1) {
            return (grammar, table);
        }
    }
}

/// A [`random_input`] of at most six tokens. Few of them are longer ones cut short.
pub fn short_input(rng: &mut Rng, grammar: &Grammar, rule: RuleId) -> Vec<TokenId> {
    loop {
        let mut input = random_input(rng, grammar, rule);
        if input.len() <= SHORT || rng.percent(20) {
            input.truncate(SHORT);
            return input;
        }
    }
}
