//! Token patterns, and the minimal automaton that matches all of them at once.
//!
//! ```text
//! patterns -> NFA -> alphabet -> subset construction -> minimisation -> UTF-8 expansion -> Dfa
//! ```
//!
//! Every step but the last works on classes of characters. There `\p{XID_Continue}` is one edge,
//! where on bytes it is hundreds of states, to be paid for again inside every keyword.

mod alphabet;
mod error;
mod minimise;
mod nfa;
mod pattern;
mod subsets;
mod table;
mod utf8;

pub use error::{PatternError, TooLarge};
pub use pattern::{Definitions, Encoding, Pattern};

use crate::IdVec;

crate::ids! {
    /// One of the patterns given to [`Dfa::build`].
    PatternId;
    /// A state of a [`Dfa`].
    DfaStateId;
}

impl DfaStateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

/// The most states that an automaton may have, before or after it is minimised.
pub const MAX_STATES: usize = 30_000;

/// The most steps that building may take. It stops patterns whose states are few but huge.
const MAX_STEPS: usize = 20_000_000;

/// A pattern that competes for the input.
///
/// The longest match wins. On a tie a literal beats a regular expression, then the lower id wins.
#[derive(Clone)]
pub struct Candidate {
    /// What it matches.
    pub pattern: Pattern,
    /// Whether the parser or a guard may turn it down, so that the next best match is needed too.
    pub refusable: bool,
    /// The modes in which it competes.
    pub modes: Vec<usize>,
}

/// A pattern that can never win in one of its modes.
#[derive(Debug, PartialEq, Eq)]
pub struct Shadowed {
    /// The loser.
    pub pattern: PatternId,
    /// Where it loses.
    pub mode: usize,
    /// The patterns that take its matches, in order of id. None of them is soft.
    pub by: Vec<PatternId>,
}

/// Where a mode starts, which depends on what comes before the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Starts {
    /// At the start of the input.
    pub input: DfaStateId,
    /// After `\n`, or after a `\r` that no `\n` follows.
    pub line: DfaStateId,
    /// Anywhere else.
    pub elsewhere: DfaStateId,
}

/// A match of a pattern, which holds at a position if all its tests do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Accept {
    /// What has matched. It means nothing in the states that a [`Test`] runs through.
    pub pattern: PatternId,
    /// What the text around the end of the match must be like.
    pub tests: Vec<Test>,
}

/// A condition on a position. What it looks at is no part of the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Test {
    /// Whether a run from `start` reaches a state, `start` included, with an accept that holds.
    Ahead {
        /// Where the run starts. It dies within a bounded number of bytes.
        start: DfaStateId,
        /// Whether the test holds if there is no such state.
        negated: bool,
    },
    /// Whether a run from `word`, as for [`Self::Ahead`], gives different answers here and at the
    /// start of the character before. In [`Encoding::Bytes`] that is the byte before.
    Boundary {
        /// Matches one character of a word.
        word: DfaStateId,
    },
}

/// A minimal deterministic automaton over classes of bytes.
///
/// It is only right on valid UTF-8, and makes use of that: a state that loops on every character
/// outside ASCII loops on every byte from 0x80 up, and is entered on a character's first byte. Such
/// a state may accept inside a character, but cannot be left there, so the longest match of every
/// pattern ends on a character boundary.
#[derive(Debug)]
pub struct Dfa {
    /// The class of each byte.
    pub classes: [u8; 256],
    /// The number of classes.
    pub class_count: usize,
    /// The edges, at `state * class_count + class`.
    pub next: Vec<DfaStateId>,
    /// The first states of each mode; [`DfaStateId::DEAD`] where no pattern can start.
    pub starts: Vec<Starts>,
    /// What each state has matched, best first, down to the first that has no tests and is not
    /// refusable. A pattern may be listed several times, with different tests.
    pub accepts: IdVec<DfaStateId, Vec<Accept>>,
    /// The patterns that never win, by mode and then by id.
    pub shadowed: Vec<Shadowed>,
    soft: IdVec<PatternId, bool>,
}

