//! The part of an error that does not depend on the grammar's types, and its wording.

use super::{ErrorKind, glyph};
use crate::format::{EmptyToken, Form, Lexeme, ProductionId, Tables, Text, TokenFlags, TokenId};
use crate::machine::{Simulator, Trial};
use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

/// A longer list of expected tokens is cut to `EXPECTED_WHEN_CUT`.
const EXPECTED_IN_FULL: usize = 8;
const EXPECTED_WHEN_CUT: usize = 5;
/// The most repairs that a message spells out.
const REPAIRS_IN_WORDS: usize = 4;
/// The most characters of the input that a message quotes.
const QUOTED_CHARACTERS: usize = 30;

/// One thing that recovery assumed about the input.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was missing.
    #[non_exhaustive]
    Insert {
        /// Its name, as in [`Error::expected`](super::Error::expected).
        token: &'static str,
        /// The end of the token before it.
        at: usize,
    },
    /// A token should not have been there.
    #[non_exhaustive]
    Delete {
        /// Where it is.
        span: Range<usize>,
    },
    /// A stretch was given up, for an `error` alternative or as a last resort. It may start before
    /// the error, and so cover earlier repairs.
    #[non_exhaustive]
    Skip {
        /// From its first token to its last.
        span: Range<usize>,
    },
}

/// Exactly the tokens that can come next.
pub(crate) struct Expected {
    /// No two have the same name.
    tokens: Vec<TokenId>,
    /// For each, whether a phrase can end with it.
    ends_phrase: Vec<bool>,
}

impl Expected {
    /// Those that any of `trials` can take.
    pub(crate) fn new(simulator: Simulator, trials: &[Trial]) -> Self {
        let tables = simulator.tables;
        let mut expected = Self { tokens: Vec::new(), ends_phrase: Vec::new() };
        for token in tables.input_tokens() {
            let after = |trial: &Trial| match token {
                TokenId::END => after_end(simulator, trial),
                _ => simulator.after(trial, token),
            };
            let Some(trial) = trials.iter().find_map(after) else { continue };
            if !expected
                .tokens
                .iter()
                .any(|&other| tables.token_name(other) == tables.token_name(token))
            {
                let reduction = tables.eager_reduction(trial.state);
                let ends_phrase =
                    reduction.is_some_and(|production| tables.shape(production).length > 0);
                expected.tokens.push(token);
                expected.ends_phrase.push(ends_phrase || token == TokenId::END);
            }
        }
        expected
    }

    pub(crate) fn names(&self, tables: &Tables) -> Vec<&'static str> {
        let mut names = Vec::with_capacity(self.tokens.len());
        for &token in &self.tokens {
            names.push(tables.token_name(token));
        }
        names
    }

    /// Such as "`a`, `b` or `c`". A list that is cut starts with the tokens that end a phrase: after
    /// an operand, the one `;` or `)` says more than twenty operators.
    fn in_words(&self, tables: &Tables) -> String {
        let count = self.tokens.len();
        let cut = count > EXPECTED_IN_FULL;
        let mut shown = Vec::new();
        for first in [true, false] {
            for index in 0..count {
                if first == (!cut || self.ends_phrase[index]) {
                    shown.push(self.tokens[index]);
                }
            }
        }
        shown.truncate(if cut { EXPECTED_WHEN_CUT } else { count });
        let mut words = String::new();
        for (index, &token) in shown.iter().enumerate() {
            if index > 0 {
                words += if index + 1 == count { " or " } else { ", " };
            }
            words += &name(tables, token);
        }
        if cut {
            words += &format!(" or one of {} others", count - shown.len());
        }
        words
    }
}

/// What `trial` becomes at the end of the input, where `@end` and `@rest` may each be made once.
fn after_end(simulator: Simulator, trial: &Trial) -> Option<Trial> {
    let mut unmade = Vec::new();
    for empty in simulator.tables.lexer.empty_tokens() {
        if let EmptyToken::End(token) | EmptyToken::Rest(token) = empty {
            unmade.push(token);
        }
    }
    let mut trial = trial.clone();
    while !simulator.can_take(&trial, TokenId::END) {
        let next = unmade.iter().position(|&token| simulator.can_take(&trial, token))?;
        trial = simulator.after(&trial, unmade.remove(next))?;
    }
    simulator.after(&trial, TokenId::END)
}

/// An error, but for the value that a failed action returned.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind<()>,
    pub(super) span: Range<usize>,
    pub(super) expected: Vec<&'static str>,
    pub(super) repairs: Vec<Repair>,
    message: String,
    /// The first few repairs in words.
    assumed: String,
}

impl Report {
    fn new(kind: ErrorKind<()>, span: Range<usize>, message: String) -> Self {
        let (expected, repairs, assumed) = (Vec::new(), Vec::new(), String::new());
        Self { kind, span, expected, repairs, message, assumed }
    }

    /// `found` can follow none of `trials`.
    pub(crate) fn syntax(
        simulator: Simulator,
        trials: &[Trial],
        found: Lexeme,
        text: Text,
    ) -> Self {
        let tables = simulator.tables;
        let mut what = describe(tables, found, text);
        let indentation =
            |message: &str| Self::new(ErrorKind::Indentation, found.span(), message.into());
        let kind = match found.form {
            Form::Unaligned => return indentation("this indentation matches no outer level"),
            Form::MixedTabs => {
                return indentation(
                    "this indentation mixes tabs and spaces, so it depends on the width of a tab",
                );
            }
            _ if is_end(found, text) => {
                what = name(tables, TokenId::END);
                ErrorKind::UnexpectedEnd
            }
            _ if found.token == tables.invalid_token() => {
                if text.len() > 0 {
                    what.insert_str(0, "invalid token ");
                }
                ErrorKind::InvalidToken
            }
            _ => ErrorKind::UnexpectedToken,
        };
        let expected = Expected::new(simulator, trials);
        let message = if expected.tokens.is_empty() {
            format!("found {what}, but nothing can come here")
        } else {
            format!("expected {}, found {what}", expected.in_words(tables))
        };
        Self { expected: expected.names(tables), ..Self::new(kind, found.span(), message) }
    }

