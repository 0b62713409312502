//! The error as a `miette` diagnostic.

use super::{Error, ErrorKind};
use alloc::boxed::Box;
use core::{fmt, iter};
use miette::{Diagnostic, LabeledSpan};

/// The error does not keep the input: add it with `miette::Report::with_source_code`.
impl<E: fmt::Debug + fmt::Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "invalid token",
            ErrorKind::TooDeep | ErrorKind::TooAmbiguous => "the limit is reached here",
            ErrorKind::Indentation => "this indentation",
            ErrorKind::Action(_) | ErrorKind::Refused => "here",
        };
        let label = LabeledSpan::new_primary_with_span(Some(label.into()), self.span());
        Some(Box::new(iter::once(label)))
    }
}
