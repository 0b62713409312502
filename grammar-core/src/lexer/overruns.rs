//! Finds the tokens that a skip runs over.
//!
//! With `token NL = r"\n"; skip r"\s+";` a line break is an `NL`, unless a space comes before it:
//! then the skip's match is longer, and takes both. A comment also takes in text that would be a
//! token, but it is meant to. The difference is that spaces are a *run*: whatever can go on with one
//! could also start one. So a skip runs over a token if there are texts `before` and `text` where
//!
//! - the token wins `text`, though the skip matches it too;
//! - the skip wins `before`, and every character that it can go on with there could also start it;
//! - the skip wins `before` and `text` together.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::pattern::{Expr, Kind};
use super::{Candidate, Dfa, Encoding, LexerStateId, PatternId, Starts};

/// The most edges that the searches for one skip may follow. Past that they report what they have.
const MAX_EDGES: usize = 400_000;

/// The most characters outside ASCII that the texts are made from.
const MAX_WIDE_LETTERS: usize = 64;

/// An example of a skip that takes the text of another pattern.
#[derive(Debug, PartialEq, Eq)]
pub struct Overrun {
    /// The pattern that is run over.
    pub pattern: PatternId,
    /// What the skip has matched when it gets there. Each character is a byte in [`Encoding::Bytes`].
    pub before: String,
    /// What the pattern would match.
    pub text: String,
}

impl Dfa {
    /// The patterns that `skip`, which is this automaton's pattern `id`, runs over in its modes.
    pub fn overruns(&self, id: PatternId, skip: &Candidate) -> Vec<Overrun> {
        let Ok(alone) = Self::of_one(&skip.pattern) else { return Vec::new() };
        let mut wide = BTreeSet::new();
        wide_letters(&skip.pattern.expr, &mut wide);
        let letters = (' '..='~').chain('\0'..' ').chain(wide).collect();
        let mut search =
            Search { all: self, alone: &alone, skip: id, letters, edges_left: MAX_EDGES };
        let mut found = BTreeMap::new();
        for &mode in &skip.modes {
            search.mode(mode, &mut found);
        }
        found.into_values().collect()
    }
}

/// Adds the ends of the ranges outside ASCII that `expr` reads.
fn wide_letters(expr: &Expr, letters: &mut BTreeSet<char>) {
    match &*expr.kind {
        Kind::Set(set) => {
            let bounds = set.0.iter().filter(|&&bound| bound > 0x7F);
            let room = MAX_WIDE_LETTERS - letters.len();
            letters.extend(bounds.filter_map(|&bound| char::from_u32(bound)).take(room));
        }
        Kind::Sequence(parts) | Kind::Choice(parts) => {
            parts.iter().for_each(|part| wide_letters(part, letters));
        }
        Kind::Repeat { body, .. } => wide_letters(body, letters),
        Kind::Behind { .. } | Kind::Ahead { .. } => {}
    }
}

struct Search<'a> {
    all: &'a Dfa,
    /// The automaton of the skip alone, which tells where it matches and loses.
    alone: &'a Dfa,
    skip: PatternId,
    letters: Vec<char>,
    edges_left: usize,
}

/// Where one text leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reached {
    all: LexerStateId,
    alone: LexerStateId,
    /// In the whole automaton, if the text comes after another.
    continued: LexerStateId,
    /// Whether the text ends a line, so that a pattern with `^` can come next.
    ends_line: bool,
}

impl Search<'_> {
    fn mode(&mut self, mode: usize, found: &mut BTreeMap<PatternId, Overrun>) {
        let Starts { line, elsewhere, .. } = self.all.starts[mode];
        let alone = self.alone.starts[0].elsewhere;
        let start = Reached { all: elsewhere, alone, continued: elsewhere, ends_line: false };
        let texts = self.texts_of_skip(start);
        if line == elsewhere
            && texts.iter().all(|(reached, _)| self.winner(reached.all) == Some(self.skip))
        {
            return;
        }
        for (run, before) in texts {
            let goes_on = |state, letter| step(self.alone, state, letter) != LexerStateId::DEAD;
            let could_start =
                |&letter: &char| !goes_on(run.alone, letter) || goes_on(start.alone, letter);
            if self.winner(run.all) != Some(self.skip) || !self.letters.iter().all(could_start) {
                continue;
            }
            let all = if run.ends_line { line } else { elsewhere };
            for (reached, text) in self.texts_of_skip(Reached { all, continued: run.all, ..start })
            {
                if self.winner(reached.continued) == Some(self.skip)
                    && let Some(pattern) = self.winner(reached.all).filter(|&id| id != self.skip)
                {
                    let before = before.clone();
                    found.entry(pattern).or_insert(Overrun { pattern, before, text });
                }
            }
        }
    }

    fn winner(&self, state: LexerStateId) -> Option<PatternId> {
        self.all.accepts[state].first().map(|accept| accept.pattern)
    }

    /// A shortest text for each place where a match of the skip can lead.
    fn texts_of_skip(&mut self, start: Reached) -> Vec<(Reached, String)> {
        let mut texts = Vec::new();
        let mut seen = BTreeSet::from([start]);
        let mut pending = VecDeque::from([(start, String::new())]);
        while let Some((from, text)) = pending.pop_front()
            && let Some(left) = self.edges_left.checked_sub(self.letters.len())
        {
            self.edges_left = left;
            for &letter in &self.letters {
                let alone = step(self.alone, from.alone, letter);
                if alone == LexerStateId::DEAD {
                    continue;
                }
                let [all, continued] =
                    [from.all, from.continued].map(|it| step(self.all, it, letter));
                let reached = Reached { all, alone, continued, ends_line: letter == '\n' };
                if seen.insert(reached) {
                    pending.push_back((reached, format!("{text}{letter}")));
                }
            }
            if !self.alone.accepts[from.alone].is_empty() {
                texts.push((from, text));
            }
        }
        texts
    }
}

fn step(dfa: &Dfa, from: LexerStateId, letter: char) -> LexerStateId {
    if letter.is_ascii() || dfa.encoding == Encoding::Bytes {
        return dfa.step(from, letter as u8);
    }
    letter.encode_utf8(&mut [0; 4]).bytes().fold(from, |state, byte| dfa.step(state, byte))
}
