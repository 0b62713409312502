//! The text that the user gives a subcommand to parse.

use super::args::{Selection, Text};
use crate::Failure;
use crate::input::Input;
use crate::load::source::{Source, is_standard_input};
use crate::subject::Subject;

/// Added to a message about a word that is no token, in a grammar with no lexer.
pub(super) const NAMES_HINT: &str =
    "This grammar has no lexer, so the input is token names between spaces.";

/// From the command line, a file or standard input.
pub(super) fn read(text: &Text, grammar: &Selection) -> Result<Source, Failure> {
    match &text.input_file {
        Some(path) if is_standard_input(path) && is_standard_input(&grammar.file) => {
            Err("the grammar and the input cannot both come from standard input".to_owned())
        }
        Some(path) => Source::read_exactly(path),
        None => {
            let word = text.input.as_deref().unwrap_or_default();
            Ok(Source::verbatim("input".to_owned(), word.as_encoded_bytes()))
        }
    }
    .map_err(Failure::Call)
}

/// Its tokens, with a warning if one rests on a guess at the encoding.
pub(super) fn tokens<'a>(source: &'a Source, subject: &Subject, entry: usize) -> Input<'a> {
    let input = Input::read(subject, entry, &source.text);
    let spans = input.lexemes.iter().chain(&input.beyond).map(|lexeme| lexeme.span.clone());
    if let Some(warning) = source.encoding_warning(spans) {
        warning.emit(&source.name, &source.text);
    }
    input
}
