//! Another generator's grammar, as a Rust module with a `grammar!` block.
//!
//! This is text to text, and uses nothing else of the command. `load::imported` runs the result
//! through the macro's front end, and the fuzz target `yacc` includes this folder by its path.

pub(crate) mod comment;
pub(crate) mod cup;
pub(crate) mod format;
pub(crate) mod lalrpop;
pub(crate) mod lex;
mod lexemes;
pub(crate) mod module;
pub(crate) mod naming;
pub(crate) mod problem;
pub(crate) mod yacc;
