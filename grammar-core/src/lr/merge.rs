//! LALR(1) by its definition: the reference for the quick route, and what a report shows.

use crate::interner::Interner;
use crate::{Algorithm, Automaton, IdVec, State, StateId};

/// An automaton in which all states with the same *core*, which is their kernel without its
/// lookaheads, have become one.
pub struct Merged {
    /// The LALR(1) automaton. Its states have the ids that [`Automaton::build`] gives them.
    pub automaton: Automaton,
    /// For each of its states, the states that went into it.
    pub members: IdVec<StateId, Vec<StateId>>,
}

impl Automaton {
    /// Merges the states that have the same core. From the canonical collection, this is the
    /// definition of LALR(1).
    pub fn merge_by_core(&self) -> Merged {
        let mut cores = Interner::new();
        let mut core_of: IdVec<StateId, StateId> = IdVec::default();
        for state in self.states.iter() {
            let core: Vec<u32> =
                state.kernel.iter().flat_map(|it| [it.production.0, it.dot]).collect();
            core_of.push(StateId(cores.intern(&core).number));
        }
        let mut states: IdVec<StateId, State> = IdVec::default();
        let mut members: IdVec<StateId, Vec<StateId>> = vec![Vec::new(); cores.len()].into();
        for (id, state) in self.states.with_ids() {
            let core = core_of[id];
            if members[core].is_empty() {
                states.push(state.clone());
                for (_, target) in &mut states[core].transitions {
                    *target = core_of[*target];
                }
            }
            for ((_, merged), (_, own)) in states[core].reductions.iter_mut().zip(&state.reductions)
            {
                merged.union_with(own);
            }
            members[core].push(id);
        }
        let algorithm = self.algorithm.min(Algorithm::Lalr);
        Merged { automaton: Self { states, algorithm }, members }
    }
}
