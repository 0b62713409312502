//! The error as a `miette` diagnostic.

use super::{Error, ErrorKind};
use crate::sink::{Advice, HasAdvice, Probe};
use alloc::{boxed::Box, string::ToString};
use core::{fmt, iter, ops::Deref};
use miette::{Diagnostic, LabeledSpan, Severity};

/// The error does not keep the input: add it with `miette::Report::with_source_code`.
impl<E: fmt::Debug + fmt::Display> Diagnostic for Error<E> {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        boxed(self.0.background.advice.code.as_deref())
    }

    fn severity(&self) -> Option<Severity> {
        self.0.background.advice.severity
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        boxed(self.0.background.advice.help.as_deref().or(self.hint()))
    }

    fn url(&self) -> Option<Box<dyn fmt::Display + '_>> {
        boxed(self.0.background.advice.url.as_deref())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "invalid token",
            ErrorKind::TooDeep | ErrorKind::TooAmbiguous | ErrorKind::TooLarge => {
                "the limit is reached here"
            }
            ErrorKind::Indentation => "this indentation",
            ErrorKind::Action(_) | ErrorKind::Refused | ErrorKind::Mistake => "here",
        };
        let label =
            LabeledSpan::new_primary_with_span(Some(label.into()), self.0.report.shown.clone());
        let notes = self.notes().iter();
        let notes =
            notes.map(|note| LabeledSpan::new_with_span(Some(note.message().into()), note.span()));
        Some(Box::new(iter::once(label).chain(notes)))
    }
}

fn boxed(text: Option<&str>) -> Option<Box<dyn fmt::Display + '_>> {
    Some(Box::new(text?))
}

impl<E: Diagnostic> HasAdvice for &&Probe<'_, E> {
    fn __advice(self) -> Advice {
        advice_of(self.0)
    }
}

/// `miette::Report` and `Box<dyn Diagnostic>` are not diagnostics themselves.
impl<E: Deref<Target: Diagnostic>> HasAdvice for &Probe<'_, E> {
    fn __advice(self) -> Advice {
        advice_of(self.0.deref())
    }
}

fn advice_of(diagnostic: &(impl Diagnostic + ?Sized)) -> Advice {
    Advice {
        code: diagnostic.code().map(|code| code.to_string()),
        help: diagnostic.help().map(|help| help.to_string()),
        url: diagnostic.url().map(|url| url.to_string()),
        severity: diagnostic.severity(),
    }
}
