//! The parse table: an automaton with one move chosen for each state and token.
//!
//! Where several moves are possible, precedence decides first (`resolve`). What it leaves is a
//! [`Fork`] if guards or `#[try]` marks can decide at run time (`settle`), and else a [`Conflict`].

mod marks;
mod readings;
mod resolve;
mod settle;

pub(crate) use marks::{Marks, ShiftMarks};
pub use readings::Readings;
pub use resolve::Outcome;
pub(crate) use resolve::Resolution;
pub(crate) use settle::{Candidate, Settlement};

use crate::{
    Automaton, Grammar, IdVec, ProductionId, RuleId, State, StateId, Symbol, TokenId, TokenSet,
    TryRank, health,
};
use std::collections::BTreeSet;

/// What the parser does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    /// Takes the token and goes to this state.
    Shift(StateId),
    /// Replaces the production's symbols by its rule.
    Reduce(ProductionId),
    /// The entry has matched the whole input.
    Accept,
    /// A syntax error that `nonassoc` asked for. No default reduction may replace it.
    Error,
}

/// One state's part of the table.
#[derive(Clone)]
pub struct Row {
    /// In ascending order. Every other token is a syntax error. A [`Fork`] has its first move here.
    pub moves: Vec<(TokenId, Move)>,
    /// In ascending order.
    pub gotos: Vec<(RuleId, StateId)>,
    /// False if precedence took away every shift that leads here.
    pub reachable: bool,
}

impl Row {
    /// The move on a token.
    pub fn move_on(&self, token: TokenId) -> Option<Move> {
        Some(self.moves[self.moves.binary_search_by_key(&token, |entry| entry.0).ok()?].1)
    }

    /// The state after a rule.
    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        Some(self.gotos[self.gotos.binary_search_by_key(&rule, |entry| entry.0).ok()?].1)
    }
}

/// A choice that nothing in the grammar settles. The table shifts, or else takes the first reduction.
/// A guarded reduction is never a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// Where.
    pub state: StateId,
    /// The lookahead.
    pub token: TokenId,
    /// Whether a shift takes part. To accept counts as shifting the end of the input.
    pub shift: bool,
    /// In ascending order.
    pub reductions: Vec<ProductionId>,
}

/// A choice that is made at run time, by guards or by reading ahead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fork {
    /// Where.
    pub state: StateId,
    /// The lookahead.
    pub token: TokenId,
    /// Best first, and never [`Move::Error`].
    ///
    /// - With guards: the guarded reductions in the order written, then the unguarded move if there
    ///   is one. So a guarded reduction is a fork even where it is the only move.
    /// - With `#[try]`: the marked moves in the order of their alternatives, then the unmarked move
    ///   if there is one. Within an alternative, the shift comes first.
    pub moves: Vec<Move>,
}

/// A shift/reduce conflict that precedence or [`Production::shifts`](crate::Production) settled.
#[derive(Clone, Copy)]
pub struct Decision {
    /// Where.
    pub state: StateId,
    /// The token that could be shifted.
    pub token: TokenId,
    /// The production that could be reduced.
    pub production: ProductionId,
    /// Which won, and why.
    pub outcome: Outcome,
}

/// A parse table. Its states are those of the automaton.
#[derive(Clone)]
pub struct Table {
    /// One for each state.
    pub rows: IdVec<StateId, Row>,
    /// Those of reachable states, by state and then token.
    pub conflicts: Vec<Conflict>,
    /// Those of reachable states, by state and then token.
    pub decisions: Vec<Decision>,
    /// Those of reachable states, by state and then token.
    pub forks: Vec<Fork>,
}

