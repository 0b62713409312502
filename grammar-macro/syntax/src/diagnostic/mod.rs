//! Errors and warnings, as data that both the macro and the command render.

pub(crate) mod spelling;

use proc_macro2::Span;

/// A run of the user's tokens. Stable Rust cannot join two spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl Location {
    /// From the start of this to the end of `other`.
    pub fn to(self, other: impl Into<Self>) -> Self {
        Self { first: self.first, last: other.into().last }
    }

    /// The line that it starts on, from 1.
    pub fn line(self) -> usize {
        self.first.start().line
    }

    /// Whether [`Self::line`] is true. rust-analyzer has every token start and end at one place.
    pub(crate) fn has_line(self) -> bool {
        self.first.start() != self.first.end()
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// A warning that `allow` can silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    /// No entry reaches a rule.
    UnusedRule,
    /// No rule uses a token.
    UnusedToken,
    /// A precedence or a `#[shift]` decides nothing.
    UnusedPrecedence,
    /// An alternative loses every conflict.
    NeverReduced,
    /// A `#[try]` settles nothing.
    UnusedTry,
    /// A skip takes text that would be a token.
    SkippedToken,
}

impl Lint {
    pub(crate) const ALL: [Self; 6] = [
        Self::UnusedRule,
        Self::UnusedToken,
        Self::UnusedPrecedence,
        Self::NeverReduced,
        Self::UnusedTry,
        Self::SkippedToken,
    ];

    /// As in `#[allow(unused_rule)]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::UnusedRule => "unused_rule",
            Self::UnusedToken => "unused_token",
            Self::UnusedPrecedence => "unused_precedence",
            Self::NeverReduced => "never_reduced",
            Self::UnusedTry => "unused_try",
            Self::SkippedToken => "skipped_token",
        }
    }
}

/// One message.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// `None` for an error.
    pub lint: Option<Lint>,
    /// What it points at.
    pub location: Location,
    /// A headline, and perhaps more lines.
    pub message: String,
}

impl Diagnostic {
    /// An error.
    pub fn error(location: impl Into<Location>, message: impl Into<String>) -> Self {
        Self { lint: None, location: location.into(), message: message.into() }
    }

    /// Adds a line that says what to do.
    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.message = format!("{}\nhelp: {}", self.message, help.as_ref());
        self
    }

    /// Suggests the candidate nearest to `written`, or else gives the `fallback` advice.
    pub(crate) fn suggest<'a>(
        self,
        written: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        fallback: impl AsRef<str>,
    ) -> Self {
        match spelling::nearest(written, &candidates.into_iter().collect::<Vec<_>>()) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self.help(fallback),
        }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.lint.is_none()
    }
}

/// The messages of all stages, so that independent mistakes are reported together.
#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Diagnostics {
    /// More than this are of no use to a reader, and suggestions take time.
    const MAX_ERRORS: usize = 100;

    /// Adds a message, unless the same one is there: a template is checked once for each use.
    pub fn push(&mut self, new: Diagnostic) {
        let is_same = |old: &Diagnostic| {
            let [old_span, new_span] = [old, &new].map(|it| it.location.first);
            old.message == new.message
                && match new.location.has_line() {
                    true => old_span.start() == new_span.start(),
                    // Spans have no `==`, but they show their offsets.
                    false => format!("{old_span:?}") == format!("{new_span:?}"),
                }
        };
        if !new.is_error() {
            self.warnings.push(new);
        } else if !self.is_full() && !self.errors.iter().any(is_same) {
            self.errors.push(new);
        }
    }

    /// Keeps the error of a failed step, and gives the value of a successful one.
    pub(crate) fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// Whether further errors are dropped.
    pub(crate) fn is_full(&self) -> bool {
        self.errors.len() >= Self::MAX_ERRORS
    }

    /// Whether any message is an error.
    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The messages in the order of the source. Warnings are left out if there are errors, since
    /// they may only follow from those.
    pub fn finish(self) -> Vec<Diagnostic> {
        let mut shown = if self.has_errors() { self.errors } else { self.warnings };
        shown.sort_by_key(|diagnostic| diagnostic.location.first.start());
        shown
    }
}

/// `1 value`, `2 values`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `` `a`, `b` or `c` ``, with `conjunction` before the last.
pub(crate) fn listed<T: AsRef<str>>(
    names: impl IntoIterator<Item = T>,
    conjunction: &str,
) -> String {
    let mut quoted = Vec::new();
    for name in names {
        quoted.push(format!("`{}`", name.as_ref()));
    }
    in_series(&quoted, conjunction)
}

/// `a, b or c`, with `conjunction` before the last.
pub(crate) fn in_series(names: &[String], conjunction: &str) -> String {
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

#[cfg(test)]
mod tests {
    use crate::Analysis;

    #[test]
    fn warnings_do_not_count_towards_the_limit_on_errors() {
        let unused: String = (0..200).map(|number| format!("unused_{number} {{ () }}")).collect();
        let body = format!(r#"struct P; pub a {{ a a, "a" }} pub b {{ b b, "b" }} {unused}"#);
        let mut analysis = Analysis::new(body.parse().unwrap());
        analysis.report_conflicts();
        assert_eq!(analysis.diagnostics.finish().len(), 2);
    }
}
