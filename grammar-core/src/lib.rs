//! Grammars and automata as plain data. Nothing here knows of Rust syntax or source spans.
//!
//! This crate is a part of `grammar`, and its interface may change in any release.
//!
//! Cargo builds a macro's dependencies unoptimised, so the code has to be fast that way: bit sets,
//! flat vectors, plain loops and little hashing.

pub mod grammar;
pub mod ids;

pub use grammar::{Associativity, Grammar, Level, Precedence, Production, Rule, Symbol, Token};
pub use ids::{IdVec, ProductionId, RuleId, StateId, TokenId};
