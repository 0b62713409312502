//! Changes to a text that leave the rest of it as it is.

use std::ops::Range;

/// A stretch of a text, and what takes its place.
pub(super) struct Replacement {
    pub(super) span: Range<usize>,
    pub(super) text: String,
}

/// The spans are in order, and do not overlap.
pub(super) fn replaced(text: &str, replacements: Vec<Replacement>) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for Replacement { span, text: new } in replacements {
        result.extend([&text[copied..span.start], &new]);
        copied = span.end;
    }
    result + &text[copied..]
}
