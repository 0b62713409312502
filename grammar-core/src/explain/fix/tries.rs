//! The fewest alternatives on which `#[try]` settles a cause.
//!
//! A conflict is settled once at most one of its moves is unmarked, and each move can be marked
//! from any of the alternatives that it belongs to. So this is a covering problem. It is solved by
//! branch and bound: of two unmarked moves of one conflict, one has to get a mark.
//!
//! Say that one conflict is between moves of the alternatives `a` and `b`, and another between those of
//! `b` and `c`. The search first finds `a` and `b`, and then that `b` is enough.

use crate::explain::edit::{add_tries, markable};
use crate::explain::{Cause, Clash, Source, Tree};
use crate::table::{Candidate, Marks, Resolution, Settlement};
use crate::{Automaton, Conflict, Grammar, ProductionId, Symbol, Table, TryRank};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// The most conflicts that are looked at in search of fewer marks, once some have been found.
const MAX_STEPS: usize = 50_000;

/// The most marks that one fix has.
const MAX_MARKS: usize = 200;

/// An alternative that could be marked, by its position in the order of preference.
type Preference = usize;

/// For each unmarked move of a conflict, the alternatives that would mark it.
type Unmarked = Vec<Vec<Preference>>;

/// The alternatives that `#[try]` can be put on.
pub(super) struct Markable<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    source: &'a dyn Source,
    /// With a mark on every one of them, so that the marks on a move tell whose move it is.
    all_marked: Grammar,
    /// The first production of each.
    first_copies: BTreeMap<TryRank, ProductionId>,
}

