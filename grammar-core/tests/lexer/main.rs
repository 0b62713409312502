//! The lexer, from patterns to the tokens that the runtime shifts.

mod automaton;
mod random;
mod rules;
mod runtime;
