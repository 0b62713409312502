//! How many symbols a parser still needs around what it has: the estimate that guides the search.
//!
//! The *outside* of a kernel item is the fewest symbols that a whole input has besides those on the
//! known part of the stack and those after the item's dot. A rule counts as one symbol, or as none
//! where it is still to come and can be empty.
//!
//! With `S → ( E ) ;` and `E → E + n`, take the item `E → E + • n`. If the stack is known to be
//! `( E +`, its outside is 2, for `) ;`. If only the top state is known, it is 5, for `( E +` as well.
//! Its *rest* is 1 either way, for `n`.

use super::moves::Moves;
use crate::{Grammar, IdVec, Item, ProductionId, RuleId, StateId, Symbol, health};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

/// More than any distance, and small enough to add to.
pub(super) const FAR: u32 = u32::MAX / 4;

/// A rule that another can start with.
struct Corner {
    rule: RuleId,
    /// The fewest symbols that must then follow.
    rest: u32,
}

/// The outside of a rule that closure has added.
#[derive(Clone, Copy)]
pub(super) struct Opened {
    rule: RuleId,
    outside: u32,
}

pub(super) struct Distances<'a> {
    grammar: &'a Grammar,
    /// For each production and dot, the symbols still needed.
    rests: IdVec<ProductionId, Vec<u32>>,
    /// For each rule, the rules that it can start with, in ascending order.
    corners: IdVec<RuleId, OnceCell<Vec<Corner>>>,
    /// For each state, the outsides of its kernel items when nothing is known of the stack below.
    contexts: IdVec<StateId, Vec<u32>>,
}

impl<'a> Distances<'a> {
    pub(super) fn new(moves: &Moves<'a>) -> Self {
        let grammar = moves.grammar;
        let nullable = health::nullable(grammar);
        let rests = grammar.productions.iter().map(|production| {
            let mut rest = vec![0; production.symbols.len() + 1];
            for (dot, symbol) in production.symbols.iter().enumerate().rev() {
                rest[dot] = rest[dot + 1] + u32::from(!symbol.is_among(&nullable));
            }
            rest
        });
        let mut distances = Self {
            grammar,
            rests: rests.collect(),
            corners: grammar.rules.iter().map(|_| OnceCell::new()).collect(),
            contexts: IdVec::default(),
        };
        distances.contexts = distances.shortest_contexts(moves);
        distances
    }

    fn shortest_contexts(&self, moves: &Moves<'_>) -> IdVec<StateId, Vec<u32>> {
        let states = &moves.automaton.states;
        let mut contexts: IdVec<StateId, Vec<u32>> =
            states.iter().map(|state| vec![FAR; state.kernel.len()]).collect();
        let mut queued: IdVec<StateId, bool> = vec![false; states.len()].into();
        let mut queue: VecDeque<StateId> = states.ids().take(self.grammar.entries.len()).collect();
        for &start in &queue {
            contexts[start][0] = 0;
        }
        let mut after = Vec::new();
        while let Some(state) = queue.pop_front() {
            queued[state] = false;
            let before = contexts[state].clone();
            let mut last_opened = None;
            for &target in &moves.successors[state] {
                after.clear();
                let kernels = [&*states[state].kernel, &*states[target].kernel];
                self.advance(kernels, &before, &mut last_opened, &mut after);
                let known = contexts[target].as_mut_slice();
                let after = after.as_slice();
                let mut i = 0;
                while i < known.len() {
                    if after[i] + 1 < known[i] {
                        known[i] = after[i] + 1;
                        if !std::mem::replace(&mut queued[target], true) {
                            queue.push_back(target);
                        }
                    }
                    i += 1;
                }
            }
        }
        contexts
    }

    pub(super) fn context(&self, state: StateId) -> &[u32] {
        &self.contexts[state]
    }

    pub(super) fn rest(&self, item: Item) -> u32 {
        self.rests[item.production].as_slice()[item.dot as usize]
    }

    /// Appends the outsides of the kernel `to`, given those of the kernel `from` just below it.
    /// `last_opened` saves work between calls with the same `from` and `outsides`.
    pub(super) fn advance(
        &self,
        [from, to]: [&[Item]; 2],
        outsides: &[u32],
        last_opened: &mut Option<Opened>,
        into: &mut Vec<u32>,
    ) {
        // Both kernels are in ascending order, so one pass finds each item's predecessor.
        let (mut i, mut j) = (0, 0);
        while j < to.len() {
            let production = to[j].production;
            let dot = to[j].dot - 1;
            j += 1;
            while i < from.len()
                && (from[i].production.0 < production.0
                    || from[i].production.0 == production.0 && from[i].dot < dot)
            {
                i += 1;
            }
            if i < from.len() && from[i].production.0 == production.0 && from[i].dot == dot {
                into.push(outsides[i]);
                continue;
            }
            let rule = self.grammar.productions[production].rule;
            let outside = match *last_opened {
                Some(known) if known.rule.0 == rule.0 => known.outside,
                _ => self.opened(from, outsides, rule),
            };
            *last_opened = Some(Opened { rule, outside });
            into.push(outside);
        }
    }

    /// The outside of a rule in the closure of a kernel.
    fn opened(&self, kernel: &[Item], outsides: &[u32], rule: RuleId) -> u32 {
        let mut best = FAR;
        for (item, outside) in kernel.iter().zip(outsides) {
            if let [Symbol::Rule(next), ..] = *item.rest(self.grammar) {
                let corners = self.corners[next].get_or_init(|| self.corners_of(next));
                if let Ok(at) = corners.binary_search_by_key(&rule.0, |corner| corner.rule.0) {
                    let after = self.rest(Item { dot: item.dot + 1, ..*item });
                    best = best.min(outside + after + corners[at].rest);
                }
            }
        }
        best
    }

    fn corners_of(&self, rule: RuleId) -> Vec<Corner> {
        let mut found = BTreeMap::new();
        let mut queue = BinaryHeap::from([Reverse((0, rule))]);
        while let Some(Reverse((distance, rule))) = queue.pop() {
            if found.contains_key(&rule) {
                continue;
            }
            found.insert(rule, distance);
            for &production in &self.grammar.rules[rule].productions {
                if let [Symbol::Rule(first), ..] = *self.grammar.productions[production].symbols
                    && first != rule
                {
                    queue.push(Reverse((distance + self.rests[production][1], first)));
                }
            }
        }
        found.into_iter().map(|(rule, rest)| Corner { rule, rest }).collect()
    }
}
