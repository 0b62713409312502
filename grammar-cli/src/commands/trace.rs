//! `cargo grammar trace`.

use std::io::Write;

use super::{args, given_text, select};
use crate::Failure;
use crate::terminal::diagnostic::Diagnostic;
use crate::trace::{self, Method};

pub(crate) fn run(args: &args::Trace, out: &mut dyn Write) -> Result<(), Failure> {
    let source = given_text::read(&args.text, &args.selection)?;
    let method = args.algorithm.unwrap_or(Method::BottomUp(None));
    let (subject, entry) = select::with_entry(&args.selection, &args.start, method.algorithm())?;
    let input = given_text::tokens(&source, &subject, entry);
    if let Some(span) = input.unscanned.clone() {
        let message = "no `#[scan]` function is run here, so this ends where its pattern does";
        Diagnostic::warning(message).at(span).emit(&source.name, &source.text);
    }
    let Err(mut stop) = trace::run(&subject, entry, &input, method, args.max_steps, out)? else {
        return Ok(());
    };
    // The steps come before the error. A closed pipe must not hide that.
    _ = out.flush();
    if subject.lexer.is_none() && stop.at.is_some_and(|at| input.token(at).is_none()) {
        stop.message = format!("{}\n{}", stop.message, given_text::NAMES_HINT);
    }
    let span = stop.at.map(|at| input.span(at));
    Diagnostic { span, ..Diagnostic::error(stop.message) }.emit(&source.name, &source.text);
    Err(Failure::Reported)
}
