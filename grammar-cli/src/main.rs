//! `cargo grammar`: see inside a grammar, or bring one over from another generator.
//!
//! ```text
//! Rust file ------------+                    +-> check, report, descent, expand
//!                       +- load -> Subject --+
//! other file - import --+                    +-> Parser -> generate, trace, correct
//! ```
//!
//! `commands` has the arguments and the wording of each subcommand, and the module of the same name
//! does its work. They share `parser` (the grammar on the real runtime), `spelling` (tokens to text)
//! and `terminal`.

mod commands;
mod correct;
mod descent;
mod expand;
mod failure;
mod generate;
mod import;
mod load;
mod parser;
mod report;
mod spelling;
mod subject;
mod terminal;
mod trace;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use commands::args::{self, Command};
use failure::Failure;
use terminal::diagnostic::Diagnostic;

/// Symbols nest as deep as the front end allows, and a main thread may have only a megabyte.
const STACK_BYTES: usize = 64 << 20;

fn main() -> ExitCode {
    let command = args::parse();
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| run(command)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            Diagnostic::error(format!("cannot start: {error}")).emit_alone();
            ExitCode::from(2)
        }
    }
}

fn run(command: Command) -> ExitCode {
    let out = &mut BufWriter::new(io::stdout().lock());
    let outcome = match command {
        Command::Check(args) => commands::check::run(&args, out),
        Command::Report(args) => commands::report::run(&args, out),
        Command::Trace(args) => commands::trace::run(&args, out),
        Command::Correct(args) => commands::correct::run(&args, out),
        Command::Generate(args) => commands::generate::run(&args, out),
        Command::Descent(args) => commands::descent::run(&args, out),
        Command::Expand(args) => commands::expand::run(&args, out),
        Command::Import(args) => commands::import::run(&args, out),
    };
    let flushed = out.flush();
    let message = match outcome.and_then(|()| Ok(flushed?)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => format!("cannot write the output: {error}"),
        Err(Failure::Call(message)) => message,
    };
    Diagnostic::error(message).emit_alone();
    ExitCode::from(2)
}
