//! The stack machine that parsers made by `grammar!` run on.
//!
//! Use it through the `grammar` crate, which re-exports what is meant for users.

#![no_std]

extern crate alloc;

mod driver;
mod error;
mod lexer;
mod machine;
mod object;
mod recovery;
mod simulate;
mod tables;

pub use driver::Step;
pub use error::{Error, ErrorKind, Recovered, Rendered, Repair};
pub use machine::IntoToken;
pub use object::{Status, TextParser, TokenParser};

/// What only generated code calls. It changes with the macro, in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::machine::{
        Actions, DefaultError, Failure, Frames, Lists, SameType, Shape, Stack, broken_invariant,
        parse_text, parse_tokens,
    };
    pub use crate::object::{finish_text, finish_text_recovering, text_parser, token_parser};
    pub use crate::recovery::{recover_text, recover_tokens, recovery_steps};
    pub use crate::tables::{Cells, Lexeme, LexerTables, NarrowLexer, ScanFn, Tables};
    pub use alloc::vec::Vec;
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{self, Err, Ok};
}
