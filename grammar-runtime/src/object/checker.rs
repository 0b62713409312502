//! Checks a growing text on the tables alone.

use super::Status;
use crate::driver::{Driver, Effects, NoValues, Place, TextLexer};
use crate::error::{Error, Report};
use crate::lexer::{Open, Piece};
use crate::tables::{END, SKIP, Tables};
use alloc::{boxed::Box, vec};

/// A parse that has got as far as no later text can change.
#[derive(Clone)]
pub(super) struct Checker {
    pub(super) driver: Driver,
    lexer: TextLexer,
    place: Place,
    error: Option<Box<Report>>,
    /// The length of the text at which `advance` looks again. Waiting until an unfinished token has
    /// doubled keeps the work linear, however small the pieces.
    retry_at: usize,
}

impl Checker {
    pub(super) fn new(tables: &'static Tables, entry: usize) -> Self {
        let (driver, lexer) = (Driver::new(tables, entry), TextLexer::new(tables));
        Self { driver, lexer, place: Place::default(), error: None, retry_at: 0 }
    }

    /// `text` starts with the text of the last call.
    pub(super) fn advance(&mut self, text: &str) {
        if text.len() < self.retry_at {
            return;
        }
        self.lexer.text_has_grown();
        while self.error.is_none() && self.place.position < text.len() {
            let (piece, after) = self.next(text);
            if piece.open.is_some() {
                break;
            }
            self.take(text, &piece, after);
        }
        self.retry_at = text.len().saturating_add(text.len() - self.place.position);
    }

    /// Goes on as if `text` ended here, up to the end or the token that cannot be taken.
    pub(super) fn conclude(&mut self, text: &str) -> Status {
        self.lexer.text_has_grown();
        let (invalid, mut may_change) = (self.driver.tables.invalid_token(), false);
        loop {
            if let Some(report) = self.error.take() {
                let error = Error::new(*report, &mut None);
                return if may_change { Status::Incomplete } else { Status::Wrong(error) };
            }
            if self.place.position == text.len() {
                let complete = self.driver.can_take(END);
                return if complete { Status::Complete } else { Status::Incomplete };
            }
            let (piece, after) = self.next(text);
            self.take(text, &piece, after);
            let refused = self.error.is_some() && piece.lexeme.token != invalid;
            may_change |= match piece.open {
                Some(Open::State(state)) if refused => self.may_become_right(state),
                open => open.is_some(),
            };
        }
    }

    fn next(&mut self, text: &str) -> (Piece, Place) {
        self.lexer.piece(text, self.place, &|token| self.driver.can_take(token))
    }

    fn take(&mut self, text: &str, piece: &Piece, after: Place) {
        if piece.is_skipped() {
            self.place = after;
        } else if self.driver.can_take(piece.lexeme.token) {
            let effects = &mut Effects { values: &mut NoValues, tracer: &mut None };
            self.error = self.driver.take(piece.lexeme, effects).err();
            self.place = after;
        } else {
            self.error =
                Some(Box::new(Report::syntax(self.driver.simulator(), piece.lexeme, text)));
        }
    }

    /// Whether the match that has led to `state` may grow into one that can come next.
    fn may_become_right(&self, state: usize) -> bool {
        let lexer = &self.driver.tables.lexer;
        let (mut pending, mut seen) = (vec![state], vec![false; lexer.state_count]);
        while let Some(from) = pending.pop() {
            for byte in 0..=u8::MAX {
                let Some(state) = lexer.extend(from, byte) else { continue };
                if core::mem::replace(&mut seen[state], true) {
                    continue;
                }
                let mut tokens = lexer.accepted(state).map(|pattern| pattern.token);
                if tokens.any(|token| token == SKIP || self.driver.can_take(token)) {
                    return true;
                }
                pending.push(state);
            }
        }
        false
    }
}
