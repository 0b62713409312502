//! Finds the next token that the parser can take, which may be an empty one.

use super::Parse;
use crate::error::Report;
use crate::format::{EmptyToken, Tables, TokenId};
use crate::machine::{Simulator, Trial};
use crate::source::{Peek, Place, Read, Source};
use alloc::{boxed::Box, vec, vec::Vec};

/// A token that cannot be taken.
pub(crate) struct Rejection {
    /// Before the token.
    pub(crate) place: Place,
    pub(crate) found: Read,
    /// The stack that it could not follow, and then what each empty token made of that, in vain.
    pub(crate) trials: Vec<Trial>,
}

impl Rejection {
    pub(crate) fn report(&self, simulator: Simulator, source: &mut dyn Peek) -> Report {
        let viable = |token| self.trials.iter().any(|trial| simulator.can_take(trial, token));
        let missing = source.missing_from_mode(&self.found, &viable);
        let mut report = Report::syntax(simulator, &self.trials, self.found.lexeme, source.text());
        if let Some((token, mode)) = missing {
            report.missing_from_mode(simulator.tables, token, mode);
        }
        report
    }
}

impl Parse {
    /// The source's next real token.
    pub(crate) fn read(&self, source: &mut dyn Source) -> Read {
        let simulator = self.stack.simulator();
        source.read(&source.place(), &|token| simulator.can_take_next(token))
    }

    /// The token to take next.
    pub(crate) fn next(&self, source: &mut dyn Source) -> Result<Read, Box<Rejection>> {
        let real = self.read(source);
        let simulator = self.stack.simulator();
        or_empty(simulator, &simulator.start(), &source.place(), real, source)
    }
}

/// The `real` token at `place` if `trial` can take it, and else an empty token.
///
/// Empty tokens are only made if they lead to a real one that can be taken. So an error finds the
/// parser as it was before them, and repair may do without them.
pub(crate) fn or_empty(
    simulator: Simulator,
    trial: &Trial,
    place: &Place,
    real: Read,
    source: &mut dyn Peek,
) -> Result<Read, Box<Rejection>> {
    if simulator.can_take(trial, real.lexeme.token) {
        return Ok(real);
    }
    let mut trials = vec![trial.clone()];
    let mut trial = trial.clone();
    let first_place = *place;
    let mut place = *place;
    let mut next = real.lexeme;
    let mut first = None;
    let mut is_past_end = false;
    while let Some(empty) =
        source.empty_token(&place, next, &|token| simulator.can_take(&trial, token))
        && simulator.take(&mut trial, &[empty.lexeme.token])
    {
        let first = *first.get_or_insert(empty);
        place = empty.after;
        next = source.read(&place, &|token| simulator.can_take(&trial, token)).lexeme;
        if simulator.can_take(&trial, next.token) {
            return Ok(first);
        }
        is_past_end |= !is_declared(simulator.tables, empty.lexeme.token);
        if !is_past_end {
            trials.push(trial.clone());
        }
    }
    Err(Box::new(Rejection { place: first_place, found: real, trials }))
}

/// Whether an empty token is one that real ones can follow.
pub(crate) fn is_declared(tables: &Tables, token: TokenId) -> bool {
    tables
        .lexer
        .empty_tokens()
        .any(|empty| matches!(empty, EmptyToken::Declared(declared, _) if declared == token))
}
