//! Every way to parse an input, by brute force: what reading ahead is checked against.

use crate::Rejection;
use grammar_core::{Grammar, ProductionId, RuleId, StateId, Symbol, Table, TokenId};
use std::collections::BTreeMap;

/// The most moves of one search. Their number is exponential, so inputs should be short.
const MAX_MOVES: usize = 20_000;

/// The most parses of one symbol over one stretch of the input.
const MAX_PARSES: usize = 2_000;

/// The reductions of a parse in the order that they are made, which determines its tree.
type Parse = Vec<ProductionId>;

/// What a table with forks makes of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Readings {
    /// The reductions of each reading that accepts, best first. So the tie rule picks the first.
    Accepted(Vec<Parse>),
    /// Where the last reading failed, and every token that some reading could have taken there.
    Rejected(Rejection),
}

/// Parses `input` from the entry with this number by trying each move of each fork in turn. A guard
/// goes either way. `None` if there are too many readings to list. No rule may derive itself.
///
/// # Panics
///
/// Unless the readings are among [`all_parses`], and are all of them where neither precedence nor a
/// conflict has taken a move away.
pub fn all_readings(
    grammar: &Grammar,
    table: &Table,
    entry: usize,
    input: &[TokenId],
) -> Option<Readings> {
    let read = |input: &[TokenId]| {
        grammar_core::Readings::of(grammar, table, StateId(entry as u32), input, MAX_MOVES)
    };
    let grammar_core::Readings { accepted, furthest: at } = read(input)?;

    let mut parses = all_parses(grammar, grammar.entries[entry].rule, input)?;
    if !table.decisions.is_empty() || !table.conflicts.is_empty() {
        parses.retain(|parse| accepted.contains(parse));
    }
    let mut sorted = accepted.clone();
    sorted.sort();
    assert_eq!(sorted, parses, "the table's parses are not the grammar's, on {input:?}");

    if !accepted.is_empty() {
        return Some(Readings::Accepted(accepted));
    }
    let mut expected = Vec::new();
    for token in grammar.tokens.ids() {
        let mut longer = input[..at].to_vec();
        longer.extend((token != TokenId::END).then_some(token));
        let readings = read(&longer)?;
        if readings.furthest > at || !readings.accepted.is_empty() {
            expected.push(token);
        }
    }
    Some(Readings::Rejected(Rejection { at, expected }))
}

/// Every parse of `input` as `start`, in ascending order, by the grammar alone and precedence aside.
/// `None` if there are too many to list. No rule may derive itself.
pub fn all_parses(grammar: &Grammar, start: RuleId, input: &[TokenId]) -> Option<Vec<Parse>> {
    let mut known = Known::new();
    for length in 0..=input.len() {
        for from in 0..=input.len() - length {
            // Through empty and unit productions, the parses of one stretch depend on each other.
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (id, rule) in grammar.rules.with_ids() {
                    let mut parses = Vec::new();
                    for &production in &rule.productions {
                        let symbols = &grammar.productions[production].symbols;
                        for mut parse in cuts(&known, symbols, &input[..from + length], from)? {
                            parse.push(production);
                            parses.push(parse);
                        }
                    }
                    let before = known.entry((id, from, from + length)).or_default();
                    changed |= before.len() != parses.len();
                    *before = parses;
                }
            }
        }
    }
    let mut parses = known.remove(&(start, 0, input.len()))?;
    parses.sort();
    Some(parses)
}

/// The parses of a rule from one position to another.
type Known = BTreeMap<(RuleId, usize, usize), Vec<Parse>>;

/// The ways in which `symbols` derive `input[from..]`.
fn cuts(known: &Known, symbols: &[Symbol], input: &[TokenId], from: usize) -> Option<Vec<Parse>> {
    let rule = match symbols.first() {
        None if from == input.len() => return Some(vec![Vec::new()]),
        Some(Symbol::Token(token)) if input.get(from) == Some(token) => {
            return cuts(known, &symbols[1..], input, from + 1);
        }
        None | Some(Symbol::Token(_)) => return Some(Vec::new()),
        Some(&Symbol::Rule(rule)) => rule,
    };
    let mut parses = Vec::new();
    for (&(_, _, to), heads) in known.range((rule, from, from)..=(rule, from, input.len())) {
        if !heads.is_empty() {
            let tails = cuts(known, &symbols[1..], input, to)?;
            if parses.len() + heads.len() * tails.len() > MAX_PARSES {
                return None;
            }
            for head in heads {
                parses.extend(tails.iter().map(|tail| [&head[..], tail].concat()));
            }
        }
    }
    Some(parses)
}
