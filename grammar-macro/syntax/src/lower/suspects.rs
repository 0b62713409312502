//! Finds the uses of helper rules that may make the parser differ from one with every shorthand
//! written out. Where no conflict, fork or precedence touches a helper rule, it cannot.
//!
//! Take `s { "a"? "b" "c", "b" "d" }` with a helper rule for `"a"?`. Before `"b"`, the parser must
//! either reduce the helper's empty production or shift, and cannot know which. That conflict is
//! inside the helper, so we walk back to the items that use it, here `s: • "a"? "b" "c"`, and have
//! it written out there. The copies `"b" "c"` and `"a" "b" "c"` have no conflict with `"b" "d"`.
//! (An arm this small is in fact written out from the start. This is for those with many
//! shorthands.)

use super::assemble::Assembly;
use super::origin::RuleKind;
use grammar_core::{Automaton, Item, Move, Outcome, RuleId, StateId, Symbol, Table};
use std::collections::BTreeSet;

/// The items whose next symbol is a shorthand to write out.
pub(super) fn suspects(
    assembly: &Assembly,
    automaton: &Automaton,
    table: &Table,
    has_token: impl Fn(Item) -> bool,
) -> BTreeSet<Item> {
    let grammar = &assembly.grammar;
    let is_helper = |rule: RuleId| assembly.rules[rule].kind == RuleKind::Shorthand;
    let in_helper = |item: &Item| is_helper(grammar.productions[item.production].rule);

    // Each is a state, a reduction in it, and whether that production's precedence may matter.
    let mut contested = BTreeSet::new();
    for conflict in &table.conflicts {
        contested.extend(conflict.reductions.iter().map(|&id| (conflict.state, id, true)));
    }
    // Writing out may leave nothing to decide at run time.
    let forks = table.forks.iter().filter(|fork| fork.moves.len() > 1);
    for fork in forks.clone() {
        contested.extend(fork.moves.iter().filter_map(|possible| match *possible {
            Move::Reduce(id) => Some((fork.state, id, true)),
            _ => None,
        }));
    }
    for decision in &table.decisions {
        let needs_level = decision.outcome != Outcome::ShiftRequested;
        for (id, lookaheads) in &automaton.states[decision.state].reductions {
            if lookaheads.contains(decision.token) {
                contested.insert((decision.state, *id, needs_level));
            }
        }
    }

    let mut found = BTreeSet::new();
    let mut inside = BTreeSet::new();
    for (state, production, needs_level) in contested {
        let length = grammar.productions[production].symbols.len() as u32;
        inside.extend(
            Some(Item { production, dot: length }).filter(in_helper).map(|item| (state, item)),
        );
        // A shorthand near the end may hold the token that gives the production its precedence.
        if let Some(provenance) = assembly.provenances[production].as_ref().filter(|_| needs_level)
        {
            let items =
                (provenance.settled as u32..length).rev().map(|dot| Item { production, dot });
            let mut helpers = items.filter(
                |item| matches!(item.next(grammar), Some(Symbol::Rule(rule)) if is_helper(rule)),
            );
            found.extend(helpers.find(|&item| has_token(item)));
        }
    }
    // A helper rule's states are shared by its uses, so LALR may merge what writing out keeps apart.
    for state in
        table.conflicts.iter().map(|conflict| conflict.state).chain(forks.map(|fork| fork.state))
    {
        let kernel = automaton.states[state].kernel.iter().copied();
        inside.extend(kernel.filter(in_helper).map(|item| (state, item)));
    }
    if !inside.is_empty() {
        found.extend(uses(assembly, automaton, inside));
    }
    found
}

/// The items from which the parser gets into these items of helper rules.
fn uses(
    assembly: &Assembly,
    automaton: &Automaton,
    inside: BTreeSet<(StateId, Item)>,
) -> Vec<Item> {
    let grammar = &assembly.grammar;
    let before = automaton.predecessors();
    let mut after = BTreeSet::new();
    for (state, item) in inside {
        let mut starts = BTreeSet::from_iter([state]);
        for _ in 0..item.dot {
            starts = starts.iter().flat_map(|&state| &before[state]).copied().collect();
        }
        let helper = Symbol::Rule(grammar.productions[item.production].rule);
        after.extend(starts.into_iter().filter_map(|start| automaton.states[start].target(helper)));
    }
    let kernels = after.into_iter().flat_map(|state| &automaton.states[state].kernel);
    kernels.map(|item| Item { dot: item.dot - 1, ..*item }).collect()
}
