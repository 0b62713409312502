//! The search for the cheapest insertions and deletions that let a parse go on.
//!
//! This is CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! 2020), bounded by steps instead of time so that its result never varies. Every edit costs one, so
//! the search goes a layer at a time.

use super::ranking::{ACCEPTED, Leaders, race};
use super::{Lookahead, guess};
use crate::driver::{Place, Read};
use crate::simulate::Trial;
use crate::tables::END;
use alloc::{vec, vec::Vec};
use core::cmp::Ordering;

/// The tokens in a row that show that the parse goes on.
pub(super) const SHIFTS_TO_SUCCEED: usize = 3;

/// The steps of one search: at least and at most.
const FEWEST_STEPS: u64 = 2_000;
const MOST_STEPS: u64 = 300_000;
/// The steps that all searches share, and what each token of the input adds to them.
const FIRST_STEPS: u64 = 1_000_000;
const STEPS_FOR_A_TOKEN: u64 = 100;

/// The steps left for searches. It keeps recovery from garbage quick, and linear.
pub(super) struct Allowance(u64);

impl Default for Allowance {
    fn default() -> Self {
        Self(FIRST_STEPS)
    }
}

impl Allowance {
    pub(super) fn earn(&mut self) {
        self.0 += STEPS_FOR_A_TOKEN;
    }

    fn for_one_search(&self) -> u64 {
        self.0.clamp(FEWEST_STEPS, MOST_STEPS)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insert(usize),
    /// A token that changes the lexer's mode may be a slip in itself, like a stray `{`, or go with
    /// others that are to be deleted, like the quote that opens a string.
    Delete {
        changes_mode: bool,
    },
    /// Takes the next token as it is.
    Shift,
}

/// A tree of edits, each with the index of the one before. The root means nothing.
type Trail = Vec<(usize, Edit)>;

/// Where some edits lead.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) trial: Trial,
    pub(super) place: Place,
    /// How many invalid tokens it has passed.
    pub(super) strays: usize,
    /// How unlikely its edits are.
    doubt: usize,
    /// Its last edit in the trail. Of two candidates, the one with the lower was found first.
    last: usize,
}

impl Candidate {
    /// Among those that get equally far, the lowest is best.
    pub(super) fn rank(&self) -> (usize, usize, usize) {
        (self.strays, self.doubt, self.last)
    }

    /// It takes a pointer so that the sort, which is slow to compile, has one instance.
    pub(super) fn sort(candidates: &mut [Self], compare: fn(&Self, &Self) -> Ordering) {
        candidates.sort_unstable_by(compare);
    }

    /// Keeps the best of those that will behave alike from here on, and sorts them by place.
    pub(super) fn merge(candidates: &mut Vec<Self>) {
        Self::sort(candidates, |a, b| {
            (a.place, &a.trial, a.rank()).cmp(&(b.place, &b.trial, b.rank()))
        });
        candidates.dedup_by(|a, b| a.place == b.place && a.trial == b.trial);
    }
}

/// The edits to make at `place`, if the search finds any within its steps.
pub(super) fn search(
    lookahead: &mut Lookahead,
    place: Place,
    allowance: &mut Allowance,
) -> Option<Vec<Edit>> {
    let (first_step, steps) = (lookahead.steps(), allowance.for_one_search());
    let (trail, repairs) =
        cheapest(lookahead, lookahead.simulator.start(), place, first_step + steps);
    let best = choose(lookahead, repairs, lookahead.steps() + steps);
    allowance.0 = allowance.0.saturating_sub(lookahead.steps() - first_step);

    let (mut edits, mut index) = (Vec::new(), best?.last);
    while index != 0 {
        edits.push(trail[index].1);
        index = trail[index].0;
    }
    edits.reverse();
    Some(edits)
}

/// All the repairs with the fewest edits that are found by `last_step`.
fn cheapest(
    lookahead: &mut Lookahead,
    trial: Trial,
    place: Place,
    last_step: u64,
) -> (Trail, Vec<Candidate>) {
    let mut search = Search {
        insertable: guess::insertable(lookahead.simulator.tables, lookahead.used),
        last_step,
        lookahead,
        trail: vec![(0, Edit::Shift)],
        open: vec![Candidate { trial, place, strays: 0, doubt: 0, last: 0 }],
        successes: Vec::new(),
    };
    while search.successes.is_empty() && !search.open.is_empty() && search.has_steps() {
        let mut layer = core::mem::take(&mut search.open);
        Candidate::merge(&mut layer);
        for candidate in layer {
            search.edit(candidate);
        }
    }
    (search.trail, search.successes)
}