impl Dfa {
    /// Builds the automaton for the modes `0..mode_count`.
    pub fn build(
        candidates: &IdVec<PatternId, Candidate>,
        mode_count: usize,
    ) -> Result<Self, TooLarge> {
        let too_large = |culprit| TooLarge { culprit, limit: MAX_STATES };
        let heaviest = |weight: fn(&Pattern) -> usize| {
            let heaviest = candidates.ids().rev().max_by_key(|&id| weight(&candidates[id].pattern));
            too_large(heaviest.unwrap_or(PatternId(0)))
        };

        let mut budget = Budget(MAX_STEPS);
        let nfa = nfa::Nfa::new(candidates).ok_or_else(|| heaviest(Pattern::size))?;
        let alphabet = alphabet::Alphabet::new(&nfa.sets, &mut budget)
            .ok_or_else(|| heaviest(Pattern::unicode_weight))?;
        let (dfa, shadowed) = subsets::determinise(candidates, mode_count, &nfa, &alphabet, budget)
            .map_err(too_large)?;
        let dfa = minimise::minimise(&dfa, alphabet.class_count());
        let tries =
            utf8::Tries::new(&dfa, &alphabet).ok_or_else(|| heaviest(Pattern::unicode_weight))?;
        let table::Table { classes, class_count, next } = table::tabulate(&dfa, &alphabet, &tries);

        let accept = |&pattern| Accept { pattern, tests: Vec::new() };
        let mut accepts: Vec<Vec<_>> =
            dfa.states.iter().map(|state| state.accepts.iter().map(accept).collect()).collect();
        accepts.resize(next.len() / class_count, Vec::new());
        Ok(Self {
            classes,
            class_count,
            next,
            starts: dfa
                .starts
                .into_iter()
                .map(DfaStateId)
                .map(|start| Starts { input: start, line: start, elsewhere: start })
                .collect(),
            accepts: accepts.into(),
            shadowed,
            soft: candidates.iter().map(|candidate| candidate.refusable).collect(),
        })
    }

    /// The number of states, the dead one included.
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// The state after `byte`.
    pub fn step(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        self.next[state.index() * self.class_count + self.classes[byte as usize] as usize]
    }

    /// The patterns that match at the start of `text`, each with the length of its longest match:
    /// best first, down to the first that is not soft.
    pub fn matches(&self, mode: usize, text: &str) -> Vec<(PatternId, usize)> {
        let mut state = self.starts[mode].elsewhere;
        let mut accepting = Vec::new();
        for (offset, byte) in text.bytes().enumerate() {
            state = self.step(state, byte);
            if state == DfaStateId::DEAD {
                break;
            }
            if !self.accepts[state].is_empty() {
                accepting.push((state, offset + 1));
            }
        }

        let mut matches: Vec<(PatternId, usize)> = Vec::new();
        for &(state, length) in accepting.iter().rev() {
            for &Accept { pattern, .. } in &self.accepts[state] {
                if matches.iter().all(|&(longer, _)| longer != pattern) {
                    matches.push((pattern, length));
                }
                if !self.soft[pattern] {
                    return matches;
                }
            }
        }
        matches
    }
}

/// An automaton over the classes of an [`alphabet::Alphabet`]. State 0 is dead, and edges to it are
/// left out.
struct CharDfa {
    states: Vec<CharState>,
    starts: Vec<u32>,
}

#[derive(Default)]
struct CharState {
    /// In order of class.
    edges: Vec<Edge>,
    /// As in [`Dfa::accepts`].
    accepts: Vec<PatternId>,
}

#[derive(Clone, Copy)]
struct Edge {
    class: u32,
    target: u32,
}

/// What is left of [`MAX_STEPS`].
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}
