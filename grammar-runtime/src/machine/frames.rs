//! The parse stack, and how actions read text and spans from it.

use super::{Failure, Shape};
use core::ops::Range;

/// One symbol on the parse stack.
///
/// A symbol with no token in it has `start >= end`: it starts where the next token does, and ends
/// where the one before did. So any run of frames has its span in its first and last frame.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub(crate) state: usize,
    /// Where the first token in or after this symbol starts.
    pub(crate) start: usize,
    /// Where the last token in or before this symbol ends.
    pub(crate) end: usize,
}

/// The parse stack during a reduction. Symbols are counted from the top, which is 0.
#[derive(Clone, Copy)]
pub struct Frames<'stack, 'input> {
    pub(crate) frames: &'stack [Frame],
    pub(crate) top: usize,
    pub(crate) input: &'input str,
}

impl<'input> Frames<'_, 'input> {
    /// A token's text, or `None` if repair inserted it.
    #[inline(always)]
    pub fn text(self, above: usize) -> Option<&'input str> {
        let Frame { start, end, .. } = self.frames[self.top - above];
        if start < end { self.input.get(start..end) } else { None }
    }

    /// The span of the `length` symbols that have `above` others over them.
    #[inline(always)]
    pub fn span(self, length: usize, above: usize) -> Range<usize> {
        let last = self.top - above;
        let end = self.frames[last].end;
        let start = if length == 0 { end } else { self.frames[last + 1 - length].start.min(end) };
        start..end
    }

    /// Places an action's error at those symbols.
    #[cold]
    pub fn fail<E>(self, error: E, length: usize, above: usize) -> Result<Shape, Failure<E>> {
        Err(Failure(error, self.span(length, above)))
    }
}
