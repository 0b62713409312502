//! One attempt at spelling: a text for each token, and gaps that keep the tokens apart.

use fastrand::Rng;
use grammar_core::TokenId;
use grammar_core::lexer::PatternId;
use grammar_core::pack::ModeChange;

use super::sample::Sampler;
use super::word::{Gap, Word};
use crate::parser::{Parser, Probe};
use crate::subject::Lexer;

/// How many samples are drawn to find one that is no other token.
const MAX_SAMPLES: usize = 8;
/// How many characters after a token are looked at when choosing the gap there.
const LOOKAHEAD: usize = 32;
/// All that anchors can tell apart before a token: the middle of a line, its start, and nothing.
const CONTEXTS: [&str; 3] = [" ", "\n", ""];

/// How an attempt chooses gaps.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// Whether a free gap is a space even where none is needed.
    pub(super) is_wide: bool,
    /// Whether a [`Gap::Fixed`] is used unchecked. If not, it is only preferred.
    pub(super) trusts_fixed: bool,
    /// Whether a skip may be added for the sake of its change of mode.
    pub(super) changes_mode: bool,
}

pub(super) struct Pen<'a, 'b> {
    pub(super) parser: &'a Parser,
    pub(super) lexer: &'a Lexer,
    pub(super) sampler: &'a mut Sampler<'b>,
    pub(super) rng: &'a mut Rng,
    pub(super) spacing: Spacing,
}

/// A word with its text, and the lexer's modes around it.
struct Written<'a> {
    /// `None` for a skip that changes the mode.
    token: Option<TokenId>,
    text: String,
    /// Whether a `#[scan]` function ends it, so that its pattern matches only the start of the text.
    is_scanned: bool,
    gap_after: &'a Gap<'a>,
    mode: usize,
    mode_after: usize,
}

/// The modes that the words so far will have put the lexer in.
#[derive(Clone)]
struct Modes {
    current: usize,
    outer: Vec<usize>,
}

impl Modes {
    fn after(mut self, change: Option<ModeChange>) -> Self {
        match change {
            Some(ModeChange::Push(mode)) => {
                self.outer.push(std::mem::replace(&mut self.current, mode));
            }
            Some(ModeChange::Pop) => self.current = self.outer.pop().unwrap_or(self.current),
            Some(ModeChange::Switch(mode)) => self.current = mode,
            None => {}
        }
        self
    }
}

