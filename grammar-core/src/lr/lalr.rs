//! Lookaheads by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! Over the LR(0) states this gives LALR(1). Over any splitting of them it gives each state the
//! union of the lookaheads of the canonical states that it stands for.
//!
//! The unknowns are the tokens that can follow each *goto*: a state, and a rule that can be read there.
//!
//! ```text
//! S → A B x | A
//! A → y C
//! B → b | ε
//! C → c
//! ```
//!
//! - The goto on `A` *reads* `b`, which the state after it shifts. It also reads `x`, which is shifted
//!   after `B`, since `B` can be empty.
//! - It *includes* the goto on `S`, since `S` can end with `A`. So the end of the input follows it too.
//!   In the same way the goto on `C`, after `y`, includes that on `A`, and gets all three.
//! - The reduction `C → c` *looks back* to the goto on `C`, whose tokens are its lookaheads.
//!
//! Both *reads* and *includes* are sets that flow along the edges of a graph: see [`Digraph::gather`].

use crate::bit_matrix::BitMatrix;
use crate::digraph::Digraph;
use crate::{Automaton, Grammar, IdVec, RuleId, StateId, Symbol, TokenId, health};

/// Numbers the gotos (the transitions on rules) of an automaton.
pub(super) struct Gotos {
    /// For each state, what to add to a transition's position to get its number.
    offsets: Vec<isize>,
    pub(super) count: usize,
}

impl Gotos {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let mut offsets = Vec::new();
        let mut count = 0;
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
    lookback: Vec<Lookback>,
}

/// A reduction, and a goto that it can lead to, by their numbers.
struct Lookback {
    reduction: u32,
    goto: u32,
}

/// A transition on a rule.
#[derive(Clone, Copy)]
struct Goto {
    from: StateId,
    rule: RuleId,
    number: u32,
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
                let goto = Goto { from: id, rule, number: goto as u32 };
                follows.walk(grammar, automaton, &nullable, goto, &mut includes);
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
        nullable: &IdVec<RuleId, bool>,
        goto: Goto,
        includes: &mut Vec<(u32, u32)>,
    ) {
        let states = &*automaton.states;
        for &production in &grammar.rules[goto.rule].productions {
            let symbols = grammar.productions[production].symbols.as_slice();
            // The symbols from `tail` on can all be empty.
            let mut tail = symbols.len();
            while tail > 0 && symbols[tail - 1].is_among(nullable) {
                tail -= 1;
            }
            let mut state = goto.from;
            let mut dot = 0;
            while dot < symbols.len() {
                let here = &states[state.index()];
                let position = here.transition(symbols[dot]).expect("the item is in the state");
                if dot + 1 >= tail && matches!(symbols[dot], Symbol::Rule(_)) {
                    includes.push((self.gotos.at(state, position) as u32, goto.number));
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
            self.lookback.push(Lookback { reduction, goto: goto.number });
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

/// Gives each reduction the tokens that follow the gotos that it looks back to.
pub(super) fn set_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let follows = Follows::new(grammar, automaton);
    let reductions = follows.first_reduction[automaton.states.len()] as usize;
    let mut sets = BitMatrix::new(reductions, grammar.tokens.len());
    for &Lookback { reduction, goto } in &follows.lookback {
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
