//! The built-in lexer. It reads one token at a time, when the parser needs one.
//!
//! ```text
//! quick    the coded automaton, and what can be decided where it stops: for the machine's loop
//!   lanes      sixteen bytes at once
//! lexer    all of the rules, from any place: for everything else
//!   scanner    the best match at a position
//!     trails     keeps that linear in time
//!   layout     NEWLINE, INDENT and DEDENT
//!   empty      empty tokens
//! ```

mod coded;
mod empty;
mod lanes;
mod layout;
mod lexer;
mod quick;
mod scanner;
mod stacks;
mod trails;

pub(crate) use coded::Automaton;
pub use coded::{first_byte, run_end, starts_line};
pub(super) use layout::LineState;
pub(crate) use lexer::{Next, TextLexer};
pub(crate) use quick::TextSource;
pub(crate) use scanner::Open;
pub(super) use stacks::StackId;