impl Pen<'_, '_> {
    pub(super) fn write(&mut self, words: &[Word<'_>]) -> Option<String> {
        let written = self.texts(words)?;
        // From the right, because whether a token ends depends on all that follows it.
        let mut pieces: Vec<String> = Vec::new();
        for (index, word) in written.iter().enumerate().rev() {
            let next = written.get(index + 1);
            let length = LOOKAHEAD + next.map_or(0, |next| next.text.len());
            let ahead = pieces.iter().rev().flat_map(|piece| piece.chars()).take(length);
            let gap = self.gap(word, next, &ahead.collect::<String>())?;
            pieces.push(format!("{}{gap}", word.text));
        }
        Some(pieces.into_iter().rev().collect())
    }

    fn texts<'w>(&mut self, words: &'w [Word<'w>]) -> Option<Vec<Written<'w>>> {
        let mut modes = Modes { current: self.parser.first_mode(), outer: Vec::new() };
        let mut written = Vec::new();
        for word in words {
            let mut patterns = self.patterns_of(word, Some(modes.current));
            let mut bridge = None;
            if patterns.is_empty() {
                bridge = self.bridge(word, &modes);
                let change = bridge.map(|skip| self.lexer.patterns[skip].mode_change);
                patterns = self.patterns_of(word, change.map(|it| modes.clone().after(it).current));
            }
            let is_varied = self.sampler.is_varied() && patterns.len() > 1;
            let pattern =
                *patterns.get(if is_varied { self.rng.usize(..patterns.len()) } else { 0 })?;
            let bridge = bridge.map(|skip| (skip, None, &Gap::Free));
            for (pattern, text, gap_after) in
                bridge.into_iter().chain([(pattern, word.text, &word.gap_after)])
            {
                let role = &self.lexer.patterns[pattern];
                let mode = modes.current;
                let text = text.map(str::to_owned).or_else(|| self.invent(pattern, mode))?;
                modes = modes.after(role.mode_change);
                written.push(Written {
                    token: role.token,
                    text,
                    is_scanned: role.scans,
                    gap_after,
                    mode,
                    mode_after: modes.current,
                });
            }
        }
        Some(written)
    }

    /// The patterns that can give a word in a mode, or else in any.
    fn patterns_of(&self, word: &Word<'_>, mode: Option<usize>) -> Vec<PatternId> {
        let fitting = self.lexer.patterns.with_ids().filter(|(_, role)| {
            role.token == Some(word.token)
                && (word.text.is_some() || !role.scans)
                && mode.is_none_or(|mode| role.modes.contains(&mode))
        });
        fitting.map(|(id, _)| id).collect()
    }

    /// A skip that leads to a mode that has the word.
    fn bridge(&self, word: &Word<'_>, modes: &Modes) -> Option<PatternId> {
        let skips = self.lexer.patterns.with_ids().filter(|_| self.spacing.changes_mode);
        let mut skips = skips.filter(|(_, role)| role.token.is_none() && !role.scans);
        let found = skips.find(|(_, role)| {
            role.modes.contains(&modes.current)
                && !self
                    .patterns_of(word, Some(modes.clone().after(role.mode_change).current))
                    .is_empty()
        });
        found.map(|(id, _)| id)
    }

    fn gap(
        &mut self,
        word: &Written<'_>,
        next: Option<&Written<'_>>,
        ahead: &str,
    ) -> Option<String> {
        match word.gap_after {
            Gap::Fixed(gap) if self.spacing.trusts_fixed => return Some(gap.to_string()),
            Gap::Fixed(gap) | Gap::Preferred(gap) if self.fits(word, gap, next, ahead) => {
                return Some(gap.to_string());
            }
            _ if next.is_none() && self.fits(word, "", next, ahead) => return Some(String::new()),
            _ => {}
        }
        let mode = word.mode_after;
        let blank = [" ", "\t"].into_iter().find(|gap| self.is_plain_gap(gap, mode));
        let plain = if self.spacing.is_wide { [blank, Some("")] } else { [Some(""), blank] };
        if let Some(gap) = plain.into_iter().flatten().find(|gap| self.fits(word, gap, next, ahead))
        {
            return Some(gap.to_owned());
        }
        self.other_gaps(mode).into_iter().find(|gap| self.fits(word, gap, next, ahead))
    }

    /// Whether the word ends before the gap, the gap is skipped, and the next word can start after it.
    fn fits(&self, word: &Written<'_>, gap: &str, next: Option<&Written<'_>>, ahead: &str) -> bool {
        CONTEXTS.iter().any(|context| {
            let text = format!("{context}{}{gap}{ahead}", word.text);
            let probe = self.parser.probe(&text);
            let gap_start = context.len() + word.text.len();
            let gap_end = gap_start + gap.len();
            self.reads_as(&probe, context.len(), word)
                && self.is_skipped(&probe, word.mode_after, gap_start, gap_end)
                && next.is_none_or(|next| self.reads_as(&probe, gap_end, next))
        })
    }

    /// Whether the word is at `start`, but for soft tokens that the parser may turn down.
    fn reads_as(&self, probe: &Probe<'_>, start: usize, word: &Written<'_>) -> bool {
        probe.matches(word.mode, start).into_iter().any(|(pattern, end)| {
            let role = &self.lexer.patterns[pattern];
            role.token == word.token && (word.is_scanned || end == start + word.text.len())
        })
    }

    /// Nothing is checked after a skip with `#[scan]` or a change of mode.
    fn is_skipped(&self, probe: &Probe<'_>, mode: usize, mut start: usize, end: usize) -> bool {
        while start < end {
            let Some(&(pattern, after)) = probe.matches(mode, start).first() else { return false };
            let role = &self.lexer.patterns[pattern];
            if role.token.is_some() {
                return false;
            } else if role.scans || role.mode_change.is_some() {
                return after <= end;
            }
            start = after;
        }
        start == end
    }

    fn invent(&mut self, pattern: PatternId, mode: usize) -> Option<String> {
        if let Some(literal) = &self.lexer.patterns[pattern].literal {
            return Some(literal.clone());
        }
        let mut text = None;
        for _ in 0..MAX_SAMPLES {
            let sample = text.insert(self.sampler.sample(pattern, mode, self.rng)?);
            if self.parser.probe(sample).matches(mode, 0).first() == Some(&(pattern, sample.len()))
            {
                break;
            }
        }
        text
    }

    /// Whether the lexer skips the start of it, and does nothing else.
    fn is_plain_gap(&self, gap: &str, mode: usize) -> bool {
        let best = self.parser.probe(gap).matches(mode, 0).into_iter().next();
        best.is_some_and(|(pattern, _)| self.lexer.patterns[pattern].is_plain_skip())
    }

    /// What else may stand between two tokens where no blank will do, such as a comment.
    fn other_gaps(&mut self, mode: usize) -> Vec<String> {
        let mut gaps = Vec::new();
        for (skip, _) in self.lexer.patterns.with_ids().filter(|(_, role)| role.is_plain_skip()) {
            gaps.extend(self.sampler.sample(skip, mode, self.rng));
        }
        gaps.extend(self.is_plain_gap("\n", mode).then(|| "\n".to_owned()));
        gaps
    }
}
