//! Finds a name that was meant to be a keyword. It may come before the error: `retrun x` fails at `x`.

use crate::driver::{Parse, Rejection, or_empty};
use crate::error::{Note, Report, words};
use crate::format::{Lexeme, Move, Tables, TokenFlags, TokenId};
use crate::machine::Trial;
use crate::source::{Line, Peek, Place};
use alloc::{format, vec::Vec};

/// The tokens before the error that may be to blame.
const TOKENS_BACK: usize = 3;
/// The most text that is lexed again to find them.
const BYTES_BACK: usize = 300;
/// The tokens, from the error on, that must parse with the keyword in place.
const TOKENS_ON: usize = 2;

pub(crate) struct Misspelling {
    pub(crate) word: Lexeme,
    pub(crate) keyword: TokenId,
    pub(crate) way_back: WayBack,
}

/// How the parse could have the keyword in place of the word.
pub(crate) enum WayBack {
    /// The word is the next token.
    Here,
    /// By cutting the stack to `depth`, and taking the keyword and then the tokens `since` the word.
    Cut { depth: usize, since: Vec<Lexeme> },
    /// It cannot: the word has become a part of a phrase, or has ended one.
    None,
}

impl Parse {
    /// A [`Search`](super::Search).
    pub(super) fn blame_spelling(
        &self,
        source: &mut dyn Peek,
        rejection: &Rejection,
        report: &mut Report,
    ) -> bool {
        let tables = self.stack.tables;
        let Some(Misspelling { word, keyword, .. }) = self.misspelling(source, rejection) else {
            return false;
        };
        report.hint = Some(format!("did you mean {}?", words::name(tables, keyword)));
        if word != rejection.found.lexeme {
            let message = format!("this was read as {}", words::name(tables, word.token));
            report.note = Some(Note { span: word.span(), message });
        }
        true
    }

    pub(crate) fn misspelling(
        &self,
        source: &mut dyn Peek,
        rejection: &Rejection,
    ) -> Option<Misspelling> {
        let simulator = self.stack.simulator();
        let tables = simulator.tables;
        let found = rejection.found;
        for keyword in near_keywords(tables, source, found.lexeme) {
            // A hasty parse has kept no place after the token.
            let after = source.read(&rejection.place, &|_| false).after;
            if let Some(trial) = simulator.after(&simulator.start(), keyword)
                && self.goes_on(source, trial, after)
            {
                return Some(Misspelling { word: found.lexeme, keyword, way_back: WayBack::Here });
            }
        }

        let frames = self.stack.frames();
        let start_of = |depth: usize| frames.span(frames.top.depth - depth, 0).start;
        let mut lowest = frames.top.depth;
        while lowest > frames.top.depth.saturating_sub(2 * TOKENS_BACK)
            && self.end().saturating_sub(start_of(lowest - 1)) <= BYTES_BACK
        {
            lowest -= 1;
        }
        let mut recent = Vec::new();
        if self.end().saturating_sub(start_of(lowest)) <= BYTES_BACK {
            source.reread(start_of(lowest)..self.end(), &mut |_, lexeme| recent.push(lexeme));
        }

        let mut unproven = None;
        for (index, &word) in recent.iter().enumerate().rev().take(TOKENS_BACK) {
            for keyword in near_keywords(tables, source, word) {
                // Empty symbols may have been made for the word's sake, so there may be several depths.
                let depths = (lowest..=frames.top.depth).rev();
                let mut depths = depths.filter(|&depth| start_of(depth) <= word.start).peekable();
                let start = depths.peek().map_or(0, |&depth| start_of(depth));
                for depth in depths.take_while(|&depth| start_of(depth) == start) {
                    let mut trial = simulator.cut_to(depth);
                    let is_taken =
                        recent.iter().filter(|lexeme| lexeme.start >= start).all(|&lexeme| {
                            simulator.take(
                                &mut trial,
                                &[if lexeme == word { keyword } else { lexeme.token }],
                            )
                        });
                    if is_taken && self.goes_on(source, trial, rejection.place) {
                        let way_back = match start == word.start {
                            true => WayBack::Cut { depth, since: recent.split_off(index + 1) },
                            false => WayBack::None,
                        };
                        return Some(Misspelling { word, keyword, way_back });
                    }
                }
                // The `els` of `els:` has ended the `if` before it, so no stack is left to try `else` on.
                let next = recent.get(index + 1).unwrap_or(&found.lexeme).token;
                let follows = |state| {
                    tables.symbol_before(state) == keyword.index()
                        && matches!(tables.move_on(state, next), Move::Shift(_))
                };
                if word.span().len() > 2
                    && Line::of(source.text(), word.start)
                        .is_some_and(|line| line.starts_at(word.start))
                    && !simulator.can_take(&simulator.cut_to(self.depth_at(word, lowest)), keyword)
                    && tables.states().any(follows)
                {
                    unproven.get_or_insert(Misspelling { word, keyword, way_back: WayBack::None });
                }
            }
        }
        unproven
    }

    /// The number of symbols that end before `word`, or else `lowest`.
    fn depth_at(&self, word: Lexeme, lowest: usize) -> usize {
        let frames = self.stack.frames();
        let ends_before =
            |&depth: &usize| frames.span(0, frames.top.depth - depth).end <= word.start;
        (lowest..=frames.top.depth).rev().find(ends_before).unwrap_or(lowest)
    }

    fn goes_on(&self, source: &mut dyn Peek, mut trial: Trial, mut place: Place) -> bool {
        let simulator = self.stack.simulator();
        (0..TOKENS_ON).all(|_| {
            let real = source.read(&place, &|token| simulator.can_take(&trial, token));
            or_empty(simulator, &trial, &place, real, source).is_ok_and(|read| {
                place = read.after;
                read.lexeme.token == TokenId::END
                    || simulator.take(&mut trial, &[read.lexeme.token])
            })
        })
    }
}

/// The keywords that one slip would turn into `word`, if that is a name.
fn near_keywords(tables: &Tables, source: &dyn Peek, word: Lexeme) -> Vec<TokenId> {
    let text = source.text().bytes.get(word.span()).unwrap_or_default();
    let mut keywords = Vec::new();
    if text.len() > 1 && text[0].is_ascii_alphabetic() && !tables.is(word.token, TokenFlags::QUOTED)
    {
        for token in tables.input_tokens() {
            let keyword = tables.token_name(token).as_bytes();
            let is_keyword = tables.is(token, TokenFlags::QUOTED)
                && keyword.first().is_some_and(u8::is_ascii_alphabetic);
            if is_keyword && is_one_slip(text, keyword) {
                keywords.push(token);
            }
        }
    }
    keywords
}

/// Whether the two differ by case, or by a letter that is added, dropped or swapped with the next. A
/// wrong letter counts only in a longer word, since `os` and `it` are names and not slips.
fn is_one_slip(word: &[u8], keyword: &[u8]) -> bool {
    let same = word.iter().zip(keyword).take_while(|(a, b)| a == b).count();
    match (&word[same..], &keyword[same..]) {
        ([], []) => false,
        (typed, meant) if typed.eq_ignore_ascii_case(meant) => true,
        ([_, typed @ ..], meant) | (meant, [_, typed @ ..]) if typed == meant => true,
        ([a, b, typed @ ..], [c, d, meant @ ..]) if a == d && b == c && typed == meant => true,
        ([_, typed @ ..], [_, meant @ ..]) => typed == meant && keyword.len() > 2,
        _ => false,
    }
}
