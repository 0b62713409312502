//! Random grammars, and slow, simple parsers that the tests check the real ones against.
//!
//! The oracles here ([`Earley`], [`count_parses`], [`all_parses`]) take nothing from core but the
//! `Grammar` type.

mod count;
mod driver;
mod earley;
mod forking;
mod notation;
mod packed;
mod plain;
mod program;
mod random;
mod readings;
mod textbook;

pub use count::count_parses;
pub use driver::{Run, run_table};
pub use earley::{Earley, Rejection};
pub use forking::{Decider, mark_at_random, random_forking_grammar, short_input};
pub use notation::{read_grammar, read_tokens, to_yacc};
pub use packed::{Shifted, leak_tables, packable, run_text, runtime_tables};
pub use plain::Plain;
pub use program::run_program;
pub use random::{Rng, Shape, cases, random_grammar, random_input, random_sentence};
pub use readings::{Readings, all_parses, all_readings};
pub use textbook::textbook;
