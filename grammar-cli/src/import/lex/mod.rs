//! Lexers for Lex and flex, and their translation into the tokens of an imported Yacc grammar.
//!
//! ```text
//! text -file, notation-> rules -action, lines-> lines -writer, print-> Rust
//! ```

mod action;
mod automaton;
mod file;
mod lexer;
mod lines;
mod notation;
mod print;
mod regex;
mod vocabulary;
mod writer;

pub(crate) use lexer::{Lexer, read};
