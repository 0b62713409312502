//! A repair that is being tried.

use crate::machine::Trial;
use crate::source::Place;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The position of a candidate that has accepted the input.
const ACCEPTED: usize = usize::MAX;

/// Where some edits lead.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) trial: Trial,
    pub(super) place: Place,
    /// How many invalid tokens it has passed.
    pub(super) strays: usize,
    /// How unlikely its edits are.
    pub(super) doubt: usize,
    /// Its last edit in the search's links. Of two candidates, the one with the lower was found first.
    pub(super) last: usize,
}

impl Candidate {
    pub(super) fn accept(&mut self) {
        self.place = Place::after_tokens(ACCEPTED);
    }

    pub(super) fn has_accepted(&self) -> bool {
        self.place.position == ACCEPTED
    }

    /// Among those that get equally far, the lowest is best.
    pub(super) fn rank(&self) -> impl Ord {
        (self.strays, self.doubt, self.last)
    }

    /// It takes a pointer so that the sort, which is slow to compile, has one instance.
    pub(super) fn sort(candidates: &mut [Self], compare: fn(&Self, &Self) -> Ordering) {
        candidates.sort_unstable_by(compare);
    }

    /// Keeps the best of those that will behave alike from here on, and sorts them by place.
    pub(super) fn merge(candidates: &mut Vec<Self>) {
        Self::sort(candidates, |a, b| {
            (&a.place, &a.trial).cmp(&(&b.place, &b.trial)).then_with(|| a.rank().cmp(&b.rank()))
        });
        candidates.dedup_by(|a, b| a.place == b.place && a.trial == b.trial);
    }
}
