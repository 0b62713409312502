//! Grammars and automata as plain data. Nothing here knows of Rust syntax or source spans.
//!
//! This crate is a part of `grammar`, and its interface may change in any release.
//!
//! ```text
//! Grammar -lr-> Automaton -table-> Table -explain-> the causes of conflicts, and their fixes
//!                                    |
//! Pattern -lexer-> Dfa --------------+-pack-> what a generated parser runs on
//! ```
//!
//! Cargo builds a macro's dependencies unoptimised, so the code has to be fast that way: bit sets,
//! flat vectors, plain loops and little hashing. That is why inner loops count with `while`, index a
//! slice and not a `Vec`, and compare the numbers inside ids: each saves a call.

mod bit_matrix;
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
