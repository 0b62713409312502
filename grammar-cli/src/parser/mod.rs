//! A grammar on the real runtime, with none of the user's Rust.
//!
//! All text here is a `str`. For a grammar that reads bytes, each character stands for the byte with
//! its number, so `é` is `0xE9`, and spans count in that `str`.

mod hooks;
mod input;

use std::ops::Range;

use grammar_core::lexer::PatternId;
use grammar_core::{Grammar, TokenId};
use grammar_format::{Attachments, ModeId, Tables, Text};
use grammar_runtime::__private::inspect;
use grammar_syntax::packed::Packed;

use crate::subject::Subject;
pub(crate) use hooks::end_scans_by;
pub(crate) use input::{Fault, Input, Lexeme, Step};

/// One entry of a grammar, ready to run.
pub(crate) struct Parser {
    pub(crate) subject: Subject,
    /// Its position among the grammar's entries.
    pub(crate) entry: usize,
    pub(crate) tables: &'static Tables,
}

/// The runtime's tables. They are leaked, as a run of the command loads only one grammar.
pub(crate) fn tables(packed: Packed<'_>, grammar: &Grammar, max_depth: usize) -> &'static Tables {
    let leaked = |name: &String| &*name.clone().leak();
    let token_names: Vec<_> = grammar.tokens.iter().map(|token| leaked(&token.name)).collect();
    let attachments = Attachments {
        max_depth,
        token_names: token_names.leak(),
        mode_names: packed.mode_names.iter().map(leaked).collect::<Vec<_>>().leak(),
        scans: vec![hooks::SCAN; packed.hooks.scans.len()].leak(),
        guards: vec![hooks::GUARD; packed.hooks.guards.len()].leak(),
        ..Attachments::NONE
    };
    Box::leak(Box::new(Tables::new(packed.bytes.leak(), attachments)))
}

impl Parser {
    /// Parses by the grammar's lexer, or token names if it has none.
    pub(crate) fn read<'a>(&self, text: &'a str) -> Input<'a> {
        let mut input = Input::new(text);
        let watch = |event| input.record(event, self.tables.invalid_token());
        if self.subject.lexer.is_none() {
            let tokens = self.subject.token_names.split(text);
            let outcome = inspect::tokens(self.tables, self.entry, tokens, watch);
            input.fault = outcome.err().map(Fault::from);
            return input;
        }
        let encoded = Encoded::new(&self.subject, text);
        let (outcome, guesses) =
            hooks::record(|| inspect::text(self.tables, self.entry, encoded.text(), watch));
        input.fault = outcome.err().map(Fault::from);
        input.guesses = guesses;
        input.spans_mut().for_each(|span| *span = encoded.span_in_str(span));
        input
    }

    /// Parses tokens with no lexer, so those of layout and the empty ones must be among them.
    pub(crate) fn parse(&self, tokens: impl Iterator<Item = TokenId>) -> Input<'static> {
        let mut input = Input::new("");
        let watch = |event| input.record(event, self.tables.invalid_token());
        let tokens = tokens.map(|token| (Some(token), 0..0));
        let outcome = inspect::tokens(self.tables, self.entry, tokens, watch);
        input.fault = outcome.err().map(Fault::from);
        input
    }

    /// The mode that the lexer starts in.
    pub(crate) fn first_mode(&self) -> usize {
        self.tables.lexer.entry_mode(self.entry).index()
    }

    /// A text to ask the lexer about.
    pub(crate) fn probe<'a>(&self, text: &'a str) -> Probe<'a> {
        Probe { tables: self.tables, encoded: Encoded::new(&self.subject, text) }
    }
}

pub(crate) struct Probe<'a> {
    tables: &'static Tables,
    encoded: Encoded<'a>,
}

impl Probe<'_> {
    /// The patterns that match at `start`, each with its end: best first, down to the first that
    /// cannot be refused.
    pub(crate) fn matches(&self, mode: usize, start: usize) -> Vec<(PatternId, usize)> {
        let Self { tables, encoded } = self;
        let found =
            inspect::matches(tables, ModeId(mode as u32), encoded.text(), encoded.position(start));
        found.into_iter().map(|(pattern, end)| (pattern, encoded.offset_in_str(end))).collect()
    }
}

/// A text as the runtime reads it.
enum Encoded<'a> {
    Str(&'a str),
    Bytes {
        bytes: Vec<u8>,
        /// Where in the `str` each byte's character starts, and then its length.
        offsets: Vec<usize>,
    },
}

impl<'a> Encoded<'a> {
    fn new(subject: &Subject, text: &'a str) -> Self {
        if !subject.reads_bytes() {
            return Self::Str(text);
        }
        let offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        Self::Bytes { bytes: text.chars().map(|c| c as u8).collect(), offsets }
    }

    fn text(&self) -> Text<'_> {
        match self {
            Self::Str(text) => Text::of_str(text),
            Self::Bytes { bytes, .. } => Text::of_bytes(bytes),
        }
    }

    fn position(&self, offset_in_str: usize) -> usize {
        match self {
            Self::Str(_) => offset_in_str,
            Self::Bytes { offsets, .. } => offsets.partition_point(|&it| it < offset_in_str),
        }
    }

    fn offset_in_str(&self, position: usize) -> usize {
        match self {
            Self::Str(_) => position,
            Self::Bytes { offsets, .. } => offsets[position],
        }
    }

    fn span_in_str(&self, span: &Range<usize>) -> Range<usize> {
        self.offset_in_str(span.start)..self.offset_in_str(span.end)
    }
}
