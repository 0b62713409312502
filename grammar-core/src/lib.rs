//! Grammars and automata as plain data. Nothing here knows of Rust syntax or source spans.
//!
//! This crate is a part of `grammar`, and its interface may change in any release.
//!
//! Cargo builds a macro's dependencies unoptimised, so the code has to be fast that way: bit sets,
//! flat vectors, plain loops and little hashing.

mod digraph;
pub mod explain;
pub mod grammar;
pub mod health;
pub mod ids;
mod interner;
pub mod lexer;
mod lr;
pub mod pack;
mod sets;
mod table;
mod token_set;

pub use grammar::{
    Associativity, Entry, Grammar, Level, Precedence, Production, Rule, Symbol, Token, TryMark,
    TryRank,
};
pub use ids::{IdVec, ProductionId, RuleId, StateId, TokenId};
pub use lr::{Algorithm, Automaton, Item, ItemLookaheads, MAX_STATES, State, TooManyStates};
#[cfg(feature = "inspect")]
pub use lr::{Merged, class};
pub use sets::Sets;
pub use table::{Conflict, Decision, Fork, Move, Outcome, Readings, Row, Table};
pub use token_set::{TokenSet, Tokens};
