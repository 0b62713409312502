//! The nodes of a tree, in the order in which an LR parser finishes them: each after its children.
//!
//! A record is written once, where it stays, and three numbers give every neighbour in constant time.
//! Here is `sum(product(a * b) + c)`, for the text `a*b+c`:
//!
//! ```text
//! index   0   1   2   3         4   5   6
//!         a   *   b   product   +   c   sum
//! end     1   2   3   3         4   5   5
//! reach   6   0   0   -3        0   0   -6
//! link    0   0   2   0         0   2   0
//! ```
//!
//! - A node with children reaches back to the first record under it. It starts where the record before
//!   that one ends, which is also its previous sibling if it has one.
//! - A node without reaches forward to the highest node that starts with it. That is the next sibling
//!   of the record before.
//! - A last child is followed by its parent, so its link is free to lead back to the first child.
//! - Any other child's link leads to its parent. In a small node it is left 0, since to walk to the
//!   last child is as quick.
//!
//! All of these are distances, so a subtree can be moved as it is.

use super::marks::Marks;
use super::recipe::KindId;
use alloc::vec::Vec;
use core::ops::Range;

/// The most records under a node whose children have no links to it.
const SMALL: usize = 32;

/// The `end` that stands for the end of an input that is too long for a `u32`.
pub(super) const FAR_END: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) end: u32,
    reach: i32,
    link: u32,
    pub(super) kind: KindId,
    pub(super) marks: Marks,
}

const _: () = assert!(size_of::<Record>() == 16);

impl Record {
    #[inline(always)]
    pub(super) fn childless(kind: KindId, marks: Marks, end: u32) -> Self {
        Self { end, reach: 0, link: 0, kind, marks }
    }

    #[inline(always)]
    fn has_children(self) -> bool {
        self.reach < 0
    }
}

/// Whole subtrees, one after another. In a finished tree there is one.
#[derive(Clone)]
pub(super) struct Records(pub(super) Vec<Record>);

impl Records {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Where the text of the records before `index` ends.
    #[inline(always)]
    pub(super) fn end_before(&self, index: usize) -> u32 {
        self.0.get(index.wrapping_sub(1)).map_or(0, |record| record.end)
    }

    /// The first record of a node's subtree.
    #[inline(always)]
    pub(super) fn first(&self, node: usize) -> usize {
        node - self.0[node].reach.min(0).unsigned_abs() as usize
    }

    /// The highest node that starts with this record, which has no children.
    #[inline(always)]
    fn highest(&self, first: usize) -> usize {
        first + self.0[first].reach as usize
    }

    #[inline]
    pub(super) fn first_child(&self, node: usize) -> Option<usize> {
        self.0[node].has_children().then(|| node - 1 - self.0[node - 1].link as usize)
    }

    #[inline]
    pub(super) fn next_sibling(&self, node: usize) -> Option<usize> {
        (!self.0.get(node + 1)?.has_children()).then(|| self.highest(node + 1))
    }

    #[inline]
    pub(super) fn previous_sibling(&self, node: usize) -> Option<usize> {
        let first = self.first(node);
        first.checked_sub(1).filter(|_| self.highest(first) == node)
    }

    #[inline]
    pub(super) fn parent(&self, mut node: usize) -> Option<usize> {
        while let Some(next) = self.next_sibling(node) {
            match self.0[node].link {
                0 => node = next,
                link => return Some(node + link as usize),
            }
        }
        Some(node + 1).filter(|&parent| parent < self.len())
    }

    /// Gives a parent to the subtrees from `first` on.
    #[inline(always)]
    pub(super) fn wrap_from(&mut self, first: usize, kind: KindId, marks: Marks) {
        let parent = self.adopt(first..self.len(), kind, marks);
        self.0.push(parent);
    }

    /// Gives a parent to the subtrees in `range`, and moves the later ones up.
    pub(super) fn wrap(&mut self, range: Range<usize>, kind: KindId) {
        let parent = self.adopt(range.clone(), kind, Marks::BRANCH);
        self.0.insert(range.end, parent);
    }

    /// Links the subtrees in `range` to a parent, which is to go right after them.
    #[inline(always)]
    fn adopt(&mut self, range: Range<usize>, kind: KindId, marks: Marks) -> Record {
        let size = range.len();
        let first = range.start;
        let parent = range.end;
        if size == 0 {
            return Record::childless(kind, marks, self.end_before(parent));
        }
        let first_child = self.highest(first);
        if size > SMALL {
            self.link_children(range);
        }
        self.0[first].reach = size as i32;
        let last_child = &mut self.0[parent - 1];
        last_child.link = (parent - 1 - first_child) as u32;
        Record { end: last_child.end, reach: -(size as i32), link: 0, kind, marks }
    }

    fn link_children(&mut self, range: Range<usize>) {
        let mut after = range.end;
        while after > range.start {
            self.0[after - 1].link = (range.end - (after - 1)) as u32;
            after = self.first(after - 1);
        }
    }

    /// Takes away the last node, but not its children. They must get a parent that is no smaller.
    pub(super) fn unwrap_last(&mut self) -> Option<KindId> {
        let node = self.len().checked_sub(1)?;
        if let Some(first_child) = self.first_child(node) {
            let first = self.first(node);
            self.0[first].reach = (first_child - first) as i32;
            self.0[node - 1].link = 0;
        }
        self.0.pop().map(|record| record.kind)
    }
}
