//! `correct`: a valid input that is the fewest edits of tokens away from a given one.
//!
//! `search` finds the tokens. This module reads the input for it, and writes its answer back as
//! text in which all else, comments and spacing included, is as it was.

mod lookahead;
mod search;

use std::borrow::Cow;
use std::ops::Range;

use fastrand::Rng;
use grammar_core::TokenId;

use crate::parser::{Input, Lexeme, Parser, Probe};
use crate::spelling::{Gap, Speller, Variety, Word};
use crate::subject::{Made, Subject, unquoted};
pub(crate) use search::{Exhausted, MAX_EDITS, MAX_RECORDS, MAX_STEPS};
use search::{Origin, Pick};

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(crate) struct Correction {
    pub(crate) text: String,
    /// In the order of the input.
    pub(crate) edits: Vec<Edit>,
}

pub(crate) struct Edit {
    /// The bytes of the input that go. Empty for an insertion.
    pub(crate) span: Range<usize>,
    /// What comes in their place. `None` for a deletion.
    pub(crate) new: Option<NewToken>,
}

pub(crate) struct NewToken {
    pub(crate) token: TokenId,
    pub(crate) text: String,
}

/// Why there is no correction.
pub(crate) enum Obstacle {
    Search(Exhausted),
    /// The nearest tokens, this many edits away, need a stack deeper than `max_depth`.
    TooDeep(usize),
    /// No text was found that the lexer reads as the nearest tokens, this many edits away.
    NoText(usize),
    TooAmbiguous,
    /// Under `layout`, the tokens are no fixed list to edit.
    Layout,
    /// Nor are they with `@rest`.
    Rest,
    /// The search lets an empty token stand wherever the table takes it, and the parser makes one only
    /// where it cannot go on. So the search gives a lower bound, and here the parser refused its answer.
    EmptyTokens {
        at_least: usize,
    },
}

pub(crate) fn correct(parser: &Parser, input: &Input<'_>) -> Result<Correction, Obstacle> {
    let subject = &parser.subject;
    let has = |kind| !subject.tokens_made_as(kind).is_empty();
    // The search would say so too, but it keeps over a kilobyte for each token.
    let Some(fault) = &input.fault else {
        return Ok(Correction { text: input.text.to_owned(), edits: Vec::new() });
    };
    if fault.is_too_ambiguous() {
        return Err(Obstacle::TooAmbiguous);
    } else if has(Made::Newline) {
        return Err(Obstacle::Layout);
    } else if has(Made::Rest) {
        return Err(Obstacle::Rest);
    }
    let original = Original { text: input.text, lexemes: input.written().collect() };
    let probe = parser.probe(input.text);
    let candidates: Vec<_> =
        original.lexemes.iter().map(|lexeme| candidates(subject, &probe, lexeme)).collect();
    let mut speller = Speller::new(parser, Variety::Shortest);
    let tokens = subject.grammar.tokens.ids();
    let inventable = tokens.filter(|&token| speller.can_spell(token)).collect();
    let mut picks = search::nearest(subject, parser.entry, &candidates, inventable)
        .map_err(Obstacle::Search)?;

    let fault = parser.parse(picks.iter().map(|pick| pick.token)).fault;
    let pick_count = picks.len();
    picks.retain(|pick| subject.made(pick.token).is_none());
    let distance = original.edits(&picks, |_| "").len();
    match fault {
        Some(fault) if fault.is_too_deep() => return Err(Obstacle::TooDeep(distance)),
        Some(fault) if fault.is_too_ambiguous() => return Err(Obstacle::TooAmbiguous),
        _ => {}
    }
    let words = original.words(subject, &picks);
    let text = speller.spell_after(&original.lead(&picks), &words, &mut Rng::with_seed(0));
    let text = text.ok_or(match picks.len() < pick_count {
        true => Obstacle::EmptyTokens { at_least: distance.max(1) },
        false => Obstacle::NoText(distance),
    })?;
    let written: Vec<_> = parser.read(&text).written().map(|it| it.span.clone()).collect();
    let edits = original.edits(&picks, |index| &text[written[index].clone()]);
    Ok(Correction { text, edits })
}

/// The tokens that a lexeme's text can be, best first. There are several if some are soft, and
/// then an edit elsewhere can change which it is.
fn candidates(subject: &Subject, probe: &Probe<'_>, lexeme: &Lexeme) -> Vec<TokenId> {
    if lexeme.token == TokenId::ERROR {
        return Vec::new();
    }
    let mut by_mode = subject.lexer.iter().flat_map(|lexer| {
        (0..lexer.dfa.starts.len()).map(|mode| {
            let matches = probe.matches(mode, lexeme.span.start);
            let whole = matches.into_iter().filter(|&(_, end)| end == lexeme.span.end);
            whole.filter_map(|(pattern, _)| lexer.patterns[pattern].token).collect::<Vec<_>>()
        })
    });
    by_mode.find(|tokens| tokens.contains(&lexeme.token)).unwrap_or_else(|| vec![lexeme.token])
}

