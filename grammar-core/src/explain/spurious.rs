//! Conflicts that are the algorithm's doing and not the grammar's.

use super::search::Space;
use super::{Clash, MAX_STEPS, Source, clash, examples};
use crate::{Algorithm, Automaton, Grammar, Item, StateId, Table};
use std::collections::{BTreeMap, BTreeSet};

/// The clashes that canonical LR(1) does not have.
pub(super) struct Spurious {
    pub(super) clashes: Vec<Clash>,
    /// The weakest that has none of them.
    pub(super) algorithm: Algorithm,
    /// Whether that has a conflict which precedence, acting on a spurious lookahead, now hides.
    pub(super) reveals_more: bool,
}

/// Whether some cause may be wholly spurious. It is quicker to rule that out than to build IELR(1).
pub(super) fn are_possible(
    grammar: &Grammar,
    automaton: &Automaton,
    source: &dyn Source,
    space: &mut Space<'_>,
    clashes: &[Clash],
) -> bool {
    if automaton.algorithm != Algorithm::Lalr {
        return automaton.algorithm < Algorithm::Lalr;
    }
    // Merging never makes a shift/reduce conflict.
    let suspects: Vec<_> =
        clashes.iter().filter(|clash| !clash.is_shift_reduce()).copied().collect();
    clash::group(grammar, source, suspects)
        .iter()
        .any(|cause| space.steps() > MAX_STEPS / 4 || !examples::share_a_prefix(space, cause))
}

/// Leaves only the clashes that canonical LR(1) has too, and gives the others.
pub(super) fn take(
    grammar: &Grammar,
    automaton: &Automaton,
    table: &Table,
    clashes: &mut Vec<Clash>,
) -> Option<Spurious> {
    let mut best: Option<(Spurious, Vec<Clash>)> = None;
    for algorithm in [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr] {
        let most = best.as_ref().map_or(0, |(spurious, _)| spurious.clashes.len());
        if algorithm <= automaton.algorithm || most == clashes.len() {
            continue;
        }
        let Ok(stronger) = Automaton::build(grammar, algorithm) else { break };
        let all = clash::list(grammar, &stronger, &Table::new(grammar, &stronger));
        let real = shared(automaton, table, &stronger, all.clone());
        let keys: BTreeSet<_> = real.iter().map(Clash::key).collect();
        let mut spurious = clashes.clone();
        spurious.retain(|clash| !keys.contains(&clash.key()));
        if spurious.len() > most {
            let reveals_more = all.iter().any(|clash| !keys.contains(&clash.key()));
            best = Some((Spurious { clashes: spurious, algorithm, reveals_more }, real));
        }
    }
    let (spurious, real) = best?;
    *clashes = real;
    Some(spurious)
}

/// Those of the clashes of a stronger automaton that the table has too, in the table's states.
fn shared(
    own: &Automaton,
    table: &Table,
    stronger: &Automaton,
    mut clashes: Vec<Clash>,
) -> Vec<Clash> {
    let by_kernel: BTreeMap<&[Item], StateId> =
        table.conflicts.iter().map(|c| (&*own.states[c.state].kernel, c.state)).collect();
    let mut seen = BTreeSet::new();
    clashes.retain_mut(|clash| {
        let Some(&state) = by_kernel.get(&*stronger.states[clash.state].kernel) else {
            return false;
        };
        clash.state = state;
        let position =
            table.conflicts.binary_search_by_key(&(state, clash.token), |c| (c.state, c.token));
        position.is_ok_and(|at| {
            let conflict = &table.conflicts[at];
            (conflict.shift || !clash.is_shift_reduce())
                && clash.reductions().all(|id| conflict.reductions.contains(&id))
        }) && seen.insert((state, clash.key()))
    });
    clashes
}
