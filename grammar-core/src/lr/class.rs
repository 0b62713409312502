//! The class of a grammar: the weakest construction that has no conflict, precedence ignored.

use super::ielr;
use crate::{Algorithm, Automaton, Grammar, Symbol, TooManyStates};

/// The first of LR(0), SLR(1), LALR(1) and LR(1) that fits with precedence ignored.
pub fn class(grammar: &Grammar) -> Result<Option<Algorithm>, TooManyStates> {
    Automaton::build(grammar, Algorithm::Lalr)?.class(grammar)
}

impl Automaton {
    /// The same as [`class`], but quicker if this is the grammar's LALR automaton.
    pub fn class(&self, grammar: &Grammar) -> Result<Option<Algorithm>, TooManyStates> {
        if self.algorithm != Algorithm::Lalr {
            return class(grammar);
        }
        if self.is_deterministic() {
            let mut weaker = self.clone();
            let fits = [Algorithm::Lr0, Algorithm::Slr].into_iter().find(|&algorithm| {
                weaker.set_lookaheads(grammar, algorithm);
                weaker.is_deterministic()
            });
            return Ok(fits.or(Some(Algorithm::Lalr)));
        }
        // Merging never makes a shift/reduce conflict, so the canonical collection has it too.
        let shift_reduce = self.states.iter().any(|state| {
            state.contested().iter().any(|token| state.target(Symbol::Token(token)).is_some())
        });
        if shift_reduce {
            return Ok(None);
        }
        // With no shift in any conflict, precedence has no say in how IELR(1) splits states.
        let split = ielr::split(grammar, self.clone())?;
        Ok(split.is_deterministic().then_some(Algorithm::Lr1))
    }

    fn is_deterministic(&self) -> bool {
        self.states.iter().all(|state| state.contested().is_empty())
    }
}
