//! The LR(0) collection.

use super::items::{FINISHED, Items, Successors};
use crate::interner::Interner;
use crate::{
    Algorithm, Automaton, Grammar, IdVec, RuleId, State, StateId, TokenSet, TooManyStates,
};

/// The states, with every set of lookaheads empty.
pub(super) fn build(grammar: &Grammar) -> Result<Automaton, TooManyStates> {
    let numbering = Items::new(grammar);
    let items = &*numbering.items;
    let next = &*numbering.next;
    let first = &*numbering.first;
    let mut kernels = Interner::new();
    for entry in &grammar.entries {
        kernels.intern(&[first[entry.accept.index()].into()]);
    }
    // Most kernels are a single item, and those are found without hashing.
    let state_of_item = &mut *vec![None; items.len()];
    let last_closed_in = &mut *vec![u32::MAX; grammar.rules.len()];
    let mut successors = Successors::new(grammar);
    let mut closure: Vec<u64> = Vec::new();
    let mut states: IdVec<StateId, State> = IdVec::default();

    while states.len() < kernels.len() {
        let id = states.next_id().0;
        closure.clear();
        closure.extend_from_slice(kernels.get(id));
        let kernel: Vec<_> = closure.iter().map(|&item| items[item as usize]).collect();
        let mut reductions = Vec::new();
        while let Some(item) = closure.pop() {
            let symbol = next[item as usize];
            if symbol == FINISHED {
                reductions.push((items[item as usize].production, TokenSet::new()));
                continue;
            }
            successors.add(symbol, item + 1);
            if symbol < numbering.tokens {
                continue;
            }
            let rule = RuleId(symbol - numbering.tokens);
            if last_closed_in[rule.index()] != id {
                last_closed_in[rule.index()] = id;
                let productions = grammar.rules[rule].productions.as_slice();
                let mut i = 0;
                while i < productions.len() {
                    closure.push(first[productions[i].index()] as u64);
                    i += 1;
                }
            }
        }
        reductions.sort_by_key(|reduction| reduction.0);

        let mut transitions = Vec::new();
        while let Some((symbol, kernel)) = successors.pop() {
            let target = match *kernel {
                [item] => match &mut state_of_item[item as usize] {
                    Some(known) => *known,
                    unknown => *unknown.insert(kernels.intern(kernel).number),
                },
                _ => kernels.intern(kernel).number,
            };
            transitions.push((numbering.symbol(symbol), StateId(target)));
        }
        TooManyStates::check(kernels.len())?;
        states.push(State { kernel, transitions, reductions });
    }
    Ok(Automaton { states, algorithm: Algorithm::Lr0 })
}
