//! The stack machine that parsers made by `grammar!` run on.
//!
//! Use it through the `grammar` crate, which re-exports what is meant for users. A file that
//! `cargo grammar expand` wrote depends on this crate alone, and finds the same types here.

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
//   inspect   the way in for `cargo grammar`
//   tree      syntax trees; `tree_NAME`

#![no_std]

extern crate alloc;

mod ahead;
mod driver;
mod error;
mod feed;
mod inspect;
mod machine;
mod recover;
mod sink;
mod source;
mod tree;

use grammar_format as format;

pub use error::{Error, ErrorKind, Lines, Note, Recovered, Rendered, Repair};
pub use feed::{Status, TextParser, TokenParser};
pub use sink::Step;
pub use source::{At, Input, IntoToken};
pub use tree::{Event, Node, Tree};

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
    pub use crate::tree::{Op, Recipe, Recipes, tree_text};
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};

    /// What only `cargo grammar` calls.
    pub mod inspect {
        pub use crate::inspect::{Event, Fault, matches, text, tokens};
    }

    /// Whether this is the runtime that a file was expanded for. Files of every release call it,
    /// so its path and its signature must never change.
    pub const fn is_release(version: &str, format_revision: u32) -> bool {
        let wanted = version.as_bytes();
        let own = env!("CARGO_PKG_VERSION").as_bytes();
        let mut same = 0;
        while same < wanted.len() && same < own.len() && wanted[same] == own[same] {
            same += 1;
        }
        same == wanted.len() && same == own.len() && format_revision == crate::format::REVISION
    }
}
