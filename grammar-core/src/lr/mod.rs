//! LR automata, and the algorithms that build them.
//!
//! | Algorithm | States from | Lookaheads from |
//! |---|---|---|
//! | LR(0), SLR(1) | `lr0` | `slr` |
//! | LALR(1) | `lr0` | `lalr` |
//! | IELR(1) | `ielr`, which splits those of LALR(1) | `lalr` |
//! | LR(1) | `canonical` | `canonical` |

mod algorithm;
mod automaton;
mod canonical;
#[cfg(feature = "inspect")]
mod class;
mod ielr;
mod items;
mod lalr;
mod limit;
mod lookaheads;
mod lr0;
#[cfg(feature = "inspect")]
mod merge;
mod slr;

pub use algorithm::Algorithm;
pub use automaton::{Automaton, Item, State};
pub use limit::{MAX_STATES, TooManyStates};
pub use lookaheads::ItemLookaheads;
#[cfg(feature = "inspect")]
pub use {class::class, merge::Merged};

use crate::Grammar;

impl Automaton {
    /// Builds the automaton. Conflicts are no failure: [`Table`](crate::Table) finds them.
    pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooManyStates> {
        if algorithm == Algorithm::Lr1 {
            return canonical::build(grammar);
        }
        let mut automaton = lr0::build(grammar)?;
        automaton.set_lookaheads(grammar, algorithm);
        if algorithm == Algorithm::Ielr {
            return ielr::split(grammar, automaton);
        }
        Ok(automaton)
    }

    /// Gives every reduction the lookaheads that `algorithm` computes over these states.
    fn set_lookaheads(&mut self, grammar: &Grammar, algorithm: Algorithm) {
        self.algorithm = algorithm;
        if algorithm >= Algorithm::Lalr {
            return lalr::set_lookaheads(grammar, self);
        }
        let by_rule = slr::rule_lookaheads(grammar, algorithm);
        for state in self.states.iter_mut() {
            for (production, lookaheads) in &mut state.reductions {
                *lookaheads = by_rule[grammar.productions[*production].rule].clone();
            }
        }
    }
}
