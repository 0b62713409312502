//! Gives conditions the form in which a lexer judges them: a [`Lookahead`], and states for it to run.
//! Those two are a *test*.
//!
//! A run can only say yes by reaching a state that accepts. So a condition that holds at the end of
//! the input is tested by running its opposite: `$` becomes "no character but `\r` or `\n` follows".

use std::collections::HashMap;

use super::chars::{CharDfa, CharState, Edge, Match};
use super::conditions::{Condition, Conditions};
use super::limits::{Budget, MAX_STATES};
use super::{Accept, LexerStateId, Lookahead, PatternId};

/// Adds the states that the tests need, and gives the accepts of every state.
pub(super) fn add_tests(
    dfa: &mut CharDfa,
    conditions: &mut Conditions,
    class_count: usize,
    budget: &mut Budget,
) -> Option<Vec<Vec<Accept>>> {
    let mut builder = Builder { dfa, conditions, class_count, budget, states: HashMap::new() };
    let mut accepts = Vec::new();
    // The new states may have tests of their own.
    while let Some(state) = builder.dfa.states.get(accepts.len()) {
        let matches = state.matches.clone().into_iter();
        accepts.push(matches.map(|found| builder.accept(found)).collect::<Option<_>>()?);
    }
    Some(accepts)
}

struct Builder<'a> {
    dfa: &'a mut CharDfa,
    conditions: &'a mut Conditions,
    class_count: usize,
    budget: &'a mut Budget,
    states: HashMap<Condition, u32>,
}

impl Builder<'_> {
    fn accept(&mut self, Match { pattern, condition }: Match) -> Option<Accept> {
        if condition == Condition::ALWAYS {
            return Some(Accept { pattern, lookahead: None });
        }
        let negated = self.conditions.holds_at_end(condition);
        let sought = match negated {
            true => self.conditions.unless(Condition::ALWAYS, condition, self.budget)?,
            false => condition,
        };
        let start = LexerStateId(self.state_for(sought)?);
        Some(Accept { pattern, lookahead: Some(Lookahead { start, negated }) })
    }

    /// A state from which a run accepts if `condition` holds.
    fn state_for(&mut self, condition: Condition) -> Option<u32> {
        if let Some(&known) = self.states.get(&condition) {
            return Some(known);
        }
        let mut state = CharState::default();
        if self.conditions.holds_at_end(condition) {
            // Only whether the state accepts is asked, so any pattern will do.
            state.matches.push(Match { pattern: PatternId(0), condition });
        } else {
            for class in 0..self.class_count as u32 {
                let rest = self.conditions.after(condition, class);
                if rest != Condition::NEVER {
                    state.edges.push(Edge { class, target: self.state_for(rest)? });
                }
            }
        }
        let id = self.dfa.states.len() as u32;
        self.dfa.states.push(state);
        self.states.insert(condition, id);
        (self.dfa.states.len() <= MAX_STATES).then_some(id)
    }
}
