//! From a file to its grammars, through the macro's own front end.
//!
//! ```text
//! path -source-> File -rust or imported-> Blocks -choose-> Block -file, lowered-> Subject
//! ```

mod block;
mod choose;
mod conflicts;
mod ebnf;
mod file;
mod imported;
mod lowered;
mod original;
pub(crate) mod rust;
pub(crate) mod source;
mod yacc_notation;

pub(crate) use block::Block;
pub(crate) use conflicts::Conflicts;
pub(crate) use file::File;
pub(crate) use imported::{Request, import};
