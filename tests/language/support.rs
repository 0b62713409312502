//! Errors in a form that tests can compare.

use grammar::{Error, ErrorKind};
use std::fmt::Debug;

/// An error's kind, span and sorted expected tokens, as in `UnexpectedToken 3..4 [+, NUM]`.
pub fn described<E>(error: &Error<E>) -> String {
    let mut expected: Vec<_> = error.expected().collect();
    expected.sort_unstable();
    format!("{} [{}]", placed(error), expected.join(", "))
}

/// An error's kind and span, as in `Action 0..2`.
pub fn placed<E>(error: &Error<E>) -> String {
    let kind = match error.kind() {
        ErrorKind::UnexpectedToken { .. } => "UnexpectedToken",
        ErrorKind::UnexpectedEnd { .. } => "UnexpectedEnd",
        ErrorKind::InvalidToken { .. } => "InvalidToken",
        ErrorKind::TooDeep { .. } => "TooDeep",
        ErrorKind::Action(_) => "Action",
        _ => "another kind",
    };
    format!("{kind} {:?}", error.span())
}

/// The result of a parse that should fail.
pub trait Failed {
    fn described(self) -> String;
    fn placed(self) -> String;
}

impl<T: Debug, E> Failed for Result<T, Error<E>> {
    #[track_caller]
    fn described(self) -> String {
        described(&self.unwrap_err())
    }

    #[track_caller]
    fn placed(self) -> String {
        placed(&self.unwrap_err())
    }
}
