//! Token patterns, and the minimal automaton that matches all of them at once.
//!
//! ```text
//! patterns -> NFA -> alphabet -> contexts -> subsets -> minimisation -> tests -> UTF-8 -> Dfa
//! ```
//!
//! Every step but the last works on classes of characters. There `\p{XID_Continue}` is one edge,
//! where on bytes it is hundreds of states, to be paid for again inside every keyword.
//!
//! A *test* is a lookahead or an anchor as the lexer judges it: see `lookahead`.

mod alphabet;
mod chars;
mod conditions;
mod context;
mod limits;
mod lookahead;
mod matching;
mod minimise;
mod nfa;
mod overruns;
mod pattern;
mod shadows;
mod subsets;
mod table;
mod too_large;
mod utf8;

pub use grammar_format::{Accept, LexerStateId, Lookahead, PatternId};
pub use overruns::Overrun;
pub use pattern::{
    DefinitionError, Definitions, Encoding, NamedPattern, Pattern, PatternError, fold_case,
};
pub use regex_syntax::escape;
pub use shadows::Shadowed;
pub use too_large::TooLarge;

use std::collections::BTreeSet;

use crate::IdVec;

/// A pattern that competes for the input.
///
/// The longest match wins. A tie goes to the higher [priority](Pattern::with_priority), then to a
/// literal over a regular expression, then to the lower id.
#[derive(Clone)]
pub struct Candidate {
    /// What it matches.
    pub pattern: Pattern,
    /// Whether the parser or a guard may turn it down, so that the next best match is needed too.
    pub refusable: bool,
    /// The modes in which it competes.
    pub modes: Vec<usize>,
}

/// Where a mode starts, which depends on what comes before the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Starts {
    /// At the start of the input.
    pub input: LexerStateId,
    /// After `\n`, or after a `\r` that no `\n` follows.
    pub line: LexerStateId,
    /// Anywhere else.
    pub elsewhere: LexerStateId,
}

/// A minimal deterministic automaton over classes of bytes.
///
/// In [`Encoding::Utf8`] it is only right on valid UTF-8, and makes use of that: a state that has no
/// tests, and loops on every character outside ASCII, loops on every byte from 0x80 up, and is
/// entered on a character's first byte. Such a state may accept inside a character, but cannot be
/// left there, so the longest match of every pattern ends on a character boundary.
#[derive(Debug)]
pub struct Dfa {
    /// The class of each byte.
    pub classes: [u8; 256],
    /// The number of classes.
    pub class_count: usize,
    /// The edges, at `state * class_count + class`.
    pub next: Vec<LexerStateId>,
    /// The first states of each mode; [`LexerStateId::DEAD`] where no pattern can start.
    pub starts: Vec<Starts>,
    /// What each state has matched, best first, down to the first that has no tests and is not
    /// refusable. A pattern is listed at most once.
    pub accepts: IdVec<LexerStateId, Vec<Accept>>,
    /// The patterns that never win, by mode and then by id.
    pub shadowed: Vec<Shadowed>,
    /// Each winner and loser of a tie: both match some text, and the first gets it.
    pub ties: BTreeSet<[PatternId; 2]>,
    refusable: IdVec<PatternId, bool>,
    encoding: Encoding,
}

impl Dfa {
    /// Builds the automaton for the modes `0..mode_count`. The patterns must have one encoding.
    pub fn build(
        candidates: &IdVec<PatternId, Candidate>,
        mode_count: usize,
    ) -> Result<Self, TooLarge> {
        let encoding = candidates.first().map_or(Encoding::Utf8, |first| first.pattern.encoding);
        let modes = patterns_by_mode(candidates, mode_count);
        let too_large = |culprit| TooLarge::new(candidates, culprit);
        let heaviest = |weight: fn(&Pattern) -> usize| {
            let heaviest = candidates.ids().rev().max_by_key(|&id| weight(&candidates[id].pattern));
            too_large(heaviest.unwrap_or(PatternId(0)))
        };

        let budget = &mut limits::Budget::new();
        let nfa = nfa::Nfa::new(candidates).ok_or_else(|| heaviest(Pattern::size))?;
        let alphabet = &alphabet::Alphabet::new(&nfa.sets, encoding, budget)
            .ok_or_else(|| heaviest(Pattern::unicode_weight))?;
        let conditions = &mut conditions::Conditions::new(alphabet.class_count());
        let contexts = &context::Contexts::new(&nfa, alphabet, conditions, budget)
            .ok_or_else(|| heaviest(Pattern::lookahead_weight))?;
        let determinised =
            subsets::determinise(candidates, &modes, nfa, alphabet, contexts, conditions, budget)
                .map_err(too_large)?;
        let mut ties = BTreeSet::new();
        let shadowed =
            shadows::find_shadowed(candidates, &modes, &determinised, alphabet, budget, &mut ties)
                .ok_or_else(|| heaviest(Pattern::size))?;
        let mut dfa = minimise::minimise(&determinised.dfa, alphabet.class_count());
        let mut accepts =
            lookahead::add_tests(&mut dfa, conditions, alphabet.class_count(), budget)
                .ok_or_else(|| heaviest(Pattern::lookahead_weight))?;
        let tries = utf8::Tries::new(&dfa, alphabet, encoding)
            .ok_or_else(|| heaviest(Pattern::unicode_weight))?;
        let table::Table { classes, class_count, next } = table::tabulate(&dfa, alphabet, &tries);

        accepts.resize(next.len() / class_count, Vec::new());
        let starts = dfa.starts.iter().map(|starts| starts.map(LexerStateId));
        Ok(Self {
            classes,
            class_count,
            next,
            starts: starts
                .map(|[input, line, elsewhere]| Starts { input, line, elsewhere })
                .collect(),
            accepts: accepts.into(),
            shadowed,
            ties,
            refusable: candidates.iter().map(|candidate| candidate.refusable).collect(),
            encoding,
        })
    }

    /// The automaton of one pattern, in mode 0.
    fn of_one(pattern: &Pattern) -> Result<Self, TooLarge> {
        let only = Candidate { pattern: pattern.clone(), refusable: false, modes: vec![0] };
        Self::build(&vec![only].into(), 1)
    }

    /// Whether any match depends on the text around it, through an anchor or a lookahead.
    pub(crate) fn needs_context(&self) -> bool {
        let differ = |at: &Starts| at.input != at.elsewhere || at.line != at.elsewhere;
        self.starts.iter().any(differ)
            || self.accepts.iter().flatten().any(|it| it.lookahead.is_some())
    }

    /// The number of states, the dead one included.
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// The state after `byte`.
    pub fn step(&self, state: LexerStateId, byte: u8) -> LexerStateId {
        self.next[state.index() * self.class_count + self.classes[byte as usize] as usize]
    }
}

fn patterns_by_mode(
    candidates: &IdVec<PatternId, Candidate>,
    mode_count: usize,
) -> Vec<Vec<PatternId>> {
    let mut modes = vec![Vec::new(); mode_count];
    for (id, candidate) in candidates.with_ids() {
        for &mode in &candidate.modes {
            if modes[mode].last() != Some(&id) {
                modes[mode].push(id);
            }
        }
    }
    modes
}
