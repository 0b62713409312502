//! The real parse stack, between two runs of the machine.

use super::frames::{Frame, Frames, Top};
use super::{Memory, NodeId, Simulator};
use crate::format::{Lexeme, StateId, Tables};
use alloc::vec::Vec;

/// The frames that a parse starts with.
const FIRST_FRAMES: usize = 16;

/// The parse stack, without the values.
#[derive(Clone)]
pub(crate) struct Stack {
    pub(crate) tables: &'static Tables,
    /// There is always one more than the depth, and never more than the limit allows. So the check
    /// of an index is also the check of the limit.
    pub(super) frames: Vec<Frame>,
    pub(crate) top: Top,
    pub(super) waiting: Waiting,
    max_depth: usize,
    /// While the parser reads ahead, where its readings have got to. They all start from this stack.
    pub(crate) readings: Vec<NodeId>,
    pub(crate) memory: Memory,
    /// How often each token has been shifted. Empty unless recovery wants to know.
    pub(crate) shifted: Vec<usize>,
}

/// A token that has been read, and cannot be shifted at once.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub(super) lexeme: Lexeme,
    /// The top when it was read. Once it is known to be good, the depth is 0.
    pub(super) checkpoint: Top,
}

impl Stack {
    #[inline]
    pub(crate) fn new(tables: &'static Tables, entry: usize, memory: Memory) -> Self {
        let max_depth = tables.attachments.max_depth;
        let top = Top { depth: 0, state: StateId(entry as u32), end: 0 };
        Self {
            tables,
            frames: alloc::vec![Frame::default(); FIRST_FRAMES.min(max_depth.saturating_add(1))],
            top,
            waiting: Waiting { lexeme: Lexeme::unread(tables), checkpoint: top },
            max_depth,
            readings: Vec::new(),
            memory,
            shifted: Vec::new(),
        }
    }

    pub(crate) fn max_depth(&self) -> usize {
        self.max_depth
    }

    /// A stack that is deeper already keeps what it has.
    pub(crate) fn set_max_depth(&mut self, max_depth: usize) {
        self.max_depth = max_depth;
        self.frames.truncate(max_depth.max(self.top.depth).saturating_add(1));
    }

    /// Makes more room, unless the limit is reached.
    pub(crate) fn grow(&mut self) -> bool {
        let length = (4 * self.frames.len()).min(self.max_depth.saturating_add(1));
        let grows = length > self.frames.len();
        if grows {
            self.frames.resize(length, Frame::default());
        }
        grows
    }

    #[inline(always)]
    pub(crate) fn frames(&self) -> Frames<'_> {
        Frames { frames: &self.frames, top: self.top, may_fuse: false }
    }

    pub(crate) fn simulator(&self) -> Simulator<'_> {
        Simulator::new(self.tables, self.frames(), &self.readings, &self.memory)
    }

    /// Frees what trials have left in the shared stack. None of them may be used again.
    pub(crate) fn forget_trials(&self) {
        if let Some(shared) = &self.memory.shared {
            shared.borrow_mut().forget_trials();
        }
    }

    /// Drops the symbols above `depth`, of which there must be some.
    pub(crate) fn cut_to(&mut self, depth: usize) {
        let Frame { state, end, .. } = self.frames[depth];
        self.go_back_to(Top { depth, state, end });
    }

    /// Undoes the reductions since `top` was the top.
    pub(crate) fn go_back_to(&mut self, top: Top) {
        self.memory.changed_from(top.depth.min(self.top.depth));
        self.top = top;
    }
}
