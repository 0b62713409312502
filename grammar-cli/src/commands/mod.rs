//! The subcommands: each reads its arguments, has the work done elsewhere, and words the result.

pub(crate) mod args;
pub(crate) mod check;
pub(crate) mod correct;
pub(crate) mod descent;
pub(crate) mod expand;
pub(crate) mod generate;
mod given_text;
pub(crate) mod import;
pub(crate) mod report;
mod select;
pub(crate) mod trace;
