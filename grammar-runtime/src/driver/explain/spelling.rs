//! Finds a name that was meant to be a keyword. It may come before the error: `retrun x` fails at `x`.
//!
//! Each keyword that is one slip from a recent name is tried in its place, on the stack as it was
//! then. The one that gets furthest wins. For `de f(x):` that is `def`, since `del` fails at the `:`.

use crate::driver::{Parse, Rejection, or_empty};
use crate::error::{Note, Report, words};
use crate::format::{Lexeme, Move, Shape, Tables, TokenFlags, TokenId};
use crate::machine::Trial;
use crate::source::{Line, Peek, Place};
use alloc::{format, vec, vec::Vec};

/// The tokens before the error that may be to blame.
const TOKENS_BACK: usize = 3;
/// The most text that is lexed again to find them.
const BYTES_BACK: usize = 300;
/// The tokens, from the error on, that must parse with the keyword in place.
const FEWEST_TOKENS_ON: usize = 2;
/// The most that are parsed to choose between keywords.
const MOST_TOKENS_ON: usize = 40;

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

/// The misspelling whose keyword gets furthest, or the first of several.
#[derive(Default)]
struct Best {
    misspelling: Option<Misspelling>,
    reach: usize,
}

impl Best {
    fn offer(&mut self, misspelling: Misspelling, reach: usize) {
        if reach > self.reach {
            *self = Self { misspelling: Some(misspelling), reach };
        }
    }
}

/// The written tokens of the symbols above the depth `lowest`, and those that are undecided.
struct Recent {
    lexemes: Vec<Lexeme>,
    lowest: usize,
}

/// A stack that the parser may have had.
struct Earlier {
    trial: Trial,
    /// Where the text after it starts.
    start: usize,
    /// Whether it is a part of the real stack.
    is_cut: bool,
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
        let found = rejection.found.lexeme;
        let mut best = Best::default();
        for keyword in near_keywords(tables, source, found) {
            // A hasty parse has kept no place after the token.
            let after = source.read(&rejection.place, &|_| false).after;
            if let Some(trial) = simulator.after(&simulator.start(), keyword) {
                let misspelling = Misspelling { word: found, keyword, way_back: WayBack::Here };
                best.offer(misspelling, self.reach(source, trial, after));
            }
        }

        let recent = self.recent(source);
        for (index, &word) in recent.lexemes.iter().enumerate().rev().take(TOKENS_BACK) {
            let since = &recent.lexemes[index + 1..];
            for keyword in near_keywords(tables, source, word) {
                for Earlier { mut trial, start, is_cut } in self.stacks_before(word, &recent) {
                    let respelt =
                        |lexeme: &Lexeme| if *lexeme == word { keyword } else { lexeme.token };
                    let mut again = recent.lexemes.iter().filter(|lexeme| lexeme.start >= start);
                    let way_back = match is_cut && start == word.start {
                        true => WayBack::Cut { depth: trial.depth(), since: since.to_vec() },
                        false => WayBack::None,
                    };
                    if again.all(|lexeme| simulator.take(&mut trial, &[respelt(lexeme)])) {
                        let reach = self.reach(source, trial, rejection.place);
                        best.offer(Misspelling { word, keyword, way_back }, reach);
                    }
                }
                let next = since.first().unwrap_or(&found).token;
                if best.misspelling.is_none()
                    && self.has_ended_phrase(source, word, keyword, next, &recent)
                {
                    best.misspelling = Some(Misspelling { word, keyword, way_back: WayBack::None });
                }
            }
        }
        best.misspelling
    }

    /// Lexes the text of the last few symbols again.
    fn recent(&self, source: &mut dyn Peek) -> Recent {
        let depth = self.stack.top.depth;
        let is_near = |depth| self.end().saturating_sub(self.start_above(depth)) <= BYTES_BACK;
        let mut lowest = depth;
        while lowest > depth.saturating_sub(2 * TOKENS_BACK) && is_near(lowest - 1) {
            lowest -= 1;
        }
        let mut lexemes = Vec::new();
        if is_near(lowest) {
            source.reread(self.start_above(lowest)..self.end(), &mut |_, it| lexemes.push(it));
        }
        Recent { lexemes, lowest }
    }

    /// Where the text of the symbols above `depth` starts.
    fn start_above(&self, depth: usize) -> usize {
        self.stack.frames().span(self.stack.top.depth - depth, 0).start
    }

    /// What the stack may have been before the symbol that `word` is in.
    ///
    /// Reductions have been made for the word's sake, which a keyword might not have allowed. An empty
    /// one is undone by cutting deeper. One of a single symbol is undone by guessing that symbol.
    fn stacks_before(&self, word: Lexeme, recent: &Recent) -> Vec<Earlier> {
        let simulator = self.stack.simulator();
        let tables = simulator.tables;
        let mut depths = (recent.lowest..=self.stack.top.depth).rev();
        let Some(mut depth) = depths.find(|&depth| self.start_above(depth) <= word.start) else {
            return Vec::new();
        };
        let start = self.start_above(depth);
        let cut = |depth| Earlier { trial: simulator.cut_to(depth), start, is_cut: true };
        let mut stacks = vec![cut(depth)];
        while depth > recent.lowest && self.start_above(depth - 1) == start {
            depth -= 1;
            stacks.push(cut(depth));
        }
        if depth > 0 && start == word.start {
            let [under, reduced] = [depth - 1, depth].map(|depth| simulator.real.state_at(depth));
            for state in tables.states() {
                if let Move::Reduce(production) = tables.move_on(state, word.token)
                    && let Shape { length: 1, rule } = tables.shape(production)
                    && tables.goto(under, rule) == reduced
                    && tables.leads(under, state)
                {
                    let trial = Trial { state, ..simulator.cut_to(depth) };
                    stacks.push(Earlier { trial, start, is_cut: false });
                }
            }
        }
        stacks
    }

    /// The `els` of `els:` has ended the `if` before it, so no stack is left to try `else` on. It is
    /// enough that the word starts a line, and that the keyword could come before `next` somewhere.
    fn has_ended_phrase(
        &self,
        source: &dyn Peek,
        word: Lexeme,
        keyword: TokenId,
        next: TokenId,
        recent: &Recent,
    ) -> bool {
        let simulator = self.stack.simulator();
        let tables = simulator.tables;
        let top = self.stack.top.depth;
        let ends_before = |&depth: &usize| simulator.real.span(0, top - depth).end <= word.start;
        let depth = (recent.lowest..=top).rev().find(ends_before).unwrap_or(recent.lowest);
        let follows = |state| {
            tables.token_before(state) == Some(keyword)
                && matches!(tables.move_on(state, next), Move::Shift(_))
        };
        word.span().len() > 2
            && Line::of(source.text(), word.start).is_some_and(|line| line.starts_at(word.start))
            && !simulator.can_take(&simulator.cut_to(depth), keyword)
            && tables.states().any(follows)
    }

    /// The position that `trial` gets to from `place`, or 0 if it fails too soon.
    fn reach(&self, source: &mut dyn Peek, mut trial: Trial, mut place: Place) -> usize {
        let simulator = self.stack.simulator();
        for taken in 0..MOST_TOKENS_ON {
            let real = source.read(&place, &|token| simulator.can_take(&trial, token));
            match or_empty(simulator, &trial, &place, real, source) {
                Ok(read) if read.lexeme.token == TokenId::END => return usize::MAX,
                Ok(read) if simulator.take(&mut trial, &[read.lexeme.token]) => place = read.after,
                _ if taken < FEWEST_TOKENS_ON => return 0,
                _ => break,
            }
        }
        place.position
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
