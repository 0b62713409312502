//! Writes tokens as text that lexes back to the same tokens.

mod sample;

use fastrand::Rng;
use grammar_core::lexer::PatternId;
use grammar_core::{IdVec, TokenId};

use crate::input::Input;
use crate::subject::{Lexer, Modes, Subject};
use sample::Sampler;

/// How many times a sentence is spelled afresh before it is held to have no spelling.
const MAX_SPELLINGS: usize = 6;
/// How many samples are drawn to find one that is no other token.
const MAX_SAMPLES: usize = 8;
/// How many characters after a token are looked at when choosing the gap there.
const LOOKAHEAD: usize = 32;

pub(crate) struct Speller<'a> {
    subject: &'a Subject,
    entry: usize,
    /// Without a lexer, a token is spelled as its name.
    lexer: Option<(&'a Lexer, Sampler<'a>)>,
    patterns: IdVec<TokenId, Option<PatternId>>,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(subject: &'a Subject, entry: usize) -> Self {
        let mut patterns: IdVec<_, _> = vec![None; subject.grammar.tokens.len()].into();
        for (id, role) in subject.lexer.iter().flat_map(|lexer| lexer.patterns.with_ids()) {
            if let Some(token) = role.token.filter(|_| !role.scans) {
                patterns[token] = Some(id);
            }
        }
        let lexer = subject.lexer.as_ref().map(|lexer| (lexer, Sampler::new(&lexer.dfa)));
        Self { subject, entry, lexer, patterns }
    }

    /// Only the user's function knows what a `#[scan]` token looks like.
    pub(crate) fn can_spell(&self, token: TokenId) -> bool {
        token != TokenId::ERROR && (self.lexer.is_none() || self.patterns[token].is_some())
    }

    pub(crate) fn spell(&mut self, tokens: &[TokenId], rng: &mut Rng) -> Option<String> {
        let Some((lexer, sampler)) = &mut self.lexer else {
            let names = tokens.iter().map(|&token| &*self.subject.grammar.tokens[token].name);
            return Some(names.collect::<Vec<_>>().join(" "));
        };
        let patterns: Vec<_> = tokens.iter().map(|&it| self.patterns[it]).collect::<Option<_>>()?;
        let mut pen = Pen { lexer, sampler, rng };
        (0..MAX_SPELLINGS).find_map(|attempt| {
            let text = pen.write(&patterns, attempt % 2 == 0)?;
            let read = Input::lex(self.subject, lexer, self.entry, &text);
            let is_same = read.lexemes.iter().map(|lexeme| &lexeme.token).eq(tokens);
            (is_same && read.invalid.is_none() && read.unscanned.is_none()).then_some(text)
        })
    }
}

struct Pen<'a, 'b> {
    lexer: &'a Lexer,
    sampler: &'a mut Sampler<'b>,
    rng: &'a mut Rng,
}

impl Pen<'_, '_> {
    /// With `spaced`, a space goes wherever one is skipped. Other gaps go only where needed.
    fn write(&mut self, patterns: &[PatternId], spaced: bool) -> Option<String> {
        let mut modes = Modes::default();
        let mut words = Vec::new();
        for &pattern in patterns {
            words.push((pattern, modes.current(), self.word(pattern, modes.current())?));
            modes.follow(&self.lexer.patterns[pattern]);
        }
        // From the right, because whether a token ends depends on all that follows it.
        let mut text = String::new();
        let mut mode_after = None;
        for (pattern, mode, word) in words.into_iter().rev() {
            let gaps = mode_after.map_or(vec![String::new()], |mode| self.gaps(mode, spaced));
            let fits = |gap: &&String| {
                let ahead: String = text.chars().take(LOOKAHEAD).collect();
                let skipped =
                    self.lexer.dfa.matches(mode_after.unwrap_or(0), &format!("{gap}{ahead}"));
                self.wins(pattern, mode, &format!("{word}{gap}{ahead}"), word.len())
                    && (gap.is_empty() || skipped.first().is_some_and(|best| best.1 == gap.len()))
            };
            let gap = gaps.iter().find(fits)?;
            text.insert_str(0, &format!("{word}{gap}"));
            mode_after = Some(mode);
        }
        Some(text)
    }

    /// Whether only soft tokens, which the parser may turn down, beat this match.
    fn wins(&self, pattern: PatternId, mode: usize, text: &str, length: usize) -> bool {
        self.lexer.dfa.matches(mode, text).contains(&(pattern, length))
    }

    fn word(&mut self, pattern: PatternId, mode: usize) -> Option<String> {
        if let Some(literal) = &self.lexer.patterns[pattern].literal {
            return Some(literal.clone());
        }
        let mut word = None;
        for _ in 0..MAX_SAMPLES {
            let sample = word.insert(self.sampler.sample(pattern, mode, self.rng)?);
            if self.lexer.dfa.matches(mode, sample).first() == Some(&(pattern, sample.len())) {
                break;
            }
        }
        word
    }

    /// What may stand between two tokens in the mode, best first.
    fn gaps(&mut self, mode: usize, spaced: bool) -> Vec<String> {
        let lexer = self.lexer;
        let is_plain_skip = |&id: &PatternId| {
            let role = &lexer.patterns[id];
            role.token.is_none() && !role.scans && role.mode_change.is_none()
        };
        let is_skipped = |gap: &&str| {
            lexer.dfa.matches(mode, gap).first().is_some_and(|it| is_plain_skip(&it.0))
        };
        let blank = [" ", "\t"].into_iter().find(is_skipped);
        let plain = if spaced { [blank, Some("")] } else { [Some(""), blank] };
        let mut gaps: Vec<_> = plain.into_iter().flatten().map(str::to_owned).collect();
        for skip in lexer.patterns.ids().filter(is_plain_skip) {
            gaps.extend(self.sampler.sample(skip, mode, self.rng));
        }
        gaps.extend(["\n"].into_iter().filter(is_skipped).map(str::to_owned));
        gaps
    }
}
