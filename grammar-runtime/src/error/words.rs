//! How a message speaks of tokens and of the input.

use super::glyph;
use crate::format::{Form, Lexeme, Tables, Text, TokenFlags, TokenId};
use alloc::{format, string::String};
use core::ops::Range;

/// The most characters of the input that a message quotes.
const QUOTED_CHARACTERS: usize = 30;

/// What comes before the item at `index` in a list of `count`.
pub(crate) fn joint(index: usize, count: usize) -> &'static str {
    match index {
        0 => "",
        _ if index + 1 == count => " or ",
        _ => ", ",
    }
}

/// A stretch of the input, in quotes.
pub(crate) fn cite(text: Text, span: Range<usize>) -> String {
    quote(&source_text(text, span))
}

/// What a message calls a token.
pub(crate) fn name(tables: &Tables, token: TokenId) -> String {
    let name = tables.token_name(token);
    let layout =
        tables.lexer.layout.filter(|_| !name.contains(|next: char| next.is_ascii_lowercase()));
    match layout {
        _ if tables.is(token, TokenFlags::QUOTED) => quote(name),
        Some(layout) if token == layout.newline => "end of line".into(),
        Some(layout) if Some(token) == layout.indent => "an indented line".into(),
        Some(layout) if Some(token) == layout.dedent => "end of block".into(),
        _ => glyph::escape(name),
    }
}

/// What a message calls a token in the input: its text, unless there is nothing to see in that.
pub(crate) fn describe(tables: &Tables, lexeme: Lexeme, text: Text) -> String {
    let text = source_text(text, lexeme.span());
    match (lexeme.token == tables.invalid_token(), text.trim().is_empty()) {
        (true, _) if text.is_empty() => "an invalid token".into(),
        (false, true) => name(tables, lexeme.token),
        _ => quote(&text),
    }
}

/// Whether a token is the end of the input, or one that layout makes there.
pub(crate) fn is_end(lexeme: Lexeme, text: Text) -> bool {
    lexeme.token == TokenId::END || lexeme.form == Form::Layout && lexeme.start == text.len()
}

/// As much of a stretch of the input as a message may need. Bytes that are not UTF-8 are escaped.
pub(crate) fn source_text(text: Text, span: Range<usize>) -> String {
    let bytes = text.bytes.get(span).unwrap_or_default();
    let mut string = String::new();
    for chunk in bytes[..bytes.len().min(4 * (QUOTED_CHARACTERS + 2))].utf8_chunks() {
        string += chunk.valid();
        string.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    string
}

pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("`{}…`", glyph::escape(&text[..end])),
        None => format!("`{}`", glyph::escape(text)),
    }
}
