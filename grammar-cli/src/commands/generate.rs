//! `cargo grammar generate`.

use std::io::Write;

use super::{args, select};
use crate::failure::Failure;
use crate::generate::Generator;
use crate::subject::{Subject, production_text};
use crate::terminal::diagnostic::Diagnostic;
use crate::terminal::text::{count, printable_except};

/// The most unused productions that are named.
const MAX_UNUSED_SHOWN: usize = 10;

pub(crate) fn run(args: &args::Generate, out: &mut dyn Write) -> Result<(), Failure> {
    let parser = select::parser(&args.selection, &args.start, None)?;
    let subject = &parser.subject;
    if subject.lexer.as_ref().is_some_and(|lexer| lexer.has_guards) {
        let message = "no Rust is run here, so each token's guard is taken to hold\n\
                       The real lexer may read a sentence otherwise.";
        Diagnostic::warning(message).emit_alone();
    }
    let mut generator = Generator::new(&parser, args.count, args.seed);
    let mut made = 0;
    let mut has_escapes = false;
    for sentence in generator.by_ref() {
        made += 1;
        if args.json {
            writeln!(out, "{}", serde_json::Value::from(sentence))?;
        } else {
            let line = printable_except(&subject.escaped(&sentence), &['\t']);
            has_escapes |= line != sentence;
            writeln!(out, "{line}")?;
        }
    }
    out.flush()?;
    if has_escapes {
        let message = "line breaks and control characters in sentences are shown as escapes, such \
                       as `\\n`; `--json` gives the exact text";
        Diagnostic::warning(message).emit_alone();
    }
    if made < args.count.unwrap_or(1) {
        let message = "found no sentence that the lexer and the parser accept\n\
                       Sentences cannot have `error` or a `#[scan]` token, or pass `max_depth`.";
        Diagnostic::error(message).emit_alone();
        return Err(Failure::Reported);
    }
    if made > 0 {
        warn_of_unused(subject, &generator);
    }
    Ok(())
}

fn warn_of_unused(subject: &Subject, generator: &Generator<'_>) {
    let unused = generator.unused();
    if unused.is_empty() {
        return;
    }
    let mut message = format!("no sentence uses {}", count(unused.len(), "production"));
    message += match generator.wants_more() {
        true => "; ask for more, or leave out `--count`",
        false => ", because of precedence, a conflict, a guard, the lexer or a `#[scan]` token",
    };
    for &production in unused.iter().take(MAX_UNUSED_SHOWN) {
        message += &format!("\n{}", production_text(&subject.grammar, production));
    }
    if unused.len() > MAX_UNUSED_SHOWN {
        message += &format!("\nand {} more", unused.len() - MAX_UNUSED_SHOWN);
    }
    Diagnostic::warning(message).emit_alone();
}
