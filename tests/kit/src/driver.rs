//! What a table that is not packed makes of an input.

use grammar_core::{Grammar, ProductionId, Readings, StateId, Table, TokenId};

/// Far more than any test's input takes on a table with no forks.
const MAX_MOVES: usize = 1_000_000;

/// What a table makes of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// The reductions in order, which determine the tree.
    Accepted(Vec<ProductionId>),
    /// The position of the token that was never shifted, or the length of the input.
    Stopped(usize),
}

/// Parses `input` from the entry with this number. With forks, see [`all_readings`](crate::all_readings).
pub fn run_table(grammar: &Grammar, table: &Table, entry: usize, input: &[TokenId]) -> Run {
    let Readings { accepted, furthest } =
        Readings::of(grammar, table, StateId(entry as u32), input, MAX_MOVES)
            .expect("no rule derives itself");
    accepted.into_iter().next().map_or(Run::Stopped(furthest), Run::Accepted)
}
