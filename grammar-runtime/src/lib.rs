//! The stack machine that parsers made by `grammar!` run on.
//!
//! Use it through the `grammar` crate, which re-exports what is meant for users.

// Each module uses only those above it:
//
//   format    the tables (a crate of its own, which the generator uses too)
//   machine   the stack, its one step, and the loop
//   ahead     several readings at once
//   source    where tokens come from
//   sink      who hears of each move
//   error     what went wrong, in words
//   driver    decides what the loop cannot; `parse_NAME`
//   recover   goes on after errors; `recover_NAME`
//   feed      the parser objects

#![no_std]

extern crate alloc;

mod ahead;
mod driver;
mod error;
mod feed;
mod machine;
mod recover;
mod sink;
mod source;

use grammar_format as format;

pub use error::{Error, ErrorKind, Lines, Recovered, Rendered, Repair};
pub use feed::{Status, TextParser, TokenParser};
pub use sink::Step;
pub use source::{At, Input, IntoToken};

/// What only generated code calls. It changes with the macro, in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::driver::{parse_text, parse_tokens};
    pub use crate::feed::{finish_text, finish_text_recovering, text_parser, token_parser};
    pub use crate::format::{
        Attachments, Coded, Keywords, Lexeme, ModeId, PatternId, ProductionId, RuleId, Shape, Site,
        Tables, TokenId,
    };
    pub use crate::machine::Frames;
    pub use crate::recover::{count_steps, recover_text, recover_tokens};
    pub use crate::sink::{
        Actions, Background, DefaultError, Failure, HasAdvice, HasCauses, Lists, Probe, SameType,
        Stack, broken_invariant, text_of,
    };
    pub use crate::source::{At, first_byte, run_end, starts_line};
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
}
