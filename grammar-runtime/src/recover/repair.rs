//! The search for the cheapest insertions, deletions and replacements that let a parse go on.
//!
//! This is CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! 2020), bounded by steps instead of time so that its result never varies. Every edit costs one, so
//! the search goes a layer at a time.

use super::candidate::Candidate;
use super::guess::{self, Filler, Gap};
use super::lookahead::{Lookahead, is_progress};
use super::ranking::{Leaders, race};
use crate::format::{Form, Tables, TokenId};
use crate::machine::Trial;
use crate::source::{Place, Read};
use alloc::{vec, vec::Vec};

/// The tokens in a row that show that the parse goes on.
pub(super) const SHIFTS_TO_SUCCEED: usize = 3;

/// The most tokens that are read to see whether an inserted opener is closed.
const TOKENS_TO_CLOSE: usize = 200;

/// The steps of one search: at least and at most.
const FEWEST_STEPS: u64 = 2_000;
const MOST_STEPS: u64 = 300_000;
/// The steps that all searches share, and what each token of the input adds to them.
const FIRST_STEPS: u64 = 1_000_000;
const STEPS_FOR_A_TOKEN: u64 = 100;

/// The steps left for searches. It keeps recovery from garbage quick, and linear.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    steps: u64,
    /// The tokens that have added to them.
    passed: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { steps: FIRST_STEPS, passed: 0 }
    }
}

impl Allowance {
    /// What it is once the parse has `passed` this many tokens in all.
    pub(super) fn after(self, passed: usize) -> Self {
        Self { steps: self.steps + STEPS_FOR_A_TOKEN * (passed - self.passed) as u64, passed }
    }

