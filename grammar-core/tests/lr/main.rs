//! The automata and tables, checked against textbooks, Bison and simple parsers.

mod bison;
mod explain;
mod explain_random;
mod forks;
mod forks_random;
mod health;
mod random;
mod textbook;

use grammar_core::{Algorithm, Automaton, Grammar, Table};

fn table(grammar: &Grammar, algorithm: Algorithm) -> Table {
    Table::new(grammar, &Automaton::build(grammar, algorithm).unwrap())
}

/// States, shift/reduce conflicts and reduce/reduce conflicts.
type Counts = (usize, usize, usize);

fn counts(grammar: &Grammar, algorithm: Algorithm) -> Counts {
    let table = table(grammar, algorithm);
    (table.state_count(), table.shift_reduce(), table.reduce_reduce())
}