    /// Adds that the lexer would have read `token` in another mode than `mode`.
    pub(crate) fn missing_from_mode(&mut self, tables: &Tables, token: TokenId, mode: &str) {
        self.message +=
            &format!("; the lexer is in the mode `{mode}`, which has no {}", name(tables, token));
    }

    /// The guard of `production` does not hold for `span`.
    pub(crate) fn refused(
        tables: &Tables,
        production: ProductionId,
        span: Range<usize>,
        text: Text,
    ) -> Self {
        let guarded = tables.attachments.guarded.iter().find(|guarded| guarded.0 == production);
        let rule = glyph::escape(guarded.map_or("", |guarded| guarded.1));
        let article = if rule.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        let message = match source_text(text, span.clone()) {
            phrase if phrase.is_empty() => format!("this is not {article} `{rule}`"),
            phrase => format!("{} is not {article} `{rule}`", quote(&phrase)),
        };
        Self::new(ErrorKind::Refused, span, message)
    }

    pub(crate) fn too_ambiguous(span: Range<usize>) -> Self {
        Self::new(
            ErrorKind::TooAmbiguous,
            span,
            "too ambiguous: this can be read in too many ways".into(),
        )
    }

    pub(crate) fn too_deep(span: Range<usize>, limit: usize) -> Self {
        let message =
            format!("nested too deeply: the parser's stack is limited to {limit} symbols");
        Self::new(ErrorKind::TooDeep, span, message)
    }

    /// `found` was fed to a parser object that an earlier error has ended.
    pub(crate) fn after_failure(found: Lexeme) -> Self {
        let kind = match found.token {
            TokenId::END => ErrorKind::UnexpectedEnd,
            _ => ErrorKind::UnexpectedToken,
        };
        Self::new(kind, found.span(), "an earlier error has ended this parse".into())
    }

    pub(crate) fn action(span: Range<usize>) -> Self {
        Self::new(ErrorKind::Action(()), span, String::new())
    }

    pub(crate) fn inserted(&mut self, tables: &Tables, token: TokenId, at: usize) {
        let repair = Repair::Insert { token: tables.token_name(token), at };
        self.assume(repair, "inserted ", &name(tables, token));
    }

    pub(crate) fn deleted(&mut self, tables: &Tables, lexeme: Lexeme, text: Text) {
        let repair = Repair::Delete { span: lexeme.span() };
        self.assume(repair, "deleted ", &describe(tables, lexeme, text));
    }

    /// `span` was given up, and the parse goes on at `next`.
    pub(crate) fn skipped(
        &mut self,
        tables: &Tables,
        span: Range<usize>,
        next: Lexeme,
        text: Text,
    ) {
        self.assume(Repair::Skip { span }, "resumed at ", &describe(tables, next, text));
    }

    fn assume(&mut self, repair: Repair, verb: &str, object: &str) {
        if self.repairs.len() < REPAIRS_IN_WORDS {
            self.assumed += if self.repairs.is_empty() { "" } else { ", " };
            self.assumed += verb;
            self.assumed += object;
        }
        self.repairs.push(repair);
    }

    pub(super) fn debug(&self, kind: &dyn fmt::Debug, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", kind).field("span", &self.span);
        if !self.message.is_empty() {
            fields.field("message", &format!("{self}"));
        }
        fields.finish()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        match self.repairs.len() {
            0 => Ok(()),
            1..=REPAIRS_IN_WORDS => write!(f, " ({})", self.assumed),
            count => write!(f, " ({} and {} more)", self.assumed, count - REPAIRS_IN_WORDS),
        }
    }
}

/// What a message calls a token.
fn name(tables: &Tables, token: TokenId) -> String {
    let name = tables.token_name(token);
    if tables.is(token, TokenFlags::QUOTED) { quote(name) } else { glyph::escape(name) }
}

/// What a message calls a token in the input: its text, unless there is nothing to see in that.
fn describe(tables: &Tables, lexeme: Lexeme, text: Text) -> String {
    let text = source_text(text, lexeme.span());
    match (lexeme.token == tables.invalid_token(), text.trim().is_empty()) {
        (true, _) if text.is_empty() => "an invalid token".into(),
        (false, true) => name(tables, lexeme.token),
        _ => quote(&text),
    }
}

/// Whether a token is the end of the input, or one that layout makes there.
fn is_end(lexeme: Lexeme, text: Text) -> bool {
    lexeme.token == TokenId::END || lexeme.form == Form::Layout && lexeme.start == text.len()
}

/// As much of a stretch of the input as a message may need. Bytes that are not UTF-8 are escaped.
fn source_text(text: Text, span: Range<usize>) -> String {
    let bytes = text.bytes.get(span).unwrap_or_default();
    let mut string = String::new();
    for chunk in bytes[..bytes.len().min(4 * (QUOTED_CHARACTERS + 2))].utf8_chunks() {
        string += chunk.valid();
        string.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    string
}

fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("`{}…`", glyph::escape(&text[..end])),
        None => format!("`{}`", glyph::escape(text)),
    }
}
