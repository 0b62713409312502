//! Asks what the parser would do, on the tables alone.
//!
//! Merged states and default reductions make a state's own row say too much. Trying the reductions
//! on a copy gives the exact answer (lookahead correction; Denny and Malloy, 2010).

use crate::machine::{Frame, Shape};
use crate::tables::{Move, Tables};
use alloc::vec::Vec;

/// Whether `token` would be shifted, or for the end accepted, after any reductions.
pub(crate) fn can_take(tables: &Tables, stack: &[Frame], token: usize) -> bool {
    // The stack is `stack[..kept]`, then `pushed`, then `state`. Only empty productions allocate.
    let mut kept = stack.len() - 1;
    let mut pushed: Vec<usize> = Vec::new();
    let mut state = stack[kept].state;
    loop {
        let Shape(length, rule) = match tables.move_on(state, token) {
            Move::Reduce(production) => tables.shape(production),
            other => return !matches!(other, Move::Error),
        };
        if length == 0 {
            // A state has come twice with nothing shifted: settled conflicts have made a loop.
            if pushed.len() > tables.state_count {
                return false;
            }
            pushed.push(state);
        } else {
            let from_pushed = pushed.len().min(length - 1);
            pushed.truncate(pushed.len() - from_pushed);
            kept -= length - 1 - from_pushed;
        }
        state = tables.goto(pushed.last().copied().unwrap_or_else(|| stack[kept - 1].state), rule);
    }
}

/// Exactly the tokens that can come next.
pub(crate) fn expected(tables: &Tables, stack: &[Frame]) -> Vec<usize> {
    tables.input_tokens().filter(|&token| can_take(tables, stack, token)).collect()
}
