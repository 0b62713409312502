//! The lexer, from patterns to the tokens that the runtime shifts.

mod automaton;
mod bytes;
mod coded;
mod context;
mod lazy;
mod names;
mod overruns;
mod random;
mod rules;
mod runtime;
