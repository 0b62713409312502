//! What an action's error says besides its message: its causes, and its parts as a diagnostic.
//!
//! `Error<E>` asks no more of `E` than `Debug` and `Display`, so it cannot call `E::source`. Generated
//! code can, since it knows the type. It calls `(&&Probe(error)).__causes()`, and rustc picks the first
//! of the `impl`s below whose bounds hold, as it takes off one `&` after another.
//!
//! The answers are copied. To keep a `fn(&E)` and ask later would make `Error<E>` invariant in `E`.

use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};
use core::{error::Error, fmt, ops::Deref};

/// A copy of the messages of a chain of errors.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cause {
    message: String,
    source: Option<Box<Cause>>,
}

/// A chain may be a circle.
const MOST_CAUSES: usize = 64;

fn copy(cause: Option<&dyn Error>, room: usize) -> Option<Box<Cause>> {
    let cause = cause.filter(|_| room > 0)?;
    Some(Box::new(Cause { message: cause.to_string(), source: copy(cause.source(), room - 1) }))
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Error for Cause {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

/// The errors of the actions that have failed, in order, until each is joined to its report.
pub(crate) type Failures<E> = Vec<(E, Background)>;

/// All that is copied from an action's error.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Background {
    /// Its `source()`.
    pub cause: Option<Box<Cause>>,
    /// Its parts as a diagnostic.
    pub advice: Advice,
}

/// What a `miette::Diagnostic` says about itself.
#[derive(Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    #[cfg(feature = "miette")]
    pub(crate) code: Option<String>,
    #[cfg(feature = "miette")]
    pub(crate) help: Option<String>,
    #[cfg(feature = "miette")]
    pub(crate) url: Option<String>,
    #[cfg(feature = "miette")]
    pub(crate) severity: Option<miette::Severity>,
}

/// An action's error, to be asked for what it has.
pub struct Probe<'a, E>(pub &'a E);

/// Gives the causes of a [`Probe`]'s error, if it has any.
pub trait HasCauses {
    /// A copy of them.
    fn __causes(self) -> Option<Box<Cause>>;
}

impl<E: Error> HasCauses for &&Probe<'_, E> {
    fn __causes(self) -> Option<Box<Cause>> {
        copy(self.0.source(), MOST_CAUSES)
    }
}

/// `Box<dyn Error>`, `anyhow::Error` and the like are not errors themselves.
impl<E: Deref<Target: Error>> HasCauses for &Probe<'_, E> {
    fn __causes(self) -> Option<Box<Cause>> {
        copy(self.0.deref().source(), MOST_CAUSES)
    }
}

impl<E> HasCauses for Probe<'_, E> {
    fn __causes(self) -> Option<Box<Cause>> {
        None
    }
}

/// Gives what a [`Probe`]'s error says as a diagnostic, if it is one.
pub trait HasAdvice {
    /// A copy of that.
    fn __advice(self) -> Advice;
}

impl<E> HasAdvice for Probe<'_, E> {
    fn __advice(self) -> Advice {
        Advice::default()
    }
}

impl<E> Clone for Probe<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Probe<'_, E> {}
