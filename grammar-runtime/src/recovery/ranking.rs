//! Finds which of the cheapest repairs get furthest.
//!
//! They run side by side. Most reach the same stack within a few tokens and are merged, so the race
//! can afford to be long: the wrong repair of a missing `}` fails only at the end of the function.

use super::Lookahead;
use super::repair::Candidate;
use crate::driver::Place;
use crate::tables::END;
use alloc::vec::Vec;

/// The tokens that a race lasts at most.
const MOST_TOKENS: usize = 2_000;

/// Where a candidate is once it has accepted the input.
pub(super) const ACCEPTED: Place = Place::after_tokens(usize::MAX);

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
        if running.len() <= enough || running[0].place == ACCEPTED || lookahead.steps() >= last_step
        {
            break;
        }
        let (hindmost, mut failed) = (running[0].place.position, Vec::new());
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
    let read = lookahead.peek(&candidate.trial, candidate.place);
    if lookahead.is_stray(read) {
        candidate.strays += 1;
    } else if let Some(trial) = lookahead.simulator.after(&candidate.trial, read.lexeme.token) {
        candidate.trial = trial;
    } else {
        return false;
    }
    candidate.place = if read.lexeme.token == END { ACCEPTED } else { read.after };
    true
}