    fn for_one_search(self) -> u64 {
        self.steps.clamp(FEWEST_STEPS, MOST_STEPS)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insert(Filler),
    /// Inserts, and deletes the next token.
    Replace(Filler),
    /// A token that changes the lexer's mode may be a slip in itself, like a stray `{`, or go with
    /// others that are to be deleted, like the quote that opens a string.
    Delete {
        changes_mode: bool,
    },
    /// Takes the next token as it is.
    Shift,
}

/// What a search may insert, and what the lines suggest.
pub(super) struct Means {
    pub(super) fillers: Vec<Filler>,
    pub(super) gap: Gap,
    /// The doubt of a deletion.
    pub(super) deletion: usize,
    /// Whether to replace a token is one edit. For a tree it is two, so that what was typed stays.
    pub(super) replaces: bool,
}

/// One edit in the tree of all that a search has tried. The root, at index 0, means nothing.
struct Link {
    edit: Edit,
    /// The index of the edit before it.
    before: usize,
}

/// The edits to make at `place`, if the search finds any within its steps.
pub(super) fn search(
    lookahead: &mut Lookahead,
    means: &Means,
    place: Place,
    allowance: &mut Allowance,
) -> Option<Vec<Edit>> {
    let first_step = lookahead.steps();
    let steps = allowance.for_one_search();
    let (links, repairs) =
        cheapest(lookahead, means, lookahead.simulator.start(), place, first_step + steps);
    let best = choose(lookahead, means, repairs, lookahead.steps() + steps);
    allowance.steps = allowance.steps.saturating_sub(lookahead.steps() - first_step);

    let mut edits = Vec::new();
    let mut index = best?.last;
    while index != 0 {
        edits.push(links[index].edit);
        index = links[index].before;
    }
    edits.reverse();
    Some(edits)
}

/// All the repairs with the fewest edits that are found by `last_step`.
fn cheapest(
    lookahead: &mut Lookahead,
    means: &Means,
    trial: Trial,
    place: Place,
    last_step: u64,
) -> (Vec<Link>, Vec<Candidate>) {
    let mut search = Search {
        means,
        last_step,
        lookahead,
        links: vec![Link { edit: Edit::Shift, before: 0 }],
        open: Vec::new(),
        successes: Vec::new(),
    };
    search.start(Candidate { trial, place, strays: 0, doubt: 0, last: 0 });
    while search.successes.is_empty() && !search.open.is_empty() && search.has_steps() {
        let mut layer = core::mem::take(&mut search.open);
        Candidate::merge(&mut layer);
        for candidate in layer {
            search.edit(candidate);
        }
    }
    (search.links, search.successes)
}

/// The repair that gets furthest. Of several that stop at the same error, the one that gets furthest
/// once that is repaired too.
fn choose(
    lookahead: &mut Lookahead,
    means: &Means,
    repairs: Vec<Candidate>,
    last_step: u64,
) -> Option<Candidate> {
    let Leaders { mut candidates, stuck } = race(lookahead, repairs, 1, last_step);
    let mut best = 0;
    let mut furthest = 0;
    for (index, candidate) in candidates.iter().enumerate().filter(|_| stuck) {
        let (_, next) =
            cheapest(lookahead, means, candidate.trial.clone(), candidate.place, last_step);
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

/// Whether an opener that an edit inserts still waits for its closer.
///
/// Until then the edit has not shown that the parse goes on. Much can be read inside a bracket, so to
/// insert `[` would else mend `a b` for a few lines, and cause an error of its own after them.
struct Opened {
    closer: Option<TokenId>,
    /// How many of those closers are owed.
    owed: usize,
}

impl Opened {
    fn by(tables: &Tables, edit: Edit) -> Self {
        let closer = match edit {
            Edit::Insert(Filler::Token(token)) | Edit::Replace(Filler::Token(token)) => {
                tables.guide.closer(token)
            }
            _ => None,
        };
        Self { closer, owed: closer.is_some().into() }
    }

    fn is_open(&self) -> bool {
        self.owed > 0
    }

    fn pass(&mut self, tables: &Tables, token: TokenId) {
        if self.is_open() {
            self.owed += usize::from(tables.guide.closer(token) == self.closer);
            self.owed -= usize::from(Some(token) == self.closer);
        }
    }
}

struct Search<'a, 'b> {
    lookahead: &'a mut Lookahead<'b>,
    means: &'a Means,
    last_step: u64,
    links: Vec<Link>,
    /// The candidates of the next layer, which need another edit.
    open: Vec<Candidate>,
    successes: Vec<Candidate>,
}

impl Search<'_, '_> {
    fn has_steps(&self) -> bool {
        self.lookahead.steps() < self.last_step
    }

    /// The first edit may come before the empty tokens that can be made, or after any of them.
    fn start(&mut self, mut candidate: Candidate) {
        loop {
            self.open.push(candidate.clone());
            let read = self.lookahead.next(&candidate.trial, &candidate.place);
            if is_progress(&read) || !self.lookahead.take(&mut candidate.trial, &read) {
                return;
            }
            candidate.place = read.after;
            self.link(&mut candidate, Edit::Shift);
        }
    }

    /// Tries each edit on `from`.
    fn edit(&mut self, mut from: Candidate) {
        // To insert after a deletion is the same as before it, unless the mode is in between.
        match self.links[from.last].edit {
            _ if !self.has_steps() => {}
            Edit::Delete { changes_mode: false } => {}
            Edit::Replace(_) => self.fill_each(&from, false),
            _ => self.fill_each(&from, true),
        }
        let real = |lookahead: &mut Lookahead, trial: &Trial, place: &Place| {
            let simulator = lookahead.simulator;
            lookahead.real(place, &|token| simulator.can_take(trial, token))
        };
        let Some(read) = self.past_strays(&mut from, real) else { return };
        if read.changes_mode() {
            let edit = Edit::Delete { changes_mode: true };
            self.follow(
                Candidate { place: read.skipped(), ..from.clone() },
                edit,
                self.means.deletion,
            );
        }
        if read.lexeme.token != TokenId::END {
            let edit = Edit::Delete { changes_mode: false };
            self.follow(Candidate { place: read.without, ..from }, edit, self.means.deletion);
        }
    }

    /// Tries each filler in place of the next token, and if it `inserts`, before it.
    fn fill_each(&mut self, from: &Candidate, inserts: bool) {
        let simulator = self.lookahead.simulator;
        let mut named = false;
        let tables = simulator.tables;
        for &filler in &self.means.fillers {
            let (trial, token, doubt) = match filler {
                Filler::Token(token) => {
                    let Some(trial) = simulator.after(&from.trial, token) else { continue };
                    let doubt =
                        self.means.gap.doubt_of_inserting(tables, token, trial.state, named);
                    (trial, token, doubt)
                }
                Filler::Rule(rule) => {
                    let Some(trial) = simulator.after_rule(&from.trial, rule) else { continue };
                    (trial, tables.invalid_token(), guess::RULE)
                }
            };
            named |= doubt == guess::NAMED_TOKEN || doubt == guess::RULE;
            let place = self.lookahead.source.after_inserting(&from.place, token);
            let old = self.lookahead.real(&place, &|token| simulator.can_take(&trial, token));
            let inserted = Candidate { trial, place, ..*from };
            if inserts {
                self.follow(inserted.clone(), Edit::Insert(filler), doubt);
            }
            let is_written = old.lexeme.form == Form::Written && old.lexeme.token != TokenId::END;
            if is_written && self.means.replaces && !self.lookahead.is_stray(&old) {
                let doubt = guess::doubt_of_replacing(tables, old.lexeme.token, filler, doubt);
                self.follow(
                    Candidate { place: old.without, ..inserted },
                    Edit::Replace(filler),
                    doubt,
                );
            }
        }
    }

    /// Parses on from a candidate that `edit` has just made.
    fn follow(&mut self, mut candidate: Candidate, edit: Edit, doubt: usize) {
        self.link(&mut candidate, edit);
        candidate.doubt += doubt;
        let edited = candidate.last;
        let mut opened = Opened::by(self.lookahead.simulator.tables, edit);
        let mut shifts = 0;
        while shifts < SHIFTS_TO_SUCCEED || opened.is_open() && shifts < TOKENS_TO_CLOSE {
            if self.successes.is_empty() && shifts < SHIFTS_TO_SUCCEED {
                self.open.push(candidate.clone());
            }
            let next = |lookahead: &mut Lookahead, trial: &Trial, place: &Place| {
                lookahead.next(trial, place)
            };
            let Some(read) = self.past_strays(&mut candidate, next) else { return };
            if !self.lookahead.take(&mut candidate.trial, &read) {
                return;
            }
            if read.lexeme.token == TokenId::END {
                candidate.accept();
                break;
            }
            candidate.place = read.after;
            self.link(&mut candidate, Edit::Shift);
            shifts += usize::from(is_progress(&read));
            opened.pass(self.lookahead.simulator.tables, read.lexeme.token);
        }
        self.successes.push(Candidate { last: edited, ..candidate });
    }

    fn link(&mut self, candidate: &mut Candidate, edit: Edit) {
        self.links.push(Link { edit, before: candidate.last });
        candidate.last = self.links.len() - 1;
    }

    /// The first token by `read` that is not a stray, unless the steps run out first.
    fn past_strays(
        &mut self,
        candidate: &mut Candidate,
        read: fn(&mut Lookahead, &Trial, &Place) -> Read,
    ) -> Option<Read> {
        while self.has_steps() {
            let read = read(self.lookahead, &candidate.trial, &candidate.place);
            if !self.lookahead.is_stray(&read) {
                return Some(read);
            }
            candidate.place = read.skipped();
            candidate.strays += 1;
        }
        None
    }
}
