//! Writes tokens as text that lexes back to the same tokens.
//!
//! `sample` finds text for a pattern, and `pen` puts gaps between the words: `a` and `b` need a
//! space, and `a` and `+` do not. Both only make good guesses, so each result is lexed again.

mod pen;
mod sample;
mod word;

use fastrand::Rng;
use grammar_core::{IdVec, TokenId};

use crate::parser::Parser;
use crate::subject::Made;
use pen::{Pen, Spacing};
use sample::Sampler;
pub(crate) use sample::Variety;
pub(crate) use word::{Gap, Word};

/// How many times a sentence is spelled afresh before it is held to have no spelling.
const MAX_SPELLINGS: usize = 6;

/// One level of indentation, under `layout`.
const INDENTATION: &str = "  ";

pub(crate) struct Speller<'a> {
    parser: &'a Parser,
    /// `None` without a lexer, when a token is spelled as its name.
    sampler: Option<Sampler<'a>>,
    /// For each token, whether it has a pattern with no `#[scan]`.
    has_pattern: IdVec<TokenId, bool>,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(parser: &'a Parser, variety: Variety) -> Self {
        let lexer = parser.subject.lexer.as_ref();
        let mut has_pattern: IdVec<_, _> = vec![false; parser.subject.grammar.tokens.len()].into();
        for role in lexer.iter().flat_map(|lexer| lexer.patterns.iter()) {
            if let Some(token) = role.token.filter(|_| !role.scans) {
                has_pattern[token] = true;
            }
        }
        Self { parser, sampler: lexer.map(|lexer| Sampler::new(lexer, variety)), has_pattern }
    }

    /// Whether there is a text for it. Only the user's function knows that of a `#[scan]` token.
    pub(crate) fn can_spell(&self, token: TokenId) -> bool {
        match self.sampler {
            Some(_) => self.has_pattern[token],
            None => token != TokenId::END && token != TokenId::ERROR,
        }
    }

    /// The tokens of layout become gaps: `a ":" NEWLINE INDENT b` is `a :`, a line break, and `  b`.
    /// Empty tokens become nothing, and the parser may then read the text another way.
    pub(crate) fn spell(&mut self, tokens: &[TokenId], rng: &mut Rng) -> Option<String> {
        let mut lead = String::new();
        let mut words: Vec<Word<'_>> = Vec::new();
        let mut depth = 0_usize;
        let mut starts_line = true;
        for &token in tokens {
            match self.parser.subject.made(token) {
                Some(Made::Newline) => starts_line = true,
                Some(Made::Indent) => depth += 1,
                Some(Made::Dedent) => depth = depth.checked_sub(1)?,
                Some(Made::Empty | Made::End | Made::Rest) => continue,
                None => {
                    words.push(Word { token, text: None, gap_after: Gap::Free });
                    starts_line = false;
                }
            }
            let indentation = INDENTATION.repeat(depth);
            match words.last_mut() {
                Some(last) if starts_line => {
                    last.gap_after = Gap::Fixed(format!("\n{indentation}").into());
                }
                Some(_) => {}
                None => lead = indentation,
            }
        }
        self.write(&lead, &words, true, rng)
    }

    /// Adds nothing but the words and blanks. `lead` is the skipped text before the first word.
    pub(crate) fn spell_after(
        &mut self,
        lead: &str,
        words: &[Word<'_>],
        rng: &mut Rng,
    ) -> Option<String> {
        self.write(lead, words, false, rng)
    }

    /// A text that the parser accepts, and reads as these words.
    fn write(
        &mut self,
        lead: &str,
        words: &[Word<'_>],
        changes_mode: bool,
        rng: &mut Rng,
    ) -> Option<String> {
        let parser = self.parser;
        let (Some(lexer), Some(sampler)) = (&parser.subject.lexer, &mut self.sampler) else {
            return Some(lead.to_owned() + &self.names(words));
        };
        (0..MAX_SPELLINGS).find_map(|attempt| {
            let spacing = Spacing {
                is_wide: attempt % 2 == 0,
                trusts_fixed: attempt < MAX_SPELLINGS / 2,
                changes_mode,
            };
            let text =
                lead.to_owned() + &Pen { parser, lexer, sampler, rng, spacing }.write(words)?;
            let read = parser.read(&text);
            let tokens = read.written().map(|lexeme| lexeme.token);
            let tokens = tokens.filter(|&token| lexer.made[token].is_none());
            let is_same = tokens.eq(words.iter().map(|word| word.token));
            (is_same && read.fault.is_none() && read.guesses.scan.is_none()).then_some(text)
        })
    }

    fn names(&self, words: &[Word<'_>]) -> String {
        let mut text = String::new();
        for (index, word) in words.iter().enumerate() {
            text += word.text.unwrap_or(&self.parser.subject.grammar.tokens[word.token].name);
            match &word.gap_after {
                Gap::Fixed(gap) | Gap::Preferred(gap) if !gap.is_empty() => text += gap,
                _ if index + 1 < words.len() => text += " ",
                _ => {}
            }
        }
        text
    }
}
