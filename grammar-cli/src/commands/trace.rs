//! `cargo grammar trace`.

use std::io::Write;

use super::{args, given_text};
use crate::failure::Failure;
use crate::terminal::diagnostic::Diagnostic;
use crate::trace::{self, Method};

pub(crate) fn run(args: &args::Trace, out: &mut dyn Write) -> Result<(), Failure> {
    let method = args.algorithm.unwrap_or(Method::BottomUp(None));
    let (parser, source) =
        given_text::with_parser(&args.text, &args.selection, &args.start, method.algorithm())?;
    let subject = &parser.subject;
    let input = given_text::read(&source, &parser);
    if let Some(span) = input.guesses.scan.clone() {
        let message = "no `#[scan]` function is run here, so this ends where its pattern does";
        let message = format!("{message}\n{}", given_text::SCAN_HINT);
        Diagnostic::warning(message).at(span).emit(&source.name, &source.text);
    }
    let Err(mut stop) = trace::run(subject, parser.entry, &input, method, args.max_steps, out)?
    else {
        return Ok(());
    };
    // The steps come before the error. A closed pipe must not hide that.
    _ = out.flush();
    if subject.lexer.is_none() && stop.at.is_some_and(|at| input.token(at).is_none()) {
        stop.message = format!("{}\n{}", stop.message, given_text::NAMES_HINT);
    }
    let span = stop.at.map(|at| input.span(at));
    Diagnostic { span, ..given_text::refusal(stop.message, &input) }
        .emit(&source.name, &source.text);
    Err(Failure::Reported)
}
