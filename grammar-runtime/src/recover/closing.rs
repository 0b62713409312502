//! Finishes a text that was cut off, one open phrase at a time.
//!
//! Repair cannot do it: its search grows exponentially with the number of brackets to close.

use crate::format::TokenId;
use crate::machine::{Simulator, Trial};
use alloc::{vec, vec::Vec};

/// The steps that the search for one phrase's end may take.
const STEPS_FOR_A_PHRASE: u64 = 5_000;
/// The steps that searches which find nothing may take together.
const STEPS_WASTED: u64 = 500_000;

pub(super) struct Closings {
    insertable: Vec<TokenId>,
    wasted: u64,
}

/// Where some insertions lead.
struct Reached {
    trial: Trial,
    /// The last of them, and the index of where it was made.
    token: TokenId,
    from: usize,
}

impl Closings {
    pub(super) fn new(insertable: Vec<TokenId>) -> Self {
        Self { insertable, wasted: 0 }
    }

    /// The fewest tokens after which the input can end, or the stack is lower than it is now.
    pub(super) fn next(&mut self, simulator: Simulator) -> Option<Vec<TokenId>> {
        if self.wasted >= STEPS_WASTED {
            return None;
        }
        let first_step = simulator.memory.steps();
        // Breadth first.
        let mut reached = vec![Reached { trial: simulator.start(), token: TokenId::END, from: 0 }];
        // A state is tried once. That misses an ending with the same long phrase in it twice, but
        // leaves the steps for the usual ones.
        let mut seen = vec![false; simulator.tables.state_count()];
        let mut from = 0;
        while from < reached.len() && simulator.memory.steps() - first_step < STEPS_FOR_A_PHRASE {
            for &token in &self.insertable {
                let Some(mut trial) = simulator.after(&reached[from].trial, token) else {
                    continue;
                };
                simulator.settle(&mut trial);
                if trial.readings.is_empty() && trial.depth() < simulator.real.top.depth
                    || simulator.can_take(&trial, TokenId::END)
                {
                    let mut path = vec![token];
                    while from != 0 {
                        path.insert(0, reached[from].token);
                        from = reached[from].from;
                    }
                    return Some(path);
                }
                if !core::mem::replace(&mut seen[trial.state.index()], true) {
                    reached.push(Reached { trial, token, from });
                }
            }
            from += 1;
        }
        self.wasted += simulator.memory.steps() - first_step;
        None
    }
}
