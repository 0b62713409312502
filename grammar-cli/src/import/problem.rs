//! What an importer has to say about its input.

use std::ops::Range;

/// Byte offsets into the text that is imported.
pub(crate) type Span = Range<usize>;

/// An error or a warning about the text that is imported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Problem {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}
