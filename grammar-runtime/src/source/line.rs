//! The line that a token is on, as a hint of what its writer meant.

use crate::format::Text;

/// Further into a line than this, its indentation says nothing.
const LONGEST: usize = 400;

#[derive(Clone, Copy, Default)]
pub(crate) struct Line {
    pub(crate) start: usize,
    /// In bytes.
    pub(crate) indent: usize,
}

impl Line {
    /// `None` if there is no text, or `offset` is very far into its line.
    pub(crate) fn of(text: Text, offset: usize) -> Option<Self> {
        let from = offset.saturating_sub(LONGEST);
        let before = text.bytes.get(from..offset).filter(|_| !text.is_empty())?;
        let start = match before.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(index) => index + 1,
            None if from == 0 => 0,
            None => return None,
        };
        let indent = before[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        Some(Self { start: from + start, indent })
    }

    /// Where it ends, unless it is very long.
    pub(crate) fn end(self, text: Text) -> Option<usize> {
        let is_end = |&offset: &usize| matches!(text.bytes.get(offset), None | Some(b'\n' | b'\r'));
        (self.start..self.start + LONGEST).find(is_end)
    }

    /// Whether the first thing on it is at `offset`.
    pub(crate) fn starts_at(self, offset: usize) -> bool {
        self.start + self.indent == offset
    }
}