/// The repair that gets furthest. Of several that stop at the same error, the one that gets furthest
/// once that is repaired too.
fn choose(lookahead: &mut Lookahead, repairs: Vec<Candidate>, last_step: u64) -> Option<Candidate> {
    let Leaders { mut candidates, stuck } = race(lookahead, repairs, 1, last_step);
    let (mut best, mut furthest) = (0, 0);
    for (index, candidate) in candidates.iter().enumerate().filter(|_| stuck) {
        let (_, next) = cheapest(lookahead, candidate.trial.clone(), candidate.place, last_step);
        let leaders = race(lookahead, next, 0, last_step);
        let reach = leaders.candidates.first().map_or(0, |leader| leader.place.position);
        if reach > furthest {
            (best, furthest) = (index, reach);
        }
        if reach > 0 && !leaders.stuck {
            break;
        }
    }
    (!candidates.is_empty()).then(|| candidates.swap_remove(best))
}

struct Search<'a, 'b> {
    lookahead: &'a mut Lookahead<'b>,
    insertable: Vec<usize>,
    last_step: u64,
    trail: Trail,
    /// The candidates of the next layer, which need another edit.
    open: Vec<Candidate>,
    successes: Vec<Candidate>,
}

impl Search<'_, '_> {
    fn has_steps(&self) -> bool {
        self.lookahead.steps() < self.last_step
    }

    /// Tries each edit on `from`.
    fn edit(&mut self, mut from: Candidate) {
        // To insert after a deletion is the same as before it, unless the mode is in between.
        let deleted = matches!(self.trail[from.last].1, Edit::Delete { changes_mode: false });
        if !deleted && self.has_steps() {
            self.insert_each(&from);
        }
        let Some(read) = self.next(&mut from) else { return };
        if read.after != read.without {
            let edit = Edit::Delete { changes_mode: true };
            self.follow(Candidate { place: read.after, ..from.clone() }, edit, guess::DELETION);
        }
        if read.lexeme.token != END {
            let edit = Edit::Delete { changes_mode: false };
            self.follow(Candidate { place: read.without, ..from }, edit, guess::DELETION);
        }
    }

    fn insert_each(&mut self, from: &Candidate) {
        let (simulator, mut named) = (self.lookahead.simulator, false);
        for index in 0..self.insertable.len() {
            let token = self.insertable[index];
            if let Some(trial) = simulator.after(&from.trial, token) {
                let doubt = guess::doubt_of_inserting(simulator.tables, token, trial.state, named);
                named |= doubt == guess::NAMED_TOKEN;
                let place = self.lookahead.input.after_inserting(from.place, token);
                self.follow(Candidate { trial, place, ..*from }, Edit::Insert(token), doubt);
            }
        }
    }

    /// Parses on from a candidate that `edit` has just made.
    fn follow(&mut self, mut candidate: Candidate, edit: Edit, doubt: usize) {
        self.extend_trail(&mut candidate, edit);
        candidate.doubt += doubt;
        let edited = candidate.last;
        for _ in 0..SHIFTS_TO_SUCCEED {
            if self.successes.is_empty() {
                self.open.push(candidate.clone());
            }
            let Some(read) = self.next(&mut candidate) else { return };
            if !self.lookahead.simulator.take(&mut candidate.trial, read.lexeme.token) {
                return;
            }
            if read.lexeme.token == END {
                candidate.place = ACCEPTED;
                break;
            }
            candidate.place = read.after;
            self.extend_trail(&mut candidate, Edit::Shift);
        }
        self.successes.push(Candidate { last: edited, ..candidate });
    }

    fn extend_trail(&mut self, candidate: &mut Candidate, edit: Edit) {
        self.trail.push((candidate.last, edit));
        candidate.last = self.trail.len() - 1;
    }

    /// The next token that is not invalid, unless the steps run out first.
    fn next(&mut self, candidate: &mut Candidate) -> Option<Read> {
        while self.has_steps() {
            let read = self.lookahead.peek(&candidate.trial, candidate.place);
            if !self.lookahead.is_stray(read) {
                return Some(read);
            }
            candidate.place = read.after;
            candidate.strays += 1;
        }
        None
    }
}
