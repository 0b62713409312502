//! Finds the patterns that lose every tie.
//!
//! `(?i)select` after `[a-zA-Z]+` is one of them, though it does win `ſelect`: nobody meant it to.
//! So a pattern that ignores case must win some text that has no exotic letter.

use std::collections::{BTreeMap, BTreeSet};

use super::alphabet::Alphabet;
use super::chars::{CharState, Edge};
use super::limits::Budget;
use super::pattern::is_exotic;
use super::subsets::Determinised;
use super::{Candidate, PatternId};
use crate::IdVec;

/// A pattern that can never win in one of its modes.
#[derive(Debug, PartialEq, Eq)]
pub struct Shadowed {
    /// The loser.
    pub pattern: PatternId,
    /// Where it loses.
    pub mode: usize,
    /// The patterns that take its matches, in order of id. None of them is refusable. Empty if it
    /// has no match to take, as its anchors and lookaheads contradict each other.
    pub by: Vec<PatternId>,
    /// Those of them that win nothing else. If the loser came first, they would never win.
    pub twins: Vec<PatternId>,
}

/// By mode, and then by id. `modes` has the patterns of each mode, in order. Each winner and
/// loser of a tie is added to `ties`.
pub(super) fn find_shadowed(
    candidates: &IdVec<PatternId, Candidate>,
    modes: &[Vec<PatternId>],
    determinised: &Determinised,
    alphabet: &Alphabet,
    budget: &mut Budget,
    ties: &mut BTreeSet<[PatternId; 2]>,
) -> Option<Vec<Shadowed>> {
    let has_unmeant_letters = |&id: &PatternId| candidates[id].pattern.has_unmeant_letters();
    let none = vec![false; alphabet.class_count()];
    let exotic = match candidates.ids().any(|id| has_unmeant_letters(&id)) {
        true => exotic_classes(alphabet),
        false => none.clone(),
    };
    let mut shadowed = Vec::new();
    for (mode, patterns) in modes.iter().enumerate() {
        let mut avoiding =
            |avoided| Standings::new(candidates, determinised, mode, avoided, budget);
        let all = avoiding(&none)?;
        let plain = if exotic == none { None } else { Some(avoiding(&exotic)?) };
        for (&loser, winners) in &all.beaten_by {
            ties.extend(winners.keys().map(|&winner| [winner, loser]));
        }
        for &pattern in patterns {
            let standings = plain.as_ref().filter(|_| has_unmeant_letters(&pattern));
            let standings =
                standings.filter(|plain| plain.beaten_by.contains_key(&pattern)).unwrap_or(&all);
            if standings.wins[pattern] == 0 {
                let winners = standings.beaten_by.get(&pattern).into_iter().flatten();
                let by = winners.clone().map(|(&winner, _)| winner).collect();
                let twins = winners.filter(|&(&winner, &shared)| shared == standings.wins[winner]);
                let twins = twins.map(|(&winner, _)| winner).collect();
                shadowed.push(Shadowed { pattern, mode, by, twins });
            }
        }
    }
    Some(shadowed)
}

/// Whether each class has only exotic letters.
fn exotic_classes(alphabet: &Alphabet) -> Vec<bool> {
    let mut exotic = vec![true; alphabet.class_count()];
    let starts = &alphabet.interval_starts;
    let ends = starts[1..].iter().copied().chain([u32::MAX]);
    for ((&start, end), &class) in starts.iter().zip(ends).zip(&alphabet.interval_classes) {
        exotic[class as usize] = exotic[class as usize]
            && (start..end).all(|point| char::from_u32(point).is_some_and(is_exotic));
    }
    exotic
}

/// How the patterns of one mode fare on all the texts that avoid some classes.
struct Standings {
    /// In how many states each pattern can win.
    wins: IdVec<PatternId, usize>,
    /// For each loser and each that beats it, in how many states they match on the same condition.
    beaten_by: BTreeMap<PatternId, BTreeMap<PatternId, usize>>,
}

impl Standings {
    fn new(
        candidates: &IdVec<PatternId, Candidate>,
        Determinised { dfa, losers }: &Determinised,
        mode: usize,
        avoided: &[bool],
        budget: &mut Budget,
    ) -> Option<Self> {
        budget.spend(candidates.len())?;
        let mut standings =
            Self { wins: vec![0; candidates.len()].into(), beaten_by: BTreeMap::new() };
        let mut seen = vec![false; dfa.states.len()];
        let seen = seen.as_mut_slice();
        let mut pending = dfa.starts[mode].to_vec();
        while let Some(state) = pending.pop() {
            let CharState { edges, matches } = &dfa.states[state as usize];
            let losers = &losers[state as usize];
            budget.spend(1 + edges.len() / 4 + losers.len() * matches.len())?;
            for found in matches {
                standings.wins[found.pattern] += 1;
                for loser in losers.iter().filter(|_| !candidates[found.pattern].refusable) {
                    let winners = standings.beaten_by.entry(loser.pattern).or_default();
                    *winners.entry(found.pattern).or_default() +=
                        usize::from(loser.condition == found.condition);
                }
            }
            let mut rest = edges.as_slice();
            while let &[Edge { class, target }, ref others @ ..] = rest {
                if !seen[target as usize] && !avoided[class as usize] {
                    seen[target as usize] = true;
                    pending.push(target);
                }
                rest = others;
            }
        }
        Some(standings)
    }
}
