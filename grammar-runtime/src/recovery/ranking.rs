//! Chooses among the cheapest repairs the one that gets furthest.
//!
//! They run side by side. Most reach the same stack within a few tokens and are merged, so the race
//! can afford to be long: the wrong repair of a missing `}` fails only at the end of the function.

use super::Lookahead;
use super::repair::Candidate;
use crate::driver::Place;
use crate::tables::END;
use alloc::vec::Vec;

/// The tokens that the race lasts at most.
const MOST_TOKENS: usize = 2_000;

/// Where a candidate is once it has accepted the input.
pub(super) const ACCEPTED: Place = Place::after_tokens(usize::MAX);

pub(super) fn furthest(
    lookahead: &mut Lookahead,
    mut running: Vec<Candidate>,
    steps: u64,
) -> Option<Candidate> {
    let last_step = lookahead.steps() + steps;
    for _ in 0..MOST_TOKENS {
        Candidate::merge(&mut running);
        let [hindmost, _, ..] = running.as_slice() else { break };
        let position = hindmost.place.position;
        if position == ACCEPTED.position || lookahead.steps() >= last_step {
            break;
        }
        let mut failed = Vec::new();
        for mut candidate in core::mem::take(&mut running) {
            let goes_on = candidate.place.position > position || advance(lookahead, &mut candidate);
            if goes_on { &mut running } else { &mut failed }.push(candidate);
        }
        if running.is_empty() {
            return likeliest(failed);
        }
        // An invalid token is a failure too, if another repair gets past it in another mode.
        let fewest = running.iter().map(|candidate| candidate.strays).min().unwrap_or(0);
        let furthest = running.iter().map(|candidate| candidate.place.position).max().unwrap_or(0);
        if running.iter().all(|candidate| candidate.place.position == furthest) {
            running.retain(|candidate| candidate.strays == fewest);
        }
    }
    likeliest(running)
}

fn advance(lookahead: &mut Lookahead, candidate: &mut Candidate) -> bool {
    let read = lookahead.peek(&candidate.trial, candidate.place);
    candidate.place = if read.lexeme.token == END { ACCEPTED } else { read.after };
    if lookahead.is_stray(read) {
        candidate.strays += 1;
        return true;
    }
    lookahead.simulator.take(&mut candidate.trial, read.lexeme.token)
}

fn likeliest(candidates: Vec<Candidate>) -> Option<Candidate> {
    candidates.into_iter().min_by_key(Candidate::rank)
}
