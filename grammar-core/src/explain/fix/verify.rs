//! Whether edits are a fix: the rebuilt table must have lost the cause, and gained nothing.

use crate::explain::clash::{self, ClashKey};
use crate::explain::{Cause, Clash, Edit, Source, distinct};
use crate::{Algorithm, Automaton, Grammar, ProductionId, Table};
use std::collections::{BTreeMap, BTreeSet};

/// The work after which no more fixes are tried. A rebuild costs the transitions of its automaton,
/// and [`LEAST_REBUILD`] besides.
pub(super) const MAX_REBUILD_WORK: usize = 1_000_000;
const LEAST_REBUILD: usize = 15_000;

/// A [`ClashKey`] in words, which outlast an edit.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Signature {
    token: String,
    reduce: String,
    rival: Option<String>,
}

/// How many clashes have each signature, not counting the same one in several states.
fn signatures<'a>(
    grammar: &Grammar,
    clashes: impl IntoIterator<Item = &'a Clash>,
    describe: fn(&Grammar, ProductionId) -> String,
) -> BTreeMap<Signature, usize> {
    let mut counts = BTreeMap::new();
    for ClashKey { reduce, rival, token } in distinct(clashes.into_iter().map(Clash::key)) {
        let signature = Signature {
            token: grammar.tokens[token].name.clone(),
            reduce: describe(grammar, reduce),
            rival: rival.map(|id| describe(grammar, id)),
        };
        *counts.entry(signature).or_default() += 1;
    }
    counts
}

/// The name of the production's rule, which outlasts inlining.
fn by_rule(grammar: &Grammar, id: ProductionId) -> String {
    grammar.rules[grammar.productions[id].rule].name.clone()
}

/// The production in full.
fn by_text(grammar: &Grammar, id: ProductionId) -> String {
    let symbols = grammar.productions[id].symbols.iter();
    symbols.fold(by_rule(grammar, id), |text, &symbol| text + " " + grammar.name(symbol))
}

/// A grammar as edits have left it. Of its ids, only those of tokens and entries are as before.
pub(super) struct Rebuilt {
    pub(super) grammar: Grammar,
    pub(super) table: Table,
}

/// Why edits are no fix.
pub(super) enum Failure {
    /// These rules have conflicts that the other causes do not account for.
    Conflicts(BTreeSet<String>),
    Other,
}

pub(super) struct Verifier<'a> {
    grammar: &'a Grammar,
    algorithm: Algorithm,
    source: &'a dyn Source,
    before: BTreeMap<Signature, usize>,
    never_reduced: Vec<ProductionId>,
    work: usize,
}

impl<'a> Verifier<'a> {
    /// `clashes` are all those of the table.
    pub(super) fn new<'c>(
        grammar: &'a Grammar,
        algorithm: Algorithm,
        table: &Table,
        source: &'a dyn Source,
        clashes: impl IntoIterator<Item = &'c Clash>,
    ) -> Self {
        let before = signatures(grammar, clashes, by_rule);
        let never_reduced = table.never_reduced(grammar);
        Self { grammar, algorithm, source, before, never_reduced, work: 0 }
    }

    /// How much of [`MAX_REBUILD_WORK`] is spent.
    pub(super) fn work(&self) -> usize {
        self.work
    }

    pub(super) fn verify(&mut self, cause: &Cause, edits: &[Edit]) -> Result<Rebuilt, Failure> {
        if edits.is_empty() || self.work >= MAX_REBUILD_WORK {
            return Err(Failure::Other);
        }
        self.work += LEAST_REBUILD;
        let edited = self.source.edited(self.grammar, edits).ok_or(Failure::Other)?;
        let Ok(automaton) = Automaton::build(&edited, self.algorithm) else {
            self.work = MAX_REBUILD_WORK;
            return Err(Failure::Other);
        };
        let transitions = automaton.states.iter().map(|state| state.transitions.len());
        self.work += transitions.sum::<usize>();
        let table = Table::new(&edited, &automaton);

        let left = clash::list(&edited, &automaton, &table);
        let own = signatures(self.grammar, &cause.clashes, by_rule);
        let mut conflicting = BTreeSet::new();
        for (signature, count) in signatures(&edited, &left, by_rule) {
            let [all, own] = [&self.before, &own].map(|map| map.get(&signature).map_or(0, |n| *n));
            if count + own > all {
                conflicting.extend([signature.reduce].into_iter().chain(signature.rival));
            }
        }
        if !conflicting.is_empty() {
            return Err(Failure::Conflicts(conflicting));
        }
        // The counts can also fall because the edits settled some other cause.
        let own = signatures(self.grammar, &cause.clashes, by_text);
        if signatures(&edited, &left, by_text).keys().any(|signature| own.contains_key(signature)) {
            return Err(Failure::Other);
        }
        let involved = cause.reductions();
        let lost_anyway = self.never_reduced.iter().filter(|id| !involved.contains(id)).count();
        if table.never_reduced(&edited).len() > lost_anyway {
            Err(Failure::Other)
        } else {
            Ok(Rebuilt { grammar: edited, table })
        }
    }
}
