//! What a parser gives when it fails.

use crate::machine::Frame;
use crate::simulate::expected;
use crate::tables::{END, Lexeme, Tables};
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

/// Why a parse failed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E> {
    /// A token that cannot come here.
    #[non_exhaustive]
    UnexpectedToken,
    /// The input ended too early.
    #[non_exhaustive]
    UnexpectedEnd,
    /// Input that no token matches.
    #[non_exhaustive]
    InvalidToken,
    /// The parse stack would have passed its limit.
    #[non_exhaustive]
    TooDeep,
    /// An action failed.
    Action(E),
}

/// A failed parse: what went wrong, where, and what could have come instead.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error<E = crate::machine::DefaultError>(Box<Details<E>>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details<E> {
    kind: ErrorKind<E>,
    span: Range<usize>,
    expected: Vec<&'static str>,
}

impl<E> Error<E> {
    /// `found` cannot follow `stack`, on which nothing has been reduced for its sake.
    #[cold]
    pub(crate) fn syntax(tables: &Tables, stack: &[Frame], found: Lexeme, _input: &str) -> Self {
        let kind = match found.token {
            END => ErrorKind::UnexpectedEnd,
            token if token == tables.invalid_token() => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let expected = expected(tables, stack).iter().map(|&t| tables.token_names[t]).collect();
        Self(Box::new(Details { kind, span: found.span(), expected }))
    }

    #[cold]
    pub(crate) fn too_deep(span: Range<usize>, _limit: usize) -> Self {
        Self(Box::new(Details { kind: ErrorKind::TooDeep, span, expected: Vec::new() }))
    }

    #[cold]
    pub(crate) fn action(error: E, span: Range<usize>) -> Self {
        Self(Box::new(Details { kind: ErrorKind::Action(error), span, expected: Vec::new() }))
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// What went wrong, with an action's error by value.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// Where it went wrong, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Exactly the tokens that could have come next.
    pub fn expected(&self) -> impl Iterator<Item = &'static str> {
        self.0.expected.iter().copied()
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind() {
            ErrorKind::UnexpectedToken => f.write_str("unexpected token")?,
            ErrorKind::UnexpectedEnd => f.write_str("unexpected end of input")?,
            ErrorKind::InvalidToken => f.write_str("invalid token")?,
            ErrorKind::TooDeep => f.write_str("nested too deeply")?,
            ErrorKind::Action(error) => error.fmt(f)?,
        }
        for (index, name) in self.expected().enumerate() {
            write!(f, "{} {name}", if index == 0 { ", expected" } else { "," })?;
        }
        Ok(())
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
