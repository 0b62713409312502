//! IELR(1), by Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables
//! for non-LR(1) grammars with conflict resolution" (2010).
//!
//! It starts from the LALR(1) automaton. Each token that has several moves in a state is traced
//! back to the kernel items whose lookaheads bring those moves about ([`annotation`]). The states
//! are then built again, and two of one core are merged only if they agree on every such move.
//! At a fork they must agree on all its moves, so the parser forks just where canonical LR(1) does.
//!
//! ```text
//! S → a A d | a B e | b A e | b B d        A → c        B → c
//! ```
//!
//! LALR(1) has one state for `A → c •` and `B → c •`, and there both reduce on `d` and on `e`. Its
//! annotation for `d` says that each reduction is a candidate if its own item has that lookahead.
//! After `a c` only `A` has it, and after `b c` only `B`. The winners differ, so the state becomes two
//! *isocores*. Every other state has no annotation, and stays whole.

mod annotation;
mod flow;

use crate::table::Marks;
use crate::{Algorithm, Automaton, Grammar, IdVec, State, StateId, TokenSet, TooManyStates};
use annotation::Annotation;
use flow::Flow;
use std::collections::VecDeque;

crate::ids! {
    /// An [`Isocore`].
    IsocoreId;
}

/// One of the states that an LALR state is split into.
struct Isocore {
    core: StateId,
    /// For each kernel item, those of its lookaheads that some annotation asks about.
    lookaheads: Vec<TokenSet>,
    /// An isocore for each of the core's transitions.
    targets: Vec<IsocoreId>,
    queued: bool,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    marks: Marks<'a>,
    lalr: &'a Automaton,
    flow: Flow<'a>,
    annotations: IdVec<StateId, Vec<Annotation>>,
    /// For each kernel item of each annotated state, the tokens that its annotations ask about.
    filters: IdVec<StateId, Vec<TokenSet>>,
    isocores: IdVec<IsocoreId, Isocore>,
    by_core: IdVec<StateId, Vec<IsocoreId>>,
    queue: VecDeque<IsocoreId>,
}

/// Splits the states of an automaton with LALR(1) lookaheads.
pub(super) fn split(grammar: &Grammar, lalr: Automaton) -> Result<Automaton, TooManyStates> {
    let flow = Flow::new(grammar, &lalr);
    let marks = Marks::new(grammar);
    let annotations = annotation::annotate(grammar, &marks, &lalr, &flow)?;
    let filters = (annotations.with_ids())
        .map(|(id, annotations)| annotation::filter(annotations, lalr.states[id].kernel.len()))
        .collect();
    let mut splitter = Splitter {
        grammar,
        marks,
        lalr: &lalr,
        flow,
        annotations,
        filters,
        isocores: IdVec::default(),
        by_core: vec![Vec::new(); lalr.states.len()].into(),
        queue: VecDeque::new(),
    };
    // An entry's state has no annotation that asks about its kernel: the end of the input always
    // follows the entry, and `Flow` knows that.
    for start in lalr.states.ids().take(grammar.entries.len()) {
        splitter.isocore_for(start, vec![TokenSet::new()]);
    }
    while let Some(isocore) = splitter.queue.pop_front() {
        splitter.connect(isocore);
        TooManyStates::check(splitter.isocores.len())?;
    }
    let mut automaton = Automaton { states: splitter.reachable_states(), ..lalr };
    automaton.set_lookaheads(grammar, Algorithm::Ielr);
    Ok(automaton)
}

impl Splitter<'_> {
    /// Finds the successors of an isocore. This is done again whenever its lookaheads grow.
    fn connect(&mut self, isocore: IsocoreId) {
        self.isocores[isocore].queued = false;
        let core = self.isocores[isocore].core;
        let mut targets = Vec::new();
        for &(_, target) in &self.lalr.states[core].transitions {
            let mut lookaheads = Vec::new();
            for (filter, item) in self.filters[target].iter().zip(&self.lalr.states[target].kernel)
            {
                let kernel = &self.isocores[isocore].lookaheads;
                lookaheads.push(self.flow.lookaheads(core, item.retreated(), kernel, filter));
            }
            targets.push(self.isocore_for(target, lookaheads));
        }
        self.isocores[isocore].targets = targets;
    }

    /// Merges the lookaheads into the first isocore that agrees with them, or makes a new one.
    fn isocore_for(&mut self, core: StateId, lookaheads: Vec<TokenSet>) -> IsocoreId {
        for &candidate in &self.by_core[core] {
            let known = &mut self.isocores[candidate];
            let agrees = |annotation: &Annotation| {
                annotation.agrees(self.grammar, &self.marks, &known.lookaheads, &lookaheads)
            };
            if self.annotations[core].iter().all(agrees) {
                for (into, from) in known.lookaheads.iter_mut().zip(&lookaheads) {
                    if into.union_with(from) && !known.queued {
                        known.queued = true;
                        self.queue.push_back(candidate);
                    }
                }
                return candidate;
            }
        }
        let new =
            self.isocores.push(Isocore { core, lookaheads, targets: Vec::new(), queued: true });
        self.by_core[core].push(new);
        self.queue.push_back(new);
        new
    }

    /// Connecting an isocore again can leave its old successors behind.
    fn reachable_states(&self) -> IdVec<StateId, State> {
        let mut order: Vec<_> = self.isocores.ids().take(self.grammar.entries.len()).collect();
        let mut ids = vec![None; self.isocores.len()];
        let mut states: IdVec<StateId, State> = IdVec::default();
        while let Some(&id) = order.get(states.len()) {
            let isocore = &self.isocores[id];
            let mut state = self.lalr.states[isocore.core].clone();
            for ((_, next), &target) in state.transitions.iter_mut().zip(&isocore.targets) {
                *next = *ids[target.index()].get_or_insert_with(|| {
                    order.push(target);
                    StateId(order.len() as u32 - 1)
                });
            }
            states.push(state);
        }
        states
    }
}
