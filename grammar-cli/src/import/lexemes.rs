//! Just enough of Rust's or C's lexical syntax to find where a piece of code ends, and its words.
//!
//! `proc-macro2` would not do: it needs the end of the code first, and drops the comments.

use super::problem::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    Rust,
    C,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier, a keyword or a number.
    Word,
    Lifetime,
    /// A string or a character.
    Quoted,
    Comment,
    /// One character, or `::`, `..` or `->`.
    Punctuation,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl Lexeme<'_> {
    pub(super) fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub(super) fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// With the comments. A string or comment that is never closed runs to the end.
pub(super) fn of(text: &str, language: Language) -> impl Iterator<Item = Lexeme<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let (kind, length) = first_lexeme(rest, language)?;
        let start = text.len() - rest.len();
        let (lexeme, after) = rest.split_at(length.unwrap_or(rest.len()));
        rest = after;
        Some(Lexeme { kind, text: lexeme, span: start..start + lexeme.len() })
    })
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn word_length(rest: &str) -> usize {
    rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())
}

/// The length is `None` if the lexeme is never closed.
pub(super) fn first_lexeme(rest: &str, language: Language) -> Option<(Kind, Option<usize>)> {
    let first = rest.chars().next()?;
    let (word, after_word) = rest.split_at(word_length(rest));
    let after_hashes = after_word.trim_start_matches('#');
    Some(match (first, rest.get(..2)) {
        (_, Some("//")) => (Kind::Comment, Some(rest.find('\n').unwrap_or(rest.len()))),
        (_, Some("/*")) if language == Language::C => {
            (Kind::Comment, rest[2..].find("*/").map(|inside| inside + 4))
        }
        (_, Some("/*")) => (Kind::Comment, block_comment_length(rest)),
        (_, Some("::" | ".." | "->")) => (Kind::Punctuation, Some(2)),
        ('"', _) => (Kind::Quoted, quoted_length(rest)),
        ('\'', _) => match word_length(&rest[1..]) {
            length @ 1.. if !rest[1 + length..].starts_with('\'') => {
                (Kind::Lifetime, Some(1 + length))
            }
            _ => (Kind::Quoted, quoted_length(rest)),
        },
        _ if matches!(word, "r" | "br" | "cr") && after_hashes.starts_with('"') => {
            let closer = format!("\"{}", "#".repeat(after_word.len() - after_hashes.len()));
            let opened = word.len() + closer.len();
            (Kind::Quoted, rest[opened..].find(&closer).map(|at| opened + at + closer.len()))
        }
        (_, Some("r#")) => (Kind::Word, Some(2 + word_length(&rest[2..]))),
        _ if word.is_empty() => (Kind::Punctuation, Some(first.len_utf8())),
        _ => (Kind::Word, Some(word.len())),
    })
}

fn quoted_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn block_comment_length(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}
