//! The search for the cheapest insertions and deletions that let a parse go on.
//!
//! This is CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! 2020), bounded by steps instead of time so that its result never varies. Every edit costs one, so
//! the search goes a layer at a time.

use super::{Lookahead, ranking};
use crate::driver::{Place, Read};
use crate::simulate::Trial;
use crate::tables::{END, Tables};
use alloc::{vec, vec::Vec};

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

/// Where some edits lead.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) trial: Trial,
    pub(super) place: Place,
    /// How many invalid tokens it has passed, and then how unlikely its edits are. Less is better.
    pub(super) doubt: (usize, usize),
    /// Its last edit in `Search::trail`. Of two candidates, the one with the lower was found first.
    pub(super) last: usize,
}

impl Candidate {
    /// Keeps the best of those that will behave alike from here on, and sorts them by place.
    pub(super) fn merge(candidates: &mut Vec<Self>) {
        candidates.sort_unstable_by(|a, b| {
            (a.place, &a.trial, a.doubt, a.last).cmp(&(b.place, &b.trial, b.doubt, b.last))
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
    let first_step = lookahead.steps();
    let start = Candidate { trial: lookahead.simulator.start(), place, doubt: (0, 0), last: 0 };
    let mut search = Search {
        insertable: insertable(lookahead.simulator.tables),
        last_step: first_step + allowance.for_one_search(),
        lookahead,
        trail: vec![(0, Edit::Shift)],
        open: vec![start],
        successes: Vec::new(),
    };
    while search.successes.is_empty() && !search.open.is_empty() && search.has_steps() {
        let mut layer = core::mem::take(&mut search.open);
        Candidate::merge(&mut layer);
        for candidate in layer {
            search.edit(candidate);
        }
    }
    let Search { lookahead, trail, successes, .. } = search;
    let best = ranking::furthest(lookahead, successes, allowance.for_one_search());
    allowance.0 = allowance.0.saturating_sub(lookahead.steps() - first_step);

    let (mut edits, mut index) = (Vec::new(), best?.last);
    while index != 0 {
        edits.push(trail[index].1);
        index = trail[index].0;
    }
    edits.reverse();
    Some(edits)
}

/// The tokens that repair may insert, the likeliest first.
pub(super) fn insertable(tables: &Tables) -> Vec<usize> {
    let mut tokens = Vec::new();
    for punctuation in [true, false] {
        for token in tables.input_tokens() {
            let may = token != END && tables.has_flag(token, Tables::INSERTABLE);
            if may && is_punctuation(tables, token) == punctuation {
                tokens.push(token);
            }
        }
    }
    tokens
}

fn is_punctuation(tables: &Tables, token: usize) -> bool {
    tables.has_flag(token, Tables::QUOTED)
        && !tables.token_names[token].starts_with(char::is_alphanumeric)
}

/// Between repairs that get equally far: a forgotten `;` is likelier than a token too many, and
/// that is likelier than a forgotten word or value, which would have to be made up.
fn doubt(tables: &Tables, edit: Edit) -> usize {
    match edit {
        Edit::Shift => 0,
        Edit::Insert(token) if is_punctuation(tables, token) => 2,
        Edit::Delete { .. } => 5,
        Edit::Insert(_) => 6,
    }
}

struct Search<'a, 'b> {
    lookahead: &'a mut Lookahead<'b>,
    insertable: Vec<usize>,
    last_step: u64,
    /// A tree of edits, each with the index of the one before. The root means nothing.
    trail: Vec<(usize, Edit)>,
    /// The candidates of the next layer, which need another edit.
    open: Vec<Candidate>,
    successes: Vec<Candidate>,
}

impl Search<'_, '_> {
    fn has_steps(&self) -> bool {
        self.lookahead.steps() < self.last_step
    }

    /// Tries each edit on `from`.
    fn edit(&mut self, from: Candidate) {
        // To insert after a deletion is the same as before it, unless the mode is in between.
        let deleted = matches!(self.trail[from.last].1, Edit::Delete { changes_mode: false });
        for index in 0..if deleted || !self.has_steps() { 0 } else { self.insertable.len() } {
            let token = self.insertable[index];
            if let Some(trial) = self.lookahead.simulator.after(&from.trial, token) {
                let place = self.lookahead.input.after_inserting(from.place, token);
                self.follow(Candidate { trial, place, ..from }, Edit::Insert(token));
            }
        }
        let mut from = from;
        let Some(read) = self.next(&mut from) else { return };
        if read.after != read.without {
            let edit = Edit::Delete { changes_mode: true };
            self.follow(Candidate { place: read.after, ..from.clone() }, edit);
        }
        if read.lexeme.token != END {
            let edit = Edit::Delete { changes_mode: false };
            self.follow(Candidate { place: read.without, ..from }, edit);
        }
    }

    /// Parses on from a candidate that `edit` has just made.
    fn follow(&mut self, mut candidate: Candidate, edit: Edit) {
        self.extend_trail(&mut candidate, edit);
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
                candidate.place = ranking::ACCEPTED;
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
        candidate.doubt.1 += doubt(self.lookahead.simulator.tables, edit);
    }

    /// The next token that is not invalid, unless the steps run out first.
    fn next(&mut self, candidate: &mut Candidate) -> Option<Read> {
        while self.has_steps() {
            let read = self.lookahead.peek(&candidate.trial, candidate.place);
            if !self.lookahead.is_stray(read) {
                return Some(read);
            }
            candidate.place = read.after;
            candidate.doubt.0 += 1;
        }
        None
    }
}
