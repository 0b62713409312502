//! What a parser gives when it fails.

#[cfg(feature = "miette")]
mod diagnostic;
mod expected;
mod glyph;
mod lines;
mod render;
mod report;
pub(crate) mod words;

pub(crate) use expected::Expected;
pub(crate) use glyph::escape;
pub use lines::Lines;
pub use render::Rendered;
pub(crate) use report::Report;
pub use report::{Note, Repair};

use crate::sink::{Background, DefaultError, Failures, broken_invariant};
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};
use lines::Listing;

/// Why a parse failed.
///
/// ```
/// use grammar::ErrorKind;
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let kind = |input| List.parse_list(input).unwrap_err().into_kind();
/// assert!(matches!(kind("[1,"), ErrorKind::UnexpectedEnd { .. }));
/// assert!(matches!(kind("[300]"), ErrorKind::Action(_)));
/// ```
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
    /// Under `layout`, a line goes back to a level that was never opened, or its indentation depends
    /// on the width of a tab.
    #[non_exhaustive]
    Indentation,
    /// The guard of an alternative said no, and the parser had no other move.
    #[non_exhaustive]
    Refused,
    /// Under `#[try]`, the readings of a stretch of the input have used up their steps.
    #[non_exhaustive]
    TooAmbiguous,
    /// The input matches an alternative or a token that has `#[error]`.
    #[non_exhaustive]
    Mistake,
    /// The input is too large for a tree.
    #[non_exhaustive]
    TooLarge,
}

/// A failed parse: what went wrong, where, and what could have come instead.
///
/// `E` is the grammar's `type Error`. The error does not borrow the input. It displays as one line,
/// such as ``expected `,` or `]`, found `7` ``, and [`render`](Self::render) adds the source.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let error = List.parse_list("[1\n 2]").unwrap_err();
/// assert_eq!(error.to_string(), "expected `,` or `]`, found `2`");
/// assert_eq!(error.expected().collect::<Vec<_>>(), [",", "]"]);
/// assert_eq!(error.span(), 4..5);
/// assert_eq!(error.line_column("[1\n 2]"), (2, 2));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = DefaultError>(Box<Details<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<E> {
    kind: ErrorKind<E>,
    report: Report,
    background: Background,
}

impl<E> Error<E> {
    /// If `report` is about an action, its error is the first of `failures`.
    #[cold]
    pub(crate) fn new(report: Report, failures: &mut Failures<E>) -> Self {
        let mut background = Background::default();
        let kind = match report.kind {
            ErrorKind::UnexpectedToken => ErrorKind::UnexpectedToken,
            ErrorKind::UnexpectedEnd => ErrorKind::UnexpectedEnd,
            ErrorKind::InvalidToken => ErrorKind::InvalidToken,
            ErrorKind::TooDeep => ErrorKind::TooDeep,
            ErrorKind::TooLarge => ErrorKind::TooLarge,
            ErrorKind::Indentation => ErrorKind::Indentation,
            ErrorKind::Refused => ErrorKind::Refused,
            ErrorKind::Mistake => ErrorKind::Mistake,
            ErrorKind::TooAmbiguous => ErrorKind::TooAmbiguous,
            ErrorKind::Action(()) if failures.is_empty() => broken_invariant(),
            ErrorKind::Action(()) => {
                let error;
                (error, background) = failures.remove(0);
                ErrorKind::Action(error)
            }
        };
        Self(Box::new(Details { kind, report, background }))
    }

    /// An error of the kind `Action`. It lets a fault that an action has noted, without ending the
    /// parse, be sorted and rendered with the syntax errors.
    #[cold]
    pub fn action(error: E, span: Range<usize>) -> Self {
        Self::new(Report::action(span), &mut alloc::vec![(error, Background::default())])
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// What went wrong, with an action's error by value.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// Where it went wrong: in bytes, or under `type Token` in the units of the tokens' spans.
    pub fn span(&self) -> Range<usize> {
        self.0.report.span.clone()
    }

    /// Exactly the tokens that could have come next, each as a literal's text, a token's name or
    /// `#[name]`, or `end of input`. There are none unless a token is to blame.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone {
        self.0.report.expected.iter().copied()
    }

