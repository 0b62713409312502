//! Questions about a piece of Rust that its tokens can answer.

use crate::import::lexemes::{self, Language, first_lexeme};
pub(super) use crate::import::lexemes::{Kind, Lexeme};

/// With the comments.
pub(super) fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    lexemes::of(text, Language::Rust)
}

/// Without the comments.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    lexemes(text).filter(|lexeme| lexeme.kind != Kind::Comment)
}

/// Whether a name or a lifetime is one of the text's tokens.
pub(super) fn mentions(text: &str, name: &str) -> bool {
    tokens(text).any(|token| token.text == name)
}

/// Whether code may read a variable: as a token that is no field or part of a path, or in a format
/// string.
pub(super) fn may_read(code: &str, name: &str) -> bool {
    is_formatted(code, name) || variables(code).iter().any(|variable| variable.text == name)
}

pub(super) fn is_formatted(code: &str, name: &str) -> bool {
    let forms = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
    let mut strings = tokens(code).filter(|token| token.kind == Kind::Quoted);
    strings.any(|string| forms.iter().any(|form| string.text.contains(form)))
}

/// The words that may be variables.
pub(super) fn variables(code: &str) -> Vec<Lexeme<'_>> {
    let all: Vec<_> = tokens(code).collect();
    let text = |index: usize| all.get(index).map_or("", |token| token.text);
    let is_variable = |&index: &usize| {
        all[index].kind == Kind::Word
            && !matches!(text(index.wrapping_sub(1)), "." | "::")
            && text(index + 1) != "::"
    };
    (0..all.len()).filter(is_variable).map(|index| all[index].clone()).collect()
}

/// The text, with each token for which `replacement` has one replaced.
pub(super) fn replaced(
    text: &str,
    mut replacement: impl FnMut(&Lexeme<'_>) -> Option<String>,
) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for token in tokens(text) {
        if let Some(new) = replacement(&token) {
            result += &text[copied..token.span.start];
            result += &new;
            copied = token.span.end;
        }
    }
    result + &text[copied..]
}

/// Without comments or line breaks, as a type or a pattern is written.
pub(super) fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    let mut end = None;
    for token in tokens(text) {
        if end.is_some_and(|end| end < token.span.start) {
            line.push(' ');
        }
        line += token.text;
        end = Some(token.span.end);
    }
    line
}

/// As in LALRPOP, code ends before a `,`, a `;` or a closing bracket that it has not opened.
/// Comments after its last token are no part of it.
pub(super) fn code_length(rest: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut length = 0;
    for token in tokens(rest) {
        if depth == 0 && (token.closes() || matches!(token.text, "," | ";")) {
            return Some(length);
        }
        depth = depth + usize::from(token.opens()) - usize::from(token.closes());
        length = token.span.end;
    }
    None
}

/// The length of the block comment, raw string or other lexeme that `rest` starts with.
pub(super) fn lexeme_length(rest: &str) -> Option<usize> {
    first_lexeme(rest, Language::Rust)?.1
}
