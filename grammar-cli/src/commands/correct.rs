//! `cargo grammar correct`.

use std::io::{self, Write};

use grammar_core::TokenId;

use super::{args, given_text};
use crate::correct::{self, Correction, Edit, Exhausted, NewToken, Obstacle};
use crate::failure::Failure;
use crate::subject::{Subject, shows_text};
use crate::terminal::diagnostic::Diagnostic;
use crate::terminal::text::{
    LineColumn, count, printable, printable_except, shortened, write_columns,
};

/// How many characters of a token's text the list of edits shows.
const MAX_TEXT_SHOWN: usize = 40;

const FIRST_ERROR: &str = "`trace` shows the first error.";

pub(crate) fn run(args: &args::Correct, out: &mut dyn Write) -> Result<(), Failure> {
    let (parser, source) = given_text::with_parser(&args.text, &args.selection, &args.start, None)?;
    let subject = &parser.subject;
    let input = given_text::read(&source, &parser);
    if let Some(span) = input.guesses.scan.clone() {
        // To guess would "correct" the inside of a valid comment or string.
        let message = "cannot tell where this ends, since no `#[scan]` function is run here";
        let message = format!("{message}\n{}", given_text::SCAN_HINT);
        Diagnostic::error(message).at(span).emit(&source.name, &source.text);
        return Err(Failure::Reported);
    }
    let invalid = input.lexemes.iter().find(|lexeme| lexeme.token == TokenId::ERROR);
    if let Some(word) = invalid.filter(|_| subject.lexer.is_none()) {
        let message = format!("this is no token, so it cannot stay\n{}", given_text::NAMES_HINT);
        Diagnostic::warning(message).at(word.span.clone()).emit(&source.name, &source.text);
    }
    let correction = correct::correct(&parser, &input).map_err(|obstacle| {
        given_text::refusal(explanation(subject, obstacle), &input).emit_alone();
        Failure::Reported
    })?;
    let write = if args.json { write_json } else { write_plain };
    Ok(write(subject, &source.text, &correction, out)?)
}

fn explanation(subject: &Subject, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::Search(Exhausted::Edits) => format!(
            "no valid input is within {} edits of this one\n\
             An edit never adds `error` or a `#[scan]` token.",
            correct::MAX_EDITS
        ),
        Obstacle::Search(Exhausted::Work { at_least }) => format!(
            "the input is too long to correct with {} or more\n\
             The search stops at its limit of {} million steps or {} million records.\n\
             Correct a shorter part, or first mend the earliest error, which `trace` shows.",
            count(at_least as usize, "edit"),
            correct::MAX_STEPS / 1_000_000,
            correct::MAX_RECORDS / 1_000_000,
        ),
        Obstacle::TooDeep(distance) => format!(
            "the nearest input, {} away, needs a stack deeper than `max_depth`, which is {}",
            count(distance, "edit"),
            subject.max_depth
        ),
        Obstacle::TooAmbiguous => "the input has too many readings to follow".to_owned(),
        Obstacle::Layout => format!(
            "the input is not valid, and a grammar with `layout` cannot be corrected exactly\n\
             An edit to a bracket or a line changes the tokens elsewhere. {FIRST_ERROR}"
        ),
        Obstacle::Rest => format!(
            "the input is not valid, and a grammar with `@rest` cannot be corrected exactly\n\
             An edit can make the rest start anywhere. {FIRST_ERROR}"
        ),
        Obstacle::EmptyTokens { at_least } => format!(
            "the input needs {} or more, and cannot be corrected exactly\n\
             The nearest tokens need an empty token where the parser makes none. {FIRST_ERROR}",
            count(at_least, "edit")
        ),
        Obstacle::NoText(distance) => format!(
            "found valid tokens {} away, but no text that the lexer reads as them\n\
             Two of them may run together with no skip to part them, or be in the wrong mode.",
            count(distance, "edit")
        ),
    }
}

fn kind(edit: &Edit) -> &'static str {
    match edit.new {
        None => "delete",
        Some(_) if edit.span.is_empty() => "insert",
        Some(_) => "replace",
    }
}

fn write_json(
    subject: &Subject,
    input: &str,
    Correction { text, edits }: &Correction,
    out: &mut dyn Write,
) -> io::Result<()> {
    let offset =
        |offset| if subject.reads_bytes() { input[..offset].chars().count() } else { offset };
    let objects = edits.iter().map(|edit| {
        let LineColumn { line, column } = LineColumn::of(input, edit.span.start);
        serde_json::json!({
            "kind": kind(edit),
            "start": offset(edit.span.start),
            "end": offset(edit.span.end),
            "line": line,
            "column": column,
            "token": edit.new.as_ref().map(|new| &subject.grammar.tokens[new.token].name),
            "text": edit.new.as_ref().map(|new| &new.text),
        })
    });
    let objects: Vec<_> = objects.collect();
    let object = serde_json::json!({ "text": text, "distance": edits.len(), "edits": objects });
    writeln!(out, "{object}")
}

fn write_plain(
    subject: &Subject,
    input: &str,
    Correction { text, edits }: &Correction,
    out: &mut dyn Write,
) -> io::Result<()> {
    let lines = text.lines().map(|line| printable_except(&subject.escaped(line), &['\t']));
    writeln!(out, "{}\n", lines.collect::<Vec<_>>().join("\n"))?;
    if edits.is_empty() {
        return writeln!(out, "0 edits: the input is valid.");
    }
    writeln!(out, "{}:", count(edits.len(), "edit"))?;
    let quoted = |text: &str| format!("`{}`", subject.escaped(&shortened(text, MAX_TEXT_SHOWN)));
    let named = |NewToken { token, text }: &NewToken| match &subject.grammar.tokens[*token].name {
        name if shows_text(name, text) => quoted(text),
        name => format!("{name} {}", quoted(text)),
    };
    let rows = edits.iter().map(|edit| {
        let LineColumn { line, column } = LineColumn::of(input, edit.span.start);
        let old = (!edit.span.is_empty()).then(|| quoted(&input[edit.span.clone()]));
        let objects: Vec<_> = old.into_iter().chain(edit.new.as_ref().map(named)).collect();
        let action = format!("{} {}", kind(edit), objects.join(" with "));
        vec![format!("{line}:{column}"), printable(&action)]
    });
    write_columns(out, "  ", &rows.collect::<Vec<_>>(), usize::MAX)
}
