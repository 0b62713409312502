//! One attempt at spelling: a text for each token, and gaps that keep the tokens apart.

use fastrand::Rng;
use grammar_core::TokenId;
use grammar_core::lexer::PatternId;

use super::sample::Sampler;
use super::{Gap, Word};
use crate::subject::{Lexer, Modes};

/// How many samples are drawn to find one that is no other token.
const MAX_SAMPLES: usize = 8;
/// How many characters after a token are looked at when choosing the gap there.
const LOOKAHEAD: usize = 32;

/// How an attempt chooses gaps.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// Whether a free gap is a space even where none is needed.
    pub(super) is_wide: bool,
    /// Whether a [`Gap::Fixed`] is used unchecked. If not, it is only preferred.
    pub(super) trusts_fixed: bool,
}

pub(super) struct Pen<'a, 'b> {
    pub(super) lexer: &'a Lexer,
    pub(super) sampler: &'a mut Sampler<'b>,
    pub(super) rng: &'a mut Rng,
    pub(super) spacing: Spacing,
}

/// A word with its text, and the lexer's modes around it.
struct Written<'a> {
    word: &'a Word<'a>,
    text: String,
    mode: usize,
    mode_after: usize,
}

impl Pen<'_, '_> {
    /// `patterns` has one for each word.
    pub(super) fn write(&mut self, words: &[Word<'_>], patterns: &[PatternId]) -> Option<String> {
        let mut modes = Modes::default();
        let mut written = Vec::new();
        for (word, &pattern) in words.iter().zip(patterns) {
            let mode = modes.current();
            let text = word.text.map(str::to_owned).or_else(|| self.invent(pattern, mode))?;
            modes.follow(&self.lexer.patterns[pattern]);
            written.push(Written { word, text, mode, mode_after: modes.current() });
        }
        // From the right, because whether a token ends depends on all that follows it.
        let mut pieces: Vec<String> = Vec::new();
        for word in written.into_iter().rev() {
            let ahead = pieces.iter().rev().flat_map(|piece| piece.chars()).take(LOOKAHEAD);
            let gap = self.gap(&word, &ahead.collect::<String>())?;
            pieces.push(word.text + &gap);
        }
        Some(pieces.into_iter().rev().collect())
    }

    fn gap(&mut self, written: &Written<'_>, ahead: &str) -> Option<String> {
        let Written { word, text, mode, mode_after } = written;
        let lexer = self.lexer;
        let ends_word = |gap: &str| {
            reads_as(lexer, *mode, &format!("{text}{gap}{ahead}"), word.token, text.len())
        };
        let skip_length =
            |gap: &str| match lexer.dfa.matches(*mode_after, &format!("{gap}{ahead}"))[..] {
                [(best, length), ..] if lexer.patterns[best].token.is_none() => length,
                _ => 0,
            };
        match &word.gap_after {
            Gap::Fixed(gap) if self.spacing.trusts_fixed => return Some(gap.to_string()),
            // It may be several skips, so only its start is checked.
            Gap::Fixed(gap) | Gap::Preferred(gap)
                if ends_word(gap) && (gap.is_empty() || skip_length(gap) > 0) =>
            {
                return Some(gap.to_string());
            }
            _ if ahead.is_empty() => return ends_word("").then(String::new),
            _ => {}
        }
        let fits =
            |gap: &String| ends_word(gap) && (gap.is_empty() || skip_length(gap) == gap.len());
        self.free_gaps(*mode_after).into_iter().find(fits)
    }

    fn invent(&mut self, pattern: PatternId, mode: usize) -> Option<String> {
        if let Some(literal) = &self.lexer.patterns[pattern].literal {
            return Some(literal.clone());
        }
        let mut text = None;
        for _ in 0..MAX_SAMPLES {
            let sample = text.insert(self.sampler.sample(pattern, mode, self.rng)?);
            if self.lexer.dfa.matches(mode, sample).first() == Some(&(pattern, sample.len())) {
                break;
            }
        }
        text
    }

    /// What may stand between two tokens in the mode, best first.
    fn free_gaps(&mut self, mode: usize) -> Vec<String> {
        let lexer = self.lexer;
        let is_plain_skip = |&id: &PatternId| {
            let role = &lexer.patterns[id];
            role.token.is_none() && !role.scans && role.mode_change.is_none()
        };
        let is_skipped = |gap: &&str| {
            lexer.dfa.matches(mode, gap).first().is_some_and(|it| is_plain_skip(&it.0))
        };
        let blank = [" ", "\t"].into_iter().find(is_skipped);
        let plain = if self.spacing.is_wide { [blank, Some("")] } else { [Some(""), blank] };
        let mut gaps: Vec<_> = plain.into_iter().flatten().map(str::to_owned).collect();
        for skip in lexer.patterns.ids().filter(is_plain_skip) {
            gaps.extend(self.sampler.sample(skip, mode, self.rng));
        }
        gaps.extend(["\n"].into_iter().filter(is_skipped).map(str::to_owned));
        gaps
    }
}

/// Whether the text starts with the token, but for soft tokens that the parser may turn down.
fn reads_as(lexer: &Lexer, mode: usize, text: &str, token: TokenId, length: usize) -> bool {
    let mut matches = lexer.dfa.matches(mode, text).into_iter();
    matches.any(|(pattern, end)| end == length && lexer.patterns[pattern].token == Some(token))
}
