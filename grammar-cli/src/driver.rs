//! The shift-reduce loop on an unpacked table, with no values.

use grammar_core::{Move, StateId, TokenId};

use crate::subject::Subject;

#[derive(Clone)]
pub(crate) struct Driver<'a> {
    subject: &'a Subject,
    /// Never empty.
    states: Vec<StateId>,
}

/// Why the parser cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Unexpected,
    /// `nonassoc` forbids the token here.
    NonAssociative,
    /// Also ends the loops of empty reductions that settled conflicts can make.
    TooDeep,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(subject: &'a Subject, entry: usize) -> Self {
        Self { subject, states: vec![StateId(entry as u32)] }
    }

    pub(crate) fn states(&self) -> &[StateId] {
        &self.states
    }

    pub(crate) fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    /// Makes one move, which is never [`Move::Error`].
    pub(crate) fn step(&mut self, token: TokenId) -> Result<Move, Refusal> {
        let Subject { grammar, table, max_depth, .. } = self.subject;
        let chosen = table.rows[self.top()].move_on(token).ok_or(Refusal::Unexpected)?;
        let next = match chosen {
            Move::Error => return Err(Refusal::NonAssociative),
            Move::Accept => return Ok(chosen),
            Move::Shift(target) => target,
            Move::Reduce(production) => {
                let production = &grammar.productions[production];
                self.states.truncate(self.states.len() - production.symbols.len());
                table.rows[self.top()].goto(production.rule).expect("a goto follows a reduction")
            }
        };
        self.states.push(next);
        if self.states.len() - 1 > *max_depth { Err(Refusal::TooDeep) } else { Ok(chosen) }
    }

    /// Moves until the token is shifted, or the input accepted.
    pub(crate) fn feed(&mut self, token: TokenId, mut on: impl FnMut(Move)) -> Result<(), Refusal> {
        // With no cycle in the grammar, a run of reductions repeats only by pushing, and a
        // stack that has grown by more than there are states will grow for ever.
        let ceiling = self.states.len() + self.subject.table.rows.len();
        loop {
            let made = self.step(token)?;
            on(made);
            if !matches!(made, Move::Reduce(_)) {
                return Ok(());
            } else if self.states.len() > ceiling {
                return Err(Refusal::TooDeep);
            }
        }
    }

    pub(crate) fn can_take(&self, token: TokenId) -> bool {
        self.clone().feed(token, |_| {}).is_ok()
    }

    /// Exactly the tokens that can come next.
    pub(crate) fn expected(&self) -> Vec<TokenId> {
        let row = &self.subject.table.rows[self.top()];
        let tokens = row.moves.iter().map(|&(token, _)| token);
        tokens.filter(|&token| token != TokenId::ERROR && self.can_take(token)).collect()
    }
}
