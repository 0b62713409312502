//! Writes tokens as text that lexes back to the same tokens.
//!
//! `sample` finds text for a pattern, and `pen` puts gaps between the words: `a` and `b` need a
//! space, and `a` and `+` do not. Both only make good guesses, so each result is lexed again.

mod pen;
mod sample;

use std::borrow::Cow;

use fastrand::Rng;
use grammar_core::lexer::PatternId;
use grammar_core::{IdVec, TokenId};

use crate::input::Input;
use crate::subject::Subject;
use pen::{Pen, Spacing};
use sample::Sampler;
pub(crate) use sample::Variety;

/// How many times a sentence is spelled afresh before it is held to have no spelling.
const MAX_SPELLINGS: usize = 6;

/// A token to write.
pub(crate) struct Word<'a> {
    pub(crate) token: TokenId,
    /// `None` for any text that is this token.
    pub(crate) text: Option<&'a str>,
    pub(crate) gap_after: Gap<'a>,
}

/// The skipped text after a token.
pub(crate) enum Gap<'a> {
    Free,
    /// Used if it keeps the tokens apart.
    Preferred(Cow<'a, str>),
    /// Known to have stood between the same two tokens.
    Fixed(Cow<'a, str>),
}

pub(crate) struct Speller<'a> {
    subject: &'a Subject,
    entry: usize,
    /// `None` without a lexer, when a token is spelled as its name.
    sampler: Option<Sampler<'a>>,
    /// For each token, its first pattern with no `#[scan]`.
    patterns: IdVec<TokenId, Option<PatternId>>,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(subject: &'a Subject, entry: usize, variety: Variety) -> Self {
        let mut patterns: IdVec<_, _> = vec![None; subject.grammar.tokens.len()].into();
        for (id, role) in subject.lexer.iter().flat_map(|lexer| lexer.patterns.with_ids()) {
            if let Some(token) = role.token.filter(|_| !role.scans) {
                patterns[token].get_or_insert(id);
            }
        }
        let sampler = subject.lexer.as_ref().map(|lexer| Sampler::new(&lexer.dfa, variety));
        Self { subject, entry, sampler, patterns }
    }

    /// Only the user's function knows what a `#[scan]` token looks like.
    pub(crate) fn can_spell(&self, token: TokenId) -> bool {
        match &self.subject.lexer {
            Some(_) => self.patterns[token].is_some(),
            None => token != TokenId::END && token != TokenId::ERROR,
        }
    }

    pub(crate) fn spell(&mut self, tokens: &[TokenId], rng: &mut Rng) -> Option<String> {
        let word = |&token| Word { token, text: None, gap_after: Gap::Free };
        self.spell_after("", &tokens.iter().map(word).collect::<Vec<_>>(), rng)
    }

    /// `lead` is the skipped text before the first word.
    pub(crate) fn spell_after(
        &mut self,
        lead: &str,
        words: &[Word<'_>],
        rng: &mut Rng,
    ) -> Option<String> {
        let (Some(lexer), Some(sampler)) = (&self.subject.lexer, &mut self.sampler) else {
            return Some(lead.to_owned() + &self.names(words));
        };
        let patterns: Vec<_> =
            words.iter().map(|word| self.patterns[word.token]).collect::<Option<_>>()?;
        (0..MAX_SPELLINGS).find_map(|attempt| {
            let spacing =
                Spacing { is_wide: attempt % 2 == 0, trusts_fixed: attempt < MAX_SPELLINGS / 2 };
            let mut pen = Pen { lexer, sampler, rng, spacing };
            let text = lead.to_owned() + &pen.write(words, &patterns)?;
            let read = Input::lex(self.subject, lexer, self.entry, &text);
            let tokens = read.lexemes.iter().map(|lexeme| lexeme.token);
            let is_same = tokens.eq(words.iter().map(|word| word.token)) && read.invalid.is_none();
            (is_same && read.unscanned.is_none()).then_some(text)
        })
    }

    fn names(&self, words: &[Word<'_>]) -> String {
        let mut text = String::new();
        for (index, word) in words.iter().enumerate() {
            text += word.text.unwrap_or(&self.subject.grammar.tokens[word.token].name);
            match &word.gap_after {
                Gap::Fixed(gap) | Gap::Preferred(gap) if !gap.is_empty() => text += gap,
                _ if index + 1 < words.len() => text += " ",
                _ => {}
            }
        }
        text
    }
}
