//! Finds which of the cheapest repairs get furthest.
//!
//! They run side by side. Most reach the same stack within a few tokens and are merged, so the race
//! can afford to be long: the wrong repair of a missing `}` fails only at the end of the function.

use super::candidate::Candidate;
use super::lookahead::Lookahead;
use crate::format::TokenId;
use alloc::vec::Vec;

/// The tokens that a race lasts at most.
const MOST_TOKENS: usize = 2_000;

/// The candidates that got furthest, the likeliest first.
pub(super) struct Leaders {
    pub(super) candidates: Vec<Candidate>,
    /// They all stand before another error.
    pub(super) stuck: bool,
}

/// Runs until `enough` or fewer are left, or up to `last_step`.
pub(super) fn race(
    lookahead: &mut Lookahead,
    mut running: Vec<Candidate>,
    enough: usize,
    last_step: u64,
) -> Leaders {
    let mut stuck = false;
    for _ in 0..MOST_TOKENS {
        Candidate::merge(&mut running);
        if running.len() <= enough || running[0].has_accepted() || lookahead.steps() >= last_step {
            break;
        }
        let hindmost = running[0].place.position;
        let mut failed = Vec::new();
        for mut candidate in core::mem::take(&mut running) {
            let goes_on = candidate.place.position > hindmost || advance(lookahead, &mut candidate);
            if goes_on { &mut running } else { &mut failed }.push(candidate);
        }
        let Some(first) = running.first() else {
            (running, stuck) = (failed, true);
            break;
        };
        // An invalid token is a failure too, if another repair gets as far in another mode.
        if running.iter().all(|candidate| candidate.place.position == first.place.position) {
            let fewest = running.iter().map(|candidate| candidate.strays).min();
            running.retain(|candidate| Some(candidate.strays) == fewest);
        }
    }
    Candidate::sort(&mut running, |a, b| a.rank().cmp(&b.rank()));
    Leaders { candidates: running, stuck }
}

/// Moves past one token, or else leaves `candidate` as it is.
fn advance(lookahead: &mut Lookahead, candidate: &mut Candidate) -> bool {
    let read = lookahead.next(&candidate.trial, &candidate.place);
    if lookahead.is_stray(&read) {
        candidate.strays += 1;
        candidate.place = read.skipped();
        return true;
    }
    let mut trial = candidate.trial.clone();
    if !lookahead.take(&mut trial, &read) {
        return false;
    }
    candidate.trial = trial;
    candidate.place = read.after;
    if read.lexeme.token == TokenId::END {
        candidate.accept();
    }
    true
}
