//! The textbook LR driver, on a table that is not packed.

use grammar_core::{Grammar, Move, ProductionId, StateId, Table, TokenId};

/// Conflicts that were settled for an empty production can make a parser reduce for ever.
const MAX_REDUCTIONS_IN_A_ROW: usize = 1000;

/// What a table makes of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// The reductions in order, which determine the tree.
    Accepted(Vec<ProductionId>),
    /// The position of the token that was never shifted, or the length of the input.
    Stopped(usize),
}

/// Parses `input` from the entry with this number.
pub fn run_table(grammar: &Grammar, table: &Table, entry: usize, input: &[TokenId]) -> Run {
    let mut stack = vec![StateId(entry as u32)];
    let mut reductions = Vec::new();
    let (mut at, mut in_a_row) = (0, 0);
    loop {
        let token = input.get(at).copied().unwrap_or(TokenId::END);
        match table.rows[stack[stack.len() - 1]].move_on(token) {
            Some(Move::Shift(state)) => {
                stack.push(state);
                (at, in_a_row) = (at + 1, 0);
            }
            Some(Move::Reduce(id)) if in_a_row < MAX_REDUCTIONS_IN_A_ROW => {
                let production = &grammar.productions[id];
                stack.truncate(stack.len() - production.symbols.len());
                let below = &table.rows[stack[stack.len() - 1]];
                stack.push(below.goto(production.rule).expect("a goto follows every reduction"));
                reductions.push(id);
                in_a_row += 1;
            }
            Some(Move::Accept) => return Run::Accepted(reductions),
            Some(Move::Reduce(_) | Move::Error) | None => return Run::Stopped(at),
        }
    }
}
