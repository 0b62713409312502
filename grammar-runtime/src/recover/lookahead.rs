//! Trials on the input that lies ahead.

use super::is_stray;
use crate::format::{Form, TokenId};
use crate::machine::{Simulator, Trial};
use crate::source::{Place, Read, Source, Viable};
use alloc::{collections::BTreeMap, vec::Vec};
use core::cell::RefCell;

/// Lexing the same text again, from another place, counts as work.
const BYTES_IN_A_STEP: usize = 16;

/// The tokens that trials have read, since many read the same.
#[derive(Default)]
pub(super) struct Peeked {
    by_place: BTreeMap<Place, Vec<Answered>>,
    /// The position after the furthest of them.
    furthest: usize,
}

/// A token, and the answers of the parser that it depends on.
struct Answered {
    read: Read,
    answers: Vec<(TokenId, bool)>,
}

impl Peeked {
    pub(super) fn forget_before(&mut self, place: Place) {
        if place.position >= self.furthest {
            self.by_place.clear();
        }
    }
}

pub(super) struct Lookahead<'a> {
    pub(super) simulator: Simulator<'a>,
    pub(super) source: &'a mut dyn Source,
    pub(super) peeked: &'a mut Peeked,
}

impl Lookahead<'_> {
    pub(super) fn steps(&self) -> u64 {
        self.simulator.memory.steps()
    }

    /// The token that the lexer would give `trial` at `place`. That is an empty one if need be.
    pub(super) fn next(&mut self, trial: &Trial, place: &Place) -> Read {
        let simulator = self.simulator;
        let viable = |token| simulator.can_take(trial, token);
        let real = self.real(place, &viable);
        if simulator.tables.lexer.has_empty_tokens() && !viable(real.lexeme.token) {
            return self.source.empty_token(place, real.lexeme, &viable).unwrap_or(real);
        }
        real
    }

    /// The real token at `place`.
    pub(super) fn real(&mut self, place: &Place, viable: Viable) -> Read {
        self.simulator.memory.spend(1);
        let holds = |known: &&Answered| {
            known.answers.iter().all(|&(token, answer)| viable(token) == answer)
        };
        if let Some(known) =
            self.peeked.by_place.get(place).and_then(|known| known.iter().find(holds))
        {
            return known.read;
        }
        let answers = RefCell::new(Vec::new());
        let read = self.source.read(place, &|token| {
            let answer = viable(token);
            let mut answers = answers.borrow_mut();
            if !answers.contains(&(token, answer)) {
                answers.push((token, answer));
            }
            answer
        });
        let again = self.peeked.furthest.min(read.after.position).saturating_sub(place.position);
        self.simulator.memory.spend(again / BYTES_IN_A_STEP);
        self.peeked.furthest = self.peeked.furthest.max(read.after.position);
        let answered = Answered { read, answers: answers.into_inner() };
        self.peeked.by_place.entry(*place).or_default().push(answered);
        read
    }

    /// Moves `trial` past a token, and tells whether that worked. If not, it is of no more use.
    pub(super) fn take(&self, trial: &mut Trial, read: &Read) -> bool {
        read.with_tokens(|tokens| self.simulator.take(trial, tokens))
    }

    pub(super) fn is_stray(&self, read: &Read) -> bool {
        is_stray(self.simulator.tables, read.lexeme.token)
    }
}

/// Whether to take this token shows that a parse goes on.
pub(super) fn is_progress(read: &Read) -> bool {
    read.lexeme.form != Form::Empty
}