impl Table {
    /// Chooses the moves.
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut table = Self {
            rows: IdVec::default(),
            conflicts: Vec::new(),
            decisions: Vec::new(),
            forks: Vec::new(),
        };
        let marks = Marks::new(grammar);
        let mut by_token = vec![None; grammar.tokens.len()];
        for state in automaton.states.iter() {
            table.add_row(grammar, &marks, state, &mut by_token);
        }
        table.mark_reachable(grammar.entries.len());
        table.conflicts.retain(|conflict| table.rows[conflict.state].reachable);
        table.decisions.retain(|decision| table.rows[decision.state].reachable);
        table.forks.retain(|fork| table.rows[fork.state].reachable);
        table
    }

    /// The forks of a state, by token.
    pub fn forks_in(&self, state: StateId) -> &[Fork] {
        let from = &self.forks[self.forks.partition_point(|fork| fork.state < state)..];
        &from[..from.partition_point(|fork| fork.state == state)]
    }

    /// Every move that the parser may make on a token, best first.
    pub fn moves_on(&self, state: StateId, token: TokenId) -> Vec<Move> {
        match self.forks_in(state).iter().find(|fork| fork.token == token) {
            Some(fork) => fork.moves.clone(),
            None => Vec::from_iter(self.rows[state].move_on(token)),
        }
    }

    /// The moves of a state that its row leaves out, since they are not the first of their fork.
    pub(crate) fn later_moves(&self, state: StateId) -> Vec<(TokenId, Move)> {
        let mut moves = Vec::new();
        for fork in self.forks_in(state) {
            moves.extend(fork.moves[1..].iter().map(|&later| (fork.token, later)));
        }
        moves
    }

    /// `by_token` is scratch space, all `None` before and after.
    fn add_row(
        &mut self,
        grammar: &Grammar,
        marks: &Marks<'_>,
        state: &State,
        by_token: &mut [Option<Move>],
    ) {
        let mut moves = Vec::new();
        let mut gotos = Vec::new();
        for &(symbol, target) in &state.transitions {
            match symbol {
                Symbol::Token(token) => moves.push((token, Move::Shift(target))),
                Symbol::Rule(rule) => gotos.push((rule, target)),
            }
        }
        if !state.reductions.is_empty() {
            let mut tokens = TokenSet::new();
            for (token, shift) in moves.drain(..) {
                by_token[token.index()] = Some(shift);
                tokens.insert(token);
            }
            let mut contested = TokenSet::new();
            for (production, lookaheads) in &state.reductions {
                let accepts = grammar.accepts(*production);
                tokens.union_with(lookaheads);
                if grammar.productions[*production].guarded {
                    contested.union_with(lookaheads);
                }
                for token in lookaheads {
                    match &mut by_token[token.index()] {
                        slot @ None if accepts => *slot = Some(Move::Accept),
                        slot @ None => *slot = Some(Move::Reduce(*production)),
                        Some(earlier) => {
                            if accepts {
                                *earlier = Move::Accept;
                            }
                            contested.insert(token);
                        }
                    }
                }
            }
            for token in &contested {
                if let Some(first) = &mut by_token[token.index()] {
                    *first = self.choose(grammar, marks, state, token, *first);
                }
            }
            moves.reserve(tokens.len());
            for token in &tokens {
                if let Some(chosen) = by_token[token.index()] {
                    moves.push((token, chosen));
                    by_token[token.index()] = None;
                }
            }
        }
        self.rows.push(Row { moves, gotos, reachable: false });
    }

    /// The move on a token that has several, or a guarded one. `first` is the shift or accept, if
    /// there is one.
    fn choose(
        &mut self,
        grammar: &Grammar,
        marks: &Marks<'_>,
        state: &State,
        token: TokenId,
        first: Move,
    ) -> Move {
        let id = self.rows.next_id();
        let shift = !matches!(first, Move::Reduce(_));
        let left = Resolution::new(grammar, token, shift, &state.reductions_on(grammar, token));
        for &(production, outcome) in &left.decisions {
            self.decisions.push(Decision { state: id, token, production, outcome });
        }
        let shift_marks = marks.shift(state, token, &left.reductions);
        let Settlement { moves, is_fork, conflicting } =
            Settlement::new(grammar, marks, &shift_marks, &left);
        if !conflicting.is_empty() {
            let reductions = conflicting.iter().filter_map(|candidate| match *candidate {
                Candidate::Shift => None,
                Candidate::Reduce(production) => Some(production),
            });
            let reductions = reductions.collect();
            self.conflicts.push(Conflict { state: id, token, shift: left.shift, reductions });
        }
        if left.forbidden_by().is_some() {
            return Move::Error;
        }
        let as_move = |candidate: &Candidate| match *candidate {
            Candidate::Shift => first,
            Candidate::Reduce(production) => Move::Reduce(production),
        };
        if is_fork {
            self.forks.push(Fork { state: id, token, moves: moves.iter().map(as_move).collect() });
        }
        moves.first().map_or(first, as_move)
    }

    fn mark_reachable(&mut self, entries: usize) {
        let seen = &mut *vec![false; self.rows.len()];
        seen[..entries].fill(true);
        let mut pending: Vec<StateId> = self.rows.ids().take(entries).collect();
        while let Some(state) = pending.pop() {
            self.rows[state].reachable = true;
            let row = &self.rows[state];
            let mut visit = |target: StateId| {
                if !seen[target.index()] {
                    seen[target.index()] = true;
                    pending.push(target);
                }
            };
            let moves = row.moves.as_slice();
            let mut i = 0;
            while i < moves.len() {
                if let Move::Shift(target) = moves[i].1 {
                    visit(target);
                }
                i += 1;
            }
            for (_, later) in self.later_moves(state) {
                if let Move::Shift(target) = later {
                    visit(target);
                }
            }
            for &(_, target) in &row.gotos {
                visit(target);
            }
        }
    }

    /// How many states are reachable.
    pub fn state_count(&self) -> usize {
        self.rows.iter().filter(|row| row.reachable).count()
    }

    /// As Bison counts: one for each state and token, however many reductions there are.
    pub fn shift_reduce(&self) -> usize {
        self.conflicts.iter().filter(|conflict| conflict.shift).count()
    }

    /// As Bison counts: for each state and token, one for each reduction after the first.
    pub fn reduce_reduce(&self) -> usize {
        self.conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum()
    }

    /// The productions of reachable rules that lost every conflict, so that no move reduces them.
    pub fn never_reduced(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let reduced = &mut *vec![false; grammar.productions.len()];
        for entry in &grammar.entries {
            reduced[entry.accept.index()] = true;
        }
        for row in self.rows.iter().filter(|row| row.reachable) {
            for &(_, chosen) in &row.moves {
                if let Move::Reduce(production) = chosen {
                    reduced[production.index()] = true;
                }
            }
        }
        for &possible in self.forks.iter().flat_map(|fork| &fork.moves) {
            if let Move::Reduce(production) = possible {
                reduced[production.index()] = true;
            }
        }
        let reachable = health::reachable(grammar);
        let is_lost =
            |&id: &ProductionId| !reduced[id.index()] && reachable[grammar.productions[id].rule];
        grammar.productions.ids().filter(is_lost).collect()
    }

    /// The `#[try]` marks that settle nothing, since they cover no move of any fork.
    pub fn unused_tries(&self, grammar: &Grammar, automaton: &Automaton) -> BTreeSet<TryRank> {
        let all = grammar.productions.iter().flat_map(|production| &production.tries);
        let mut unused: BTreeSet<TryRank> = all.map(|mark| mark.rank).collect();
        if unused.is_empty() {
            return unused;
        }
        let marks = Marks::new(grammar);
        for fork in &self.forks {
            for possible in &fork.moves {
                let used = match *possible {
                    Move::Reduce(production) => marks.on_reduction(production),
                    _ => marks.on_shift(&automaton.states[fork.state], fork.token),
                };
                for rank in &used {
                    unused.remove(rank);
                }
            }
        }
        unused
    }
}
