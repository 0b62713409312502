//! Lookaheads by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! Over the LR(0) states this gives LALR(1). Over any splitting of them it gives each state the
//! union of the lookaheads of the canonical states that it stands for.

use crate::digraph::Digraph;
use crate::token_set::BitMatrix;
use crate::{Automaton, Grammar, IdVec, RuleId, StateId, Symbol, TokenId, health};

/// Numbers the gotos (the transitions on rules) of an automaton.
pub(super) struct Gotos {
    /// For each state, what to add to a transition's position to get its number.
    offsets: Vec<isize>,
    pub(super) count: usize,
}

impl Gotos {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let (mut offsets, mut count) = (Vec::new(), 0);
        for state in automaton.states.iter() {
            let shifts = state.shift_count();
            offsets.push(count as isize - shifts as isize);
            count += state.transitions.len() - shifts;
        }
        Self { offsets, count }
    }

    /// The goto at `position` in the state's transitions.
    pub(super) fn at(&self, state: StateId, position: usize) -> usize {
        (self.offsets.as_slice()[state.index()] + position as isize) as usize
    }

    /// The goto on `rule`, which must be in the state's closure.
    pub(super) fn on(&self, automaton: &Automaton, state: StateId, rule: RuleId) -> usize {
        let position = automaton.states[state].transition(Symbol::Rule(rule));
        self.at(state, position.expect("a rule in the closure has a goto"))
    }
}

/// For each goto, the tokens that can come next.
pub(super) struct Follows {
    pub(super) gotos: Gotos,
    pub(super) sets: BitMatrix,
    /// For each state, the number of its first reduction, and then the number of reductions.
    first_reduction: Vec<u32>,
    /// Pairs of a reduction and a goto that it can lead to.
    lookback: Vec<(u32, u32)>,
}

impl Follows {
    pub(super) fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let nullable = health::nullable(grammar);
        let mut first_reduction = vec![0];
        for (id, state) in automaton.states.with_ids() {
            first_reduction.push(first_reduction[id.index()] + state.reductions.len() as u32);
        }
        let gotos = Gotos::new(automaton);
        let sets = BitMatrix::new(gotos.count, grammar.tokens.len());
        let mut follows = Self { gotos, sets, first_reduction, lookback: Vec::new() };

        let reads = read_sets(grammar, automaton, &nullable);
        let mut includes = Vec::new();
        for (id, state) in automaton.states.with_ids() {
            for position in state.shift_count()..state.transitions.len() {
                let (Symbol::Rule(rule), target) = state.transitions[position] else { continue };
                let goto = follows.gotos.at(id, position);
                follows.sets.union_from(goto, &reads, target.index());
                follows.walk(grammar, automaton, &nullable, (id, rule, goto as u32), &mut includes);
            }
        }
        Digraph::new(follows.gotos.count, &includes).gather(&mut follows.sets);
        follows
    }

    /// Follows each production of a goto's rule through the automaton, to find the gotos that can
    /// end it (*includes*) and the state where it is reduced (*lookback*).
    fn walk(
        &mut self,
        grammar: &Grammar,
        automaton: &Automaton,
        nullable: &[bool],
        (origin, rule, goto): (StateId, RuleId, u32),
        includes: &mut Vec<(u32, u32)>,
    ) {
        let states = &*automaton.states;
        for &production in &grammar.rules[rule].productions {
            let symbols = grammar.productions[production].symbols.as_slice();
            let mut tail = symbols.len();
            while tail > 0 && matches!(symbols[tail - 1], Symbol::Rule(r) if nullable[r.index()]) {
                tail -= 1;
            }
            let (mut state, mut dot) = (origin, 0);
            while dot < symbols.len() {
                let here = &states[state.index()];
                let position = here.transition(symbols[dot]).expect("the item is in the state");
                if dot + 1 >= tail && matches!(symbols[dot], Symbol::Rule(_)) {
                    includes.push((self.gotos.at(state, position) as u32, goto));
                }
                state = here.transitions.as_slice()[position].1;
                dot += 1;
            }
            let reductions = states[state.index()].reductions.as_slice();
            let mut position = 0;
            while reductions[position].0.0 != production.0 {
                position += 1;
            }
            let reduction = self.first_reduction.as_slice()[state.index()] + position as u32;
            self.lookback.push((reduction, goto));
        }
    }
}

/// For each state, the tokens that it can shift at once or after empty rules.
pub(super) fn read_sets(
    grammar: &Grammar,
    automaton: &Automaton,
    nullable: &IdVec<RuleId, bool>,
) -> BitMatrix {
    let mut reads = BitMatrix::new(automaton.states.len(), grammar.tokens.len());
    let mut edges = Vec::new();
    for (id, state) in automaton.states.with_ids() {
        let transitions = state.transitions.as_slice();
        let mut i = 0;
        while i < transitions.len() {
            match transitions[i] {
                (Symbol::Token(token), _) => reads.insert(id.index(), token.0),
                (Symbol::Rule(rule), target) if nullable[rule] => edges.push((id.0, target.0)),
                (Symbol::Rule(_), _) => {}
            }
            i += 1;
        }
    }
    for (start, entry) in grammar.entries.iter().enumerate() {
        if let Some(accepting) =
            automaton.states[StateId(start as u32)].target(Symbol::Rule(entry.rule))
        {
            reads.insert(accepting.index(), TokenId::END.0);
        }
    }
    Digraph::new(automaton.states.len(), &edges).gather(&mut reads);
    reads
}

pub(super) fn set_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let follows = Follows::new(grammar, automaton);
    let reductions = follows.first_reduction[automaton.states.len()] as usize;
    let mut sets = BitMatrix::new(reductions, grammar.tokens.len());
    for &(reduction, goto) in &follows.lookback {
        sets.union_from(reduction as usize, &follows.sets, goto as usize);
    }
    let mut reduction = 0;
    for state in automaton.states.iter_mut() {
        for (production, lookaheads) in &mut state.reductions {
            *lookaheads = sets.to_set(reduction);
            if grammar.accepts(*production) {
                lookaheads.insert(TokenId::END);
            }
            reduction += 1;
        }
    }
}
