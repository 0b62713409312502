//! How the parse stack is laid out, and how actions read text and spans from it.
//!
//! A frame has what was true *before* its symbol, and the [`Top`], which lives in registers, has what
//! is true after the last. Here is `1 + 23`, where the start state is 0:
//!
//! ```text
//!           sum   "+"   NUM   top
//! state     0     2     4     5
//! end       0     1     3     6
//! start     0     2     4
//! ```
//!
//! To reduce the three to `sum` is to forget the last two frames: the first is right as it stands. So
//! only a shift or an empty reduction writes a frame. That is quick, and it lets the reductions made
//! for a bad token be undone by going back to an earlier top.

use crate::format::{Shape, StateId, Tables};
use core::ops::Range;

/// The `start` of a symbol with no token in it.
pub(super) const NO_TOKEN: usize = usize::MAX;

/// One symbol on the parse stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    /// The state under the symbol.
    pub(super) state: StateId,
    /// Where the last token before the symbol ends.
    pub(super) end: usize,
    /// Where the first token in the symbol starts.
    pub(super) start: usize,
}

/// The end of the parse stack.
#[derive(Clone, Copy)]
pub(crate) struct Top {
    /// The number of symbols.
    pub(crate) depth: usize,
    pub(crate) state: StateId,
    /// Where the last token ends.
    pub(crate) end: usize,
}

/// A view of the parse stack. Actions count symbols from the top, which has none `above` it.
#[derive(Clone, Copy)]
pub struct Frames<'stack> {
    /// Those from `top.depth` on are free.
    pub(super) frames: &'stack [Frame],
    pub(crate) top: Top,
    /// Whether a reduction may take the next one with it, so that no sink hears of that.
    pub(super) may_fuse: bool,
}

impl Frames<'_> {
    /// For code that reads no symbol.
    pub(crate) const NONE: Self =
        Self { may_fuse: false, frames: &[], top: Top { depth: 0, state: StateId(0), end: 0 } };

    /// A token's span, or `None` if repair inserted it.
    #[inline(always)]
    pub fn token_span(self, above: usize) -> Option<Range<usize>> {
        let depth = self.top.depth - above;
        let start = self.frames[depth - 1].start;
        (start != NO_TOKEN).then_some(start..self.end_below(above))
    }

    /// The span of `length` symbols. If they have no token, it is empty, after the token before.
    #[inline(always)]
    pub fn span(self, length: usize, above: usize) -> Range<usize> {
        let depth = self.top.depth - above;
        let end = self.end_below(above);
        first_start(&self.frames[depth - length..depth]).min(end)..end
    }

    /// The state that a reduction leads to, if it may go on to make that state's reduction. If not, it
    /// is no state.
    #[inline(always)]
    pub fn state_after(self, tables: &Tables, Shape { length, rule }: Shape) -> StateId {
        match self.may_fuse {
            true => tables.quick_goto(self.frames[self.top.depth - length].state, rule, false),
            false => StateId(u32::MAX),
        }
    }

    /// The state that has `depth` symbols under it.
    #[inline(always)]
    pub(crate) fn state_at(self, depth: usize) -> StateId {
        if depth == self.top.depth { self.top.state } else { self.frames[depth].state }
    }

    #[inline(always)]
    fn end_below(self, above: usize) -> usize {
        if above == 0 { self.top.end } else { self.frames[self.top.depth - above].end }
    }
}

/// Where the first token in these symbols starts, or [`NO_TOKEN`].
#[inline(always)]
pub(super) fn first_start(mut frames: &[Frame]) -> usize {
    while let [first, rest @ ..] = frames {
        if first.start != NO_TOKEN {
            return first.start;
        }
        frames = rest;
    }
    NO_TOKEN
}
