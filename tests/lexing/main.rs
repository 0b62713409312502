//! Lexing in context, through the macro: anchors, guards, empty tokens, layout, modes and bytes.

#[macro_use]
mod ways_in;

mod bytes;
mod coded;
mod cpython;
mod empty;
mod growth;
mod guards;
mod layout;
mod modes;
mod objects;
mod patterns;
mod skips;
