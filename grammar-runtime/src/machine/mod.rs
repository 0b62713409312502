//! The parser behind `parse_NAME`: it stops at the first error, and pays nothing for errors before.

mod actions;
mod frames;
mod run;
mod stacks;
mod text;
mod tokens;

pub use actions::{Actions, DefaultError, Failure, SameType, Shape, broken_invariant};
pub(crate) use frames::Frame;
pub use frames::Frames;
pub use stacks::{Lists, Stack};
pub use text::parse_text;
pub use tokens::{IntoToken, parse_tokens};
