//! The lookaheads of every item, where the automaton keeps only those of finished ones.

use super::lalr::Follows;
use super::slr::rule_lookaheads;
use crate::bit_matrix::BitMatrix;
use crate::digraph::Digraph;
use crate::{Algorithm, Automaton, Grammar, IdVec, Item, RuleId, StateId, TokenId, TokenSet};

/// For each item of each state, the tokens on which its production will be reduced.
pub struct ItemLookaheads<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    storage: Storage,
}

enum Storage {
    ByRule(IdVec<RuleId, TokenSet>),
    ByState {
        /// An item that closure has added has the tokens that follow the goto on its rule.
        follows: Follows,
        /// For each state, the row in `kernels` of its first kernel item.
        first_kernel_row: Vec<usize>,
        kernels: BitMatrix,
    },
}

impl<'a> ItemLookaheads<'a> {
    /// Computes them as the automaton's algorithm does.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        if automaton.algorithm < Algorithm::Lalr {
            let storage = Storage::ByRule(rule_lookaheads(grammar, automaton.algorithm));
            return Self { grammar, automaton, storage };
        }
        let follows = Follows::new(grammar, automaton);
        let mut first_kernel_row = Vec::new();
        let mut rows = 0;
        for state in automaton.states.iter() {
            first_kernel_row.push(rows);
            rows += state.kernel.len();
        }
        let mut kernels = BitMatrix::new(rows, grammar.tokens.len());
        for &row in &first_kernel_row[..grammar.entries.len()] {
            kernels.insert(row, TokenId::END.0);
        }
        let mut comes_from = Vec::new();
        for (id, state) in automaton.states.with_ids() {
            for &(_, target) in &state.transitions {
                for (row, item) in
                    (first_kernel_row[target.index()]..).zip(&automaton.states[target].kernel)
                {
                    if item.dot == 1 && !grammar.accepts(item.production) {
                        let rule = grammar.productions[item.production].rule;
                        let goto = follows.gotos.on(automaton, id, rule);
                        kernels.union_from(row, &follows.sets, goto);
                    } else {
                        let position = state.kernel_position(item.retreated());
                        let before = first_kernel_row[id.index()] + position;
                        comes_from.push((row as u32, before as u32));
                    }
                }
            }
        }
        Digraph::new(rows, &comes_from).gather(&mut kernels);
        Self {
            grammar,
            automaton,
            storage: Storage::ByState { follows, first_kernel_row, kernels },
        }
    }

    /// The lookaheads of an item, which must be in the state.
    pub fn get(&self, state: StateId, item: Item) -> TokenSet {
        let rule = self.grammar.productions[item.production].rule;
        match &self.storage {
            Storage::ByRule(sets) => sets[rule].clone(),
            Storage::ByState { follows, first_kernel_row, kernels } => {
                match self.automaton.states[state].kernel.binary_search(&item) {
                    Ok(position) => kernels.to_set(first_kernel_row[state.index()] + position),
                    Err(_) => follows.sets.to_set(follows.gotos.on(self.automaton, state, rule)),
                }
            }
        }
    }

    /// [`State::items`](crate::State::items), each with its lookaheads.
    #[cfg(feature = "inspect")]
    pub fn of(&self, state: StateId) -> Vec<(Item, TokenSet)> {
        let items = self.automaton.states[state].items(self.grammar);
        items.into_iter().map(|item| (item, self.get(state, item))).collect()
    }
}
