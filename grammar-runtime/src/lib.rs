//! The stack machine that parsers made by `grammar!` run on.
//!
//! Use it through the `grammar` crate, which re-exports what is meant for users.

#![no_std]

extern crate alloc;

mod error;
mod lexer;
mod machine;
mod simulate;
mod tables;

pub use error::{Error, ErrorKind};
pub use machine::IntoToken;

/// What only generated code calls. It changes with the macro, in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::machine::{
        Actions, DefaultError, Failure, Frames, SameType, Shape, Stack, broken_invariant,
        parse_text, parse_tokens,
    };
    pub use crate::tables::{Cells, Lexeme, LexerTables, ScanFn, Tables};
    pub use alloc::vec::Vec;
}
