//! Gives each stack a number, so that a `Place` can have a stack in it and still be `Copy`.

use alloc::vec::Vec;

/// How many of the stacks that differ only in their top item are searched for one that is known.
/// The input decides how many indentations there are, so to search them all would not be linear.
const SIBLINGS_SEARCHED: usize = 32;

/// Equal stacks nearly always have equal ids, which only saves work. The default is the empty stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::source) struct StackId(u32);

/// Every stack that there has been, as a tree.
#[derive(Clone)]
pub(super) struct Stacks<T> {
    entries: Vec<Entry<T>>,
    /// The latest stack with one item.
    last_bottom: StackId,
}

#[derive(Clone)]
struct Entry<T> {
    top: T,
    rest: StackId,
    /// The latest stack that is this and one more item.
    last_taller: StackId,
    /// The stack before this one that has the same `rest`.
    sibling: StackId,
}

impl<T: Copy + PartialEq> Stacks<T> {
    pub(super) const EMPTY: Self = Self { entries: Vec::new(), last_bottom: StackId(0) };

    /// The top item, and the stack under it.
    #[inline]
    pub(super) fn pop(&self, stack: StackId) -> Option<(T, StackId)> {
        self.entry(stack).map(|entry| (entry.top, entry.rest))
    }

    pub(super) fn push(&mut self, rest: StackId, top: T) -> StackId {
        let mut taller = *self.last_taller(rest);
        for _ in 0..SIBLINGS_SEARCHED {
            let Some(entry) = self.entry(taller) else { break };
            if entry.top == top {
                return taller;
            }
            taller = entry.sibling;
        }
        let new = StackId(self.entries.len() as u32 + 1);
        let sibling = core::mem::replace(self.last_taller(rest), new);
        self.entries.push(Entry { top, rest, last_taller: StackId::default(), sibling });
        new
    }

    #[inline]
    fn entry(&self, stack: StackId) -> Option<&Entry<T>> {
        self.entries.get((stack.0 as usize).wrapping_sub(1))
    }

    fn last_taller(&mut self, stack: StackId) -> &mut StackId {
        match self.entries.get_mut((stack.0 as usize).wrapping_sub(1)) {
            Some(entry) => &mut entry.last_taller,
            None => &mut self.last_bottom,
        }
    }
}
