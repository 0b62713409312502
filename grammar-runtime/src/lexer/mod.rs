//! Text to tokens: a branch-free loop for plain tokens, and a scanner for all the rest.

mod batch;
mod dead_ends;
mod scanner;
mod stream;

pub(crate) use batch::Batch;
pub(crate) use scanner::{Open, Piece, Scanner};

/// Whether the parser can take a token next. Only soft tokens are asked about.
pub(crate) type Viable<'a> = &'a dyn Fn(usize) -> bool;