fn is_inserted(pick: &Pick) -> bool {
    pick.origin == Origin::Insertion
}

/// The input. Gap `n` is the skipped text before token `n`, and the last gap is before the end.
struct Original<'a> {
    text: &'a str,
    lexemes: Vec<&'a Lexeme>,
}

impl<'a> Original<'a> {
    fn gap_span(&self, gap: usize) -> Range<usize> {
        let end = self.lexemes.get(gap).map_or(self.text.len(), |after| after.span.start);
        let start = match gap.checked_sub(1) {
            Some(before) => self.lexemes[before].span.end,
            None if self.text[..end].starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len_utf8(),
            None => 0,
        };
        start..end
    }

    /// The text before the first pick.
    fn lead(&self, picks: &[Pick]) -> String {
        let mark = self.text[..self.gap_span(0).start].to_owned();
        match picks.first() {
            Some(first) if is_inserted(first) => mark,
            first => mark + &self.gap(0..self.next_position(first) + 1),
        }
    }

    /// What is left of these gaps when the tokens between them are deleted: all comments and line
    /// breaks, but no doubled spaces.
    fn gap(&self, gaps: Range<usize>) -> Cow<'a, str> {
        let is_inner = gaps.start > 0 && gaps.end <= self.lexemes.len();
        let texts = gaps.map(|gap| &self.text[self.gap_span(gap)]);
        let (blank, other): (Vec<_>, Vec<_>) =
            texts.partition(|text| text.trim_matches([' ', '\t']).is_empty());
        match (&blank[..], &other[..]) {
            ([only], []) | (_, [only]) => Cow::Borrowed(only),
            (_, []) if is_inner => blank.into_iter().max().unwrap_or_default().into(),
            _ => other.concat().into(),
        }
    }

    /// The position of a pick, or without one, of the end.
    fn next_position(&self, pick: Option<&Pick>) -> usize {
        pick.map_or(self.lexemes.len(), |pick| pick.position as usize)
    }

    /// An insertion goes right after the token before it, so that it never lands in a comment.
    fn words(&self, subject: &Subject, picks: &[Pick]) -> Vec<Word<'a>> {
        let word = |(index, pick): (usize, &Pick)| {
            let position = pick.position as usize;
            let first_gap = position + usize::from(!is_inserted(pick));
            let next = picks.get(index + 1);
            let last_gap = self.next_position(next);
            let is_kept = pick.origin == Origin::Kept;
            let gap = self.gap(first_gap..last_gap + 1);
            let gap_after = match next {
                Some(next) if is_inserted(next) => {
                    // As people write: `f(x) + 1`, `a = 1`, `a=1` and `f() end`.
                    let name = unquoted(&subject.grammar.tokens[next.token].name);
                    let is_apart = name.contains(char::is_alphanumeric)
                        || gap.starts_with(' ') && !matches!(name, "," | ";" | ")" | "]");
                    if is_apart { Gap::Free } else { Gap::Preferred("".into()) }
                }
                Some(next) if next.origin == Origin::Replacement => Gap::Preferred(gap),
                _ if is_kept && first_gap == last_gap => Gap::Fixed(gap),
                _ => Gap::Preferred(gap),
            };
            let text = is_kept.then(|| &self.text[self.lexemes[position].span.clone()]);
            Word { token: pick.token, text, gap_after }
        };
        picks.iter().enumerate().map(word).collect()
    }

    /// `text_of` gives the text of the pick at an index.
    fn edits<'t>(&self, picks: &[Pick], text_of: impl Fn(usize) -> &'t str) -> Vec<Edit> {
        let deletion = |lexeme: &&Lexeme| Edit { span: lexeme.span.clone(), new: None };
        let mut edits = Vec::new();
        let mut unread = 0;
        for (index, pick) in picks.iter().enumerate() {
            let position = pick.position as usize;
            edits.extend(self.lexemes[unread..position].iter().map(deletion));
            unread = position + usize::from(!is_inserted(pick));
            let span = match pick.origin {
                Origin::Kept => continue,
                Origin::Replacement => self.lexemes[position].span.clone(),
                Origin::Insertion => self.gap_span(position).start..self.gap_span(position).start,
            };
            let new = NewToken { token: pick.token, text: text_of(index).to_owned() };
            edits.push(Edit { span, new: Some(new) });
        }
        edits.extend(self.lexemes[unread..].iter().map(deletion));
        edits
    }
}