    /// Other places that explain the error, such as the bracket that is still open.
    pub fn notes(&self) -> &[Note] {
        self.0.report.note.as_slice()
    }

    /// What may have been meant, such as ``did you mean `while`?``.
    pub fn hint(&self) -> Option<&str> {
        self.0.report.hint.as_deref()
    }

    /// What recovery assumed in order to go on, in the order of the input. Empty if the parse
    /// stopped here.
    pub fn repairs(&self) -> &[Repair] {
        &self.0.report.repairs
    }

    /// Where the error starts in `source`. Both count from 1, and the column counts characters.
    pub fn line_column(&self, source: &str) -> (usize, usize) {
        self.line_column_bytes(source.as_bytes())
    }

    /// [`line_column`](Self::line_column) under `type Input = [u8]`. A byte that is not a part of a
    /// character in UTF-8 counts as one column.
    pub fn line_column_bytes(&self, source: &[u8]) -> (usize, usize) {
        Listing::unindexed(source).line_column(self.0.report.span.start)
    }

    /// Something to print: the message, the line and column, the source line, and carets under the
    /// span. It never panics, even if `source` is not what was parsed. For many errors, use [`Lines`].
    ///
    /// ```text
    /// error: expected `,` or `]`, found `7`
    ///  --> 1:7
    ///   |
    /// 1 | [1, 2 7]
    ///   |       ^
    /// ```
    pub fn render<'a>(&'a self, source: &'a str) -> Rendered<'a, E> {
        self.render_bytes(source.as_bytes())
    }

    /// [`render`](Self::render) under `type Input = [u8]`. What is not UTF-8 is shown as in `\xff`.
    pub fn render_bytes<'a>(&'a self, source: &'a [u8]) -> Rendered<'a, E> {
        Rendered::new(self, Listing::unindexed(source))
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind() {
            ErrorKind::Action(error) => error.fmt(f),
            _ => self.0.report.fmt(f),
        }
    }
}

/// `unwrap`, and `?` in `main`, print this, so it has the message in it.
impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.report.debug(self.kind(), f)
    }
}

/// An action's error is this one's message, so its `source()` is this one's too. The causes are copies
/// of their messages: to downcast one, start from [`Error::kind`].
impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.background.cause.as_deref()?)
    }
}

/// The result of a parse that goes on after errors.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let recovered = List.recover_list("[1 2, 3");
/// assert_eq!(recovered.value, Some(vec![1, 2, 3]));
/// assert_eq!(recovered.errors.len(), 2);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "there may be errors in it"]
pub struct Recovered<T, E = DefaultError> {
    /// The value of the input as repaired. `None` if an action with no `#[missing]` value failed, a limit was reached, or
    /// nothing of the input made a whole; there is then at least one error.
    pub value: Option<T>,
    /// In the order found.
    pub errors: Vec<Error<E>>,
}

impl<T, E> Recovered<T, E> {
    pub(crate) fn new(value: Option<T>, reports: Vec<Report>, mut failures: Failures<E>) -> Self {
        let mut errors = Vec::with_capacity(reports.len());
        for report in reports {
            errors.push(Error::new(report, &mut failures));
        }
        Self { value, errors }
    }

    /// The value if there was no error.
    ///
    /// # Errors
    ///
    /// The first error, if there is any.
    ///
    /// # Panics
    ///
    /// If the caller has taken out both the value and the errors.
    pub fn into_result(mut self) -> Result<T, Error<E>> {
        if self.errors.is_empty() {
            Ok(self.value.expect("the value and the errors have been taken"))
        } else {
            Err(self.errors.swap_remove(0))
        }
    }
}
