//! Which searches to run for a cause, and what their results mean.

use super::search::{Found, Goal, Miss, Space, Start};
use super::{Choice, Clash, MAX_STEPS_FOR_A_CAUSE, Parse, Reason};

/// The most clashes of one cause that a search starts from.
const MAX_STARTS: usize = 256;

/// The most steps of each of the lesser searches.
const MAX_LESSER_STEPS: usize = MAX_STEPS_FOR_A_CAUSE / 4;

/// Examples for a real conflict. The clash that they show is moved to the front.
pub(super) fn find(
    space: &mut Space<'_>,
    clashes: &mut Vec<Clash>,
) -> (Reason, [Option<Parse>; 2]) {
    let mut gave_up = false;
    for (is_listed, candidates) in [(true, clashes.clone()), (false, among_losers(clashes))] {
        match unify(space, &starts(&candidates, Clash::choices)) {
            Ok(found) => {
                if is_listed {
                    clashes.remove(found.start);
                }
                clashes.insert(0, candidates[found.start]);
                return (Reason::Ambiguous, space.parses(&found).map(Some));
            }
            Err(miss) => gave_up |= miss == Miss::OutOfSteps || candidates.len() > MAX_STARTS,
        }
    }
    let starts = starts(clashes, Clash::choices);
    let examples = agreeing(space, &starts, clashes).unwrap_or_else(|| apart(space, clashes));
    (Reason::Lookahead { gave_up }, examples)
}

/// An input with two parses. The quick search comes first, since it often proves that there is none.
fn unify(space: &mut Space<'_>, starts: &[Start]) -> Result<Found, Miss> {
    match space.search(starts, Goal::MeetUnbound, MAX_LESSER_STEPS) {
        Err(Miss::Impossible) => Err(Miss::Impossible),
        _ => space.search(starts, Goal::Accept, MAX_STEPS_FOR_A_CAUSE),
    }
}

/// Where a conflict has three moves, the two parses may come from the two that lose.
fn among_losers(clashes: &[Clash]) -> Vec<Clash> {
    let clashes = &clashes[..clashes.len().min(MAX_STARTS)];
    let loser = |clash: &Clash| clash.key().rival.unwrap_or(clash.reduce);
    let mut pairs = Vec::new();
    for a in clashes {
        for b in clashes {
            if (a.state, a.token) == (b.state, b.token) && loser(a) < loser(b) {
                pairs.push(Clash { reduce: loser(a), rival: Choice::Reduce(loser(b)), ..*a });
            }
        }
    }
    pairs
}

/// Whether both moves of some clash were found to be right after the same symbols.
pub(super) fn share_a_prefix(space: &mut Space<'_>, clashes: &[Clash]) -> bool {
    space.search(&starts(clashes, Clash::choices), Goal::TakeToken, MAX_LESSER_STEPS).is_ok()
}

/// Two inputs that are the same up to the conflict and its token.
fn agreeing(
    space: &mut Space<'_>,
    starts: &[Start],
    clashes: &mut [Clash],
) -> Option<[Option<Parse>; 2]> {
    // Wherever the reduction is right, so is a shift. Two reductions may have to look for a place.
    let reducing = self::starts(clashes, |clash| [clash.choices()[0]; 2]);
    [(&*reducing, Goal::Accept), (starts, Goal::TakeToken)].into_iter().find_map(
        |(starts, goal)| {
            let place = space.search(starts, goal, MAX_LESSER_STEPS).ok()?;
            let clash = clashes[place.start];
            let [reduce, rival] = clash.choices();
            let first = complete(space, &place, &clash, reduce)?;
            let second = complete(space, &first, &clash, rival)?;
            clashes[..=place.start].rotate_right(1);
            Some([first, second].map(|found| Some(only_parse(space, &found))))
        },
    )
}

/// A whole input that makes the choice on top of the stack that `known` had at the conflict.
fn complete(space: &mut Space<'_>, known: &Found, clash: &Clash, choice: Choice) -> Option<Found> {
    let start = Start { stack: known.stack.clone(), token: clash.token, choices: [choice; 2] };
    space.search(&[start], Goal::Accept, MAX_LESSER_STEPS).ok()
}

/// A shortest input for each move, wherever it is right. The clash that they show is moved to the
/// front.
pub(super) fn apart(space: &mut Space<'_>, clashes: &mut [Clash]) -> [Option<Parse>; 2] {
    let starts = starts(clashes, |clash| [clash.rival; 2]);
    if let Ok(found) = space.search(&starts, Goal::Accept, MAX_LESSER_STEPS) {
        clashes[..=found.start].rotate_right(1);
    }
    let Clash { state, token, .. } = clashes[0];
    clashes[0].choices().map(|choice| {
        let start = Start { stack: vec![state], token, choices: [choice; 2] };
        let found = space.search(&[start], Goal::Accept, MAX_LESSER_STEPS).ok()?;
        Some(only_parse(space, &found))
    })
}

fn starts(clashes: &[Clash], choices: impl Fn(&Clash) -> [Choice; 2]) -> Vec<Start> {
    let start = |clash: &Clash| Start {
        stack: vec![clash.state],
        token: clash.token,
        choices: choices(clash),
    };
    clashes.iter().take(MAX_STARTS).map(start).collect()
}

fn only_parse(space: &Space<'_>, found: &Found) -> Parse {
    let [parse, _] = space.parses(found);
    parse
}
