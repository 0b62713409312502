//! The parser that the search runs: the table, with every move of every conflict and fork left in.

use crate::explain::clash::starts;
use crate::{
    Automaton, Grammar, IdVec, Move, ProductionId, Sets, StateId, Symbol, Table, TokenId, TokenSet,
};
use std::cell::OnceCell;

/// What precedence has left of a state's moves.
#[derive(Default)]
pub(super) struct Allowed {
    /// The tokens with any move.
    pub(super) tokens: TokenSet,
    /// The tokens to shift, with the end of the input if the state accepts.
    pub(super) shifts: TokenSet,
    pub(super) reductions: Vec<(ProductionId, TokenSet)>,
    /// For each kernel item, the tokens that it can read next.
    pub(super) starts: Vec<TokenSet>,
}

pub(super) struct Moves<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) automaton: &'a Automaton,
    pub(super) sets: Sets,
    table: &'a Table,
    allowed: IdVec<StateId, OnceCell<Allowed>>,
    pub(super) successors: IdVec<StateId, Vec<StateId>>,
    pub(super) predecessors: IdVec<StateId, Vec<StateId>>,
}

impl<'a> Moves<'a> {
    pub(super) fn new(grammar: &'a Grammar, automaton: &'a Automaton, table: &'a Table) -> Self {
        let mut successors: IdVec<StateId, Vec<StateId>> = IdVec::default();
        let mut predecessors: IdVec<StateId, Vec<StateId>> =
            vec![Vec::new(); table.rows.len()].into();
        for (id, row) in table.rows.with_ids() {
            let mut targets = Vec::new();
            if row.reachable {
                for &(_, chosen) in row.moves.iter().chain(&table.later_moves(id)) {
                    // A shift that is in a conflict wins it, so none is missed here.
                    if let Move::Shift(target) = chosen {
                        targets.push(target);
                    }
                }
                targets.extend(row.gotos.iter().map(|goto| goto.1));
            }
            for &target in &targets {
                predecessors[target].push(id);
            }
            successors.push(targets);
        }
        let allowed = table.rows.iter().map(|_| OnceCell::new()).collect();
        Self {
            grammar,
            automaton,
            sets: Sets::new(grammar),
            table,
            allowed,
            successors,
            predecessors,
        }
    }

    pub(super) fn allowed(&self, state: StateId) -> &Allowed {
        self.allowed[state].get_or_init(|| {
            let kernel = self.automaton.states[state].kernel.iter();
            let starts: Vec<_> =
                kernel.map(|&item| starts(self.grammar, &self.sets, item)).collect();
            let mut allowed = Allowed { starts, ..Allowed::default() };
            let later = self.table.later_moves(state);
            for &(token, chosen) in self.table.rows[state].moves.iter().chain(&later) {
                match chosen {
                    Move::Shift(_) | Move::Accept => _ = allowed.shifts.insert(token),
                    Move::Reduce(production) => allowed.add_reduction(production, token),
                    Move::Error => continue,
                }
                allowed.tokens.insert(token);
            }
            let conflicts = &self.table.conflicts;
            let first = conflicts.partition_point(|conflict| conflict.state < state);
            for conflict in conflicts[first..].iter().take_while(|c| c.state == state) {
                for &production in &conflict.reductions {
                    allowed.add_reduction(production, conflict.token);
                }
            }
            allowed
        })
    }

    /// The symbol that leads to a state, which must not be an entry's.
    pub(super) fn symbol_before(&self, state: StateId) -> Symbol {
        let symbol = self.automaton.states[state].symbol_before(self.grammar);
        symbol.expect("only the bottom of a stack is an entry's state")
    }
}

impl Allowed {
    fn add_reduction(&mut self, production: ProductionId, token: TokenId) {
        match self.reductions.iter_mut().find(|known| known.0 == production) {
            Some((_, tokens)) => _ = tokens.insert(token),
            None => self.reductions.push((production, TokenSet::from_iter([token]))),
        }
    }
}
