//! Asks whether one pattern can match what others do, or what they do not.
//!
//! The automata are Glushkov's: a state is the place in the pattern that matched the last byte. So
//! `a(b|c)*` has the start, `a`, `b` and `c`. The start leads to `a`; each of the other three
//! accepts, and leads to `b` and `c`.

use std::collections::{BTreeSet, HashSet};

use super::regex::{ByteSet, Class, Regex};

/// For all the questions about one file. Past it, each gets the cautious answer.
const MAX_STEPS: usize = 30_000_000;
/// What it costs to try a byte, besides a step for each state of the other automata.
const BYTE_STEPS: usize = 20;

/// State 0 is the start.
pub(super) struct Automaton {
    states: Vec<State>,
}

#[derive(Default)]
struct State {
    /// The bytes that lead into it.
    bytes: ByteSet,
    next: BTreeSet<usize>,
    accepts: bool,
}

impl Automaton {
    pub(super) fn new(regex: &Regex, ignores_case: bool) -> Self {
        let mut automaton = Self { states: vec![State::default()] };
        for end in automaton.add(regex, ignores_case, vec![0]) {
            automaton.states[end].accepts = true;
        }
        automaton
    }

    /// Matches `head`, and then one or more bytes that `context` can start with.
    pub(super) fn reaching_into(head: &Regex, context: &Regex, ignores_case: bool) -> Self {
        let mut automaton = Self { states: vec![State::default()] };
        let ends = automaton.add(head, ignores_case, vec![0]);
        let first = automaton.states.len();
        automaton.add(context, ignores_case, ends);
        automaton.states[first..].iter_mut().for_each(|state| state.accepts = true);
        automaton
    }

    /// Lets `regex` follow these states, and gives the states that it can end in.
    fn add(&mut self, regex: &Regex, ignores_case: bool, from: Vec<usize>) -> Vec<usize> {
        let mut ends = match regex {
            Regex::Byte(byte) => {
                let class = Class { ranges: vec![(*byte, *byte)], is_negated: false };
                self.add_state(class.set(ignores_case), &from)
            }
            Regex::Class(class) => self.add_state(class.set(ignores_case), &from),
            Regex::Named(_, inner) => self.add(inner, ignores_case, from),
            Regex::Case { is_ignored, inner } => self.add(inner, *is_ignored, from),
            Regex::Sequence(parts) => {
                parts.iter().fold(from, |from, it| self.add(it, ignores_case, from))
            }
            Regex::Choice(branches) => {
                branches.iter().flat_map(|it| self.add(it, ignores_case, from.clone())).collect()
            }
            Regex::Repeat { inner, min, max } => {
                let mut ends = if *min == 0 { from.clone() } else { Vec::new() };
                let mut current = from;
                let copies = max.unwrap_or((*min).max(1));
                for count in 1..=copies {
                    let first_new = self.states.len();
                    let entry = current.first().copied();
                    current = self.add(inner, ignores_case, current);
                    ends.extend(current.iter().filter(|_| count >= *min));
                    // With no upper bound, the last copy leads back to its own start.
                    if count == copies
                        && max.is_none()
                        && let Some(entry) = entry
                    {
                        let firsts: Vec<_> =
                            self.states[entry].next.range(first_new..).copied().collect();
                        current.iter().for_each(|&end| self.states[end].next.extend(&firsts));
                    }
                }
                ends
            }
        };
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    fn add_state(&mut self, bytes: ByteSet, from: &[usize]) -> Vec<usize> {
        let new = self.states.len();
        self.states.push(State { bytes, ..State::default() });
        from.iter().for_each(|&state| _ = self.states[state].next.insert(new));
        vec![new]
    }

    pub(super) fn first_bytes(&self) -> ByteSet {
        self.states[0]
            .next
            .iter()
            .fold(ByteSet::default(), |all, &it| all.union(self.states[it].bytes))
    }
}

/// A state of one of the automata that another is compared with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rival {
    automaton: usize,
    state: usize,
}

pub(super) struct Search {
    steps_left: usize,
}

impl Search {
    pub(super) fn new() -> Self {
        Self { steps_left: MAX_STEPS }
    }

    /// Whether every question now gets the cautious answer, which is yes.
    pub(super) fn is_spent(&self) -> bool {
        self.steps_left == 0
    }

    /// Whether `subject` may match a text that one of the others matches too.
    pub(super) fn overlaps(&mut self, subject: &Automaton, others: &[&Automaton]) -> bool {
        !others.is_empty() && self.finds(subject, others, true)
    }

    /// Whether `subject` may match a text that none of the others matches.
    pub(super) fn exceeds(&mut self, subject: &Automaton, others: &[&Automaton]) -> bool {
        self.finds(subject, others, false)
    }

    /// Runs each path through `subject` beside the set of states that the others are in.
    fn finds(&mut self, subject: &Automaton, others: &[&Automaton], others_accept: bool) -> bool {
        if self.is_spent() {
            return true;
        }
        let start: Vec<_> =
            (0..others.len()).map(|automaton| Rival { automaton, state: 0 }).collect();
        let state_of = |rival: &Rival| &others[rival.automaton].states[rival.state];
        let mut seen = HashSet::new();
        let mut pending = vec![(0, start)];
        while let Some((state, company)) = pending.pop() {
            let moves = company.iter().flat_map(|rival| {
                state_of(rival).next.iter().map(move |&state| Rival { state, ..*rival })
            });
            let moves: BTreeSet<Rival> = moves.collect();
            for &next in &subject.states[state].next {
                for byte in subject.states[next].bytes.bytes() {
                    self.steps_left = self.steps_left.saturating_sub(moves.len() + BYTE_STEPS);
                    if self.is_spent() {
                        return true;
                    }
                    let moved: Vec<_> = moves
                        .iter()
                        .filter(|it| state_of(it).bytes.contains(byte))
                        .copied()
                        .collect();
                    if subject.states[next].accepts
                        && moved.iter().any(|it| state_of(it).accepts) == others_accept
                    {
                        return true;
                    }
                    if !(others_accept && moved.is_empty()) && seen.insert((next, moved.clone())) {
                        pending.push((next, moved));
                    }
                }
            }
        }
        false
    }
}
