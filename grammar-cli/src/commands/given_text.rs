//! The text that the user gives a subcommand to parse.

use std::path::Path;

use grammar_core::Algorithm;

use super::args::{Selection, Start, Text};
use super::select;
use crate::failure::Failure;
use crate::load::source::{Source, is_standard_input};
use crate::parser::{self, Input, Parser};
use crate::terminal::diagnostic::Diagnostic;

/// Added to a message about a word that is no token, in a grammar with no lexer.
pub(super) const NAMES_HINT: &str =
    "This grammar has no lexer, so the input is token names between spaces.";

/// Added to a message about a `#[scan]` token.
pub(super) const SCAN_HINT: &str =
    "Give a regular expression for all of it, such as `--scan '(?s)/\\*.*?\\*/'`.";

/// The message for an input that is refused, with the doubt that a guess at a guard casts on it.
pub(super) fn refusal(message: String, input: &Input<'_>) -> Diagnostic {
    let doubt =
        "The input may still be valid: a token's guard that is false would change its tokens.";
    Diagnostic::error(if input.guesses.guard.is_some() {
        format!("{message}\n{doubt}")
    } else {
        message
    })
}

/// The parser, and its text from the command line, a file or standard input.
pub(super) fn with_parser(
    text: &Text,
    selection: &Selection,
    start: &Start,
    algorithm: Option<Algorithm>,
) -> Result<(Parser, Source), Failure> {
    if text.input_file.as_deref().is_some_and(is_standard_input)
        && is_standard_input(&selection.file)
    {
        let message = "the grammar and the input cannot both come from standard input";
        return Err(Failure::Call(message.to_owned()));
    }
    let parser = select::parser(selection, start, algorithm)?;
    parser::end_scans_by(&text.scan);
    if text.input.as_deref().map(Path::new).is_some_and(looks_like_file) {
        let message = "the input is the name of a file, and is parsed as it stands\n\
                       To parse what is in the file, put `--input-file` before its name.";
        Diagnostic::warning(message).emit_alone();
    }
    let word = text.input.as_deref().unwrap_or_default().as_encoded_bytes();
    let source = match (&text.input_file, parser.subject.reads_bytes()) {
        (Some(path), true) => Source::read_as_bytes(path).map_err(Failure::Call)?,
        (Some(path), false) => Source::read_exactly(path).map_err(Failure::Call)?,
        (None, true) => Source::of_bytes("input".to_owned(), word),
        (None, false) => Source::verbatim("input".to_owned(), word),
    };
    Ok((parser, source))
}

/// A word such as `a` is likelier to be input, even if a file has that name.
fn looks_like_file(path: &Path) -> bool {
    path.extension().is_some() && path.is_file()
}

/// Parses it, with a warning if that rests on a guess at the encoding or at a token's guard.
pub(super) fn read<'a>(source: &'a Source, parser: &Parser) -> Input<'a> {
    let input = parser.read(&source.text);
    let encoding = source.encoding_warning(input.lexemes.iter().map(|lexeme| lexeme.span.clone()));
    let guard = input.guesses.guard.clone().map(|span| {
        Diagnostic::warning("no Rust is run here, so a token's guard is taken to hold").at(span)
    });
    for warning in encoding.into_iter().chain(guard) {
        warning.emit(&source.name, &source.text);
    }
    input
}
