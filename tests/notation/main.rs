//! Random grammars with shorthands, templates, inlining, blocks and spans, checked against a
//! brute-force reading of the notation that shares no code with the front end.

mod compiled;
mod generate;
mod lowered;
mod meaning;
mod model;
mod shapes;
mod spell;

use grammar_core::RuleId;
use grammar_testkit::{Rng, random_input};
use std::collections::BTreeSet;

/// Sentences, and sentences with mistakes.
fn random_inputs(rng: &mut Rng, spelt: &spell::Spelt) -> BTreeSet<Vec<char>> {
    let letter = |token| spelt.grammar.tokens[token].name.parse::<char>().unwrap();
    (0..40)
        .map(|_| random_input(rng, &spelt.grammar, RuleId(0)).into_iter().map(letter).collect())
        .collect()
}