impl<'a> Markable<'a> {
    /// `None` if the source has no `#[try]`.
    pub(super) fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        source: &'a dyn Source,
    ) -> Option<Self> {
        let markable = markable(grammar, source);
        if markable.is_empty() {
            return None;
        }
        let mut all_marked = grammar.clone();
        all_marked.productions.iter_mut().for_each(|production| production.tries.clear());
        let mut first_copies = BTreeMap::new();
        for (id, rank) in markable {
            all_marked.add_try(id, rank);
            first_copies.entry(rank).or_insert(id);
        }
        Some(Self { grammar, automaton, source, all_marked, first_copies })
    }

    /// The clashes that no mark may settle.
    pub(super) fn barred(&self, cause: &Cause) -> Vec<Clash> {
        let marks = Marks::new(self.grammar);
        let is_barred = |clash: &Clash| {
            let state = &self.automaton.states[clash.state];
            clash.is_shift_reduce() && marks.ends_or_goes_on(state, clash.token, clash.reduce)
        };
        cause.clashes.iter().copied().filter(is_barred).collect()
    }

    /// A production of each alternative to mark, so that `table` loses what it has of the cause's
    /// conflicts. `None` if there is no way.
    pub(super) fn fewest(&self, cause: &Cause, table: &Table) -> Option<Vec<ProductionId>> {
        let contested: BTreeSet<_> = cause.clashes.iter().map(|it| (it.state, it.token)).collect();
        let conflicts =
            table.conflicts.iter().filter(|it| contested.contains(&(it.state, it.token)));
        let present = Marks::new(self.grammar);
        let possible = Marks::new(&self.all_marked);
        let mut shifting = BTreeSet::new();
        let mut owners = BTreeSet::new();
        for Conflict { state, token, shift, reductions } in conflicts {
            let state = &self.automaton.states[*state];
            let mut unmarked = Vec::new();
            if *shift && present.on_shift(state, *token).is_empty() {
                let ranks = possible.on_shift(state, *token);
                shifting.extend(ranks.iter().copied());
                unmarked.push(ranks);
            }
            let reductions = reductions.iter().filter(|&&id| present.on_reduction(id).is_empty());
            unmarked.extend(reductions.map(|&id| possible.on_reduction(id)));
            owners.insert(unmarked);
        }
        let has_guard = self.grammar.productions.iter().any(|production| production.guarded);
        if has_guard && !owners.is_empty() {
            return None;
        }
        let preferred = self.by_preference(cause, &shifting, owners.iter().flatten().flatten());
        let positions: BTreeMap<TryRank, Preference> = preferred.iter().copied().zip(0..).collect();
        let as_positions = |ranks: &BTreeSet<_>| ranks.iter().map(|rank| positions[rank]).collect();
        let conflicts: Vec<Unmarked> =
            owners.iter().map(|moves| moves.iter().map(as_positions).collect()).collect();
        let mut search = Search { conflicts, chosen: Vec::new(), best: None, steps: 0 };
        search.extend();
        let ranks: BTreeSet<TryRank> = search.best?.into_iter().map(|at| preferred[at]).collect();
        Some(ranks.iter().map(|rank| self.first_copies[rank]).collect())
    }

    /// A mark belongs on the special case: it then wins a tie, and is the least likely to settle
    /// some later conflict unasked. That is taken to be the alternative that goes on, or else the
    /// one whose rule is expected in the fewest states, or else the longest. But first come those
    /// that the examples show, since a shared shorthand can be marked from any of its users.
    fn by_preference<'r>(
        &self,
        cause: &Cause,
        shifting: &BTreeSet<TryRank>,
        ranks: impl Iterator<Item = &'r TryRank>,
    ) -> Vec<TryRank> {
        let mut shown = BTreeSet::new();
        let mut trees: Vec<&Tree> = cause.examples.iter().flatten().map(|it| &it.tree).collect();
        while let Some(tree) = trees.pop() {
            if let Tree::Node(id, children) = tree {
                if !self.grammar.rules[self.grammar.productions[*id].rule].is_helper {
                    shown.extend(self.source.try_rank(*id));
                }
                trees.extend(children);
            }
        }
        let mut ranks = Vec::from_iter(BTreeSet::from_iter(ranks.copied()));
        ranks.sort_by_cached_key(|rank| {
            let production = &self.grammar.productions[self.first_copies[rank]];
            let rule = Symbol::Rule(production.rule);
            let uses = self.automaton.states.iter().filter(|it| it.target(rule).is_some()).count();
            let copies = self.all_marked.productions.iter();
            let copies = copies.filter(|it| it.tries.iter().any(|mark| mark.rank == *rank));
            let length = copies.map(|copy| copy.symbols.len()).max();
            (!shown.contains(rank), !shifting.contains(rank), uses, Reverse(length))
        });
        ranks
    }

    /// Which of the clash's [`choices`](Clash::choices) wins a tie, once these are marked.
    pub(super) fn winner(&self, clash: &Clash, alternatives: &[ProductionId]) -> usize {
        let mut marked = self.grammar.clone();
        add_tries(&mut marked, self.source, alternatives);
        let marks = Marks::new(&marked);
        let reductions: Vec<ProductionId> = clash.reductions().collect();
        let shift = marks.shift(&self.automaton.states[clash.state], clash.token, &reductions);
        let left = Resolution { shift: clash.is_shift_reduce(), reductions, decisions: Vec::new() };
        let best = Settlement::new(&marked, &marks, &shift, &left).moves[0];
        usize::from(best != Candidate::Reduce(clash.reduce))
    }
}

/// The branch and bound.
struct Search {
    conflicts: Vec<Unmarked>,
    chosen: Vec<Preference>,
    best: Option<Vec<Preference>>,
    steps: usize,
}

impl Search {
    /// Tries each way to add alternatives to those chosen, while that can lead to fewer than the best.
    fn extend(&mut self) {
        let Some(options) = self.options() else {
            self.best = Some(self.chosen.clone());
            return;
        };
        for alternative in options {
            let to_beat = self.best.as_ref().map_or(MAX_MARKS + 1, Vec::len);
            if self.chosen.len() + 1 >= to_beat {
                return;
            }
            self.chosen.push(alternative);
            self.extend();
            self.chosen.pop();
            if self.steps > MAX_STEPS {
                return;
            }
        }
    }

    /// The alternatives that mark a move of the first conflict that is not settled, if there is one.
    fn options(&mut self) -> Option<BTreeSet<Preference>> {
        for moves in &self.conflicts {
            self.steps += 1;
            let is_unmarked = |alternatives: &&Vec<Preference>| {
                !alternatives.iter().any(|it| self.chosen.contains(it))
            };
            let unmarked: Vec<_> = moves.iter().filter(is_unmarked).collect();
            if unmarked.len() > 1 {
                return Some(unmarked.into_iter().flatten().copied().collect());
            }
        }
        None
    }
}
