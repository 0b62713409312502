//! What lies between two tokens of the tree: skipped text, and text that recovery has dropped.
//!
//! It waits here until the next token is shifted. By then the nodes that end before it have been made,
//! so it falls to the innermost one that has tokens on both sides.
//!
//! Only skips with a kind or an action are heard of. Text that nobody has mentioned was skipped too.

use super::marks::Marks;
use super::recipe::{ERROR, KindId, SKIPPED};
use super::records::{Record, Records};
use alloc::collections::VecDeque;

/// A leaf that is not in the tree yet.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) kind: KindId,
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Default)]
pub(super) struct Gap {
    /// Whether any of the others may have something in it.
    is_unusual: bool,
    /// The symbols that were dropped from the stack, each with the gap before it.
    popped: VecDeque<Record>,
    /// How many of those records are the first gap.
    popped_gap: usize,
    /// The tokens that were dropped from the input. Under `#[try]` they may belong to a later gap.
    dropped: VecDeque<Piece>,
    skips: VecDeque<Piece>,
}

impl Gap {
    pub(super) fn add_skip(&mut self, skip: Piece) {
        self.is_unusual = true;
        self.skips.push_back(skip);
    }

    pub(super) fn add_dropped(&mut self, token: Piece) {
        self.is_unusual = true;
        self.dropped.push_back(token);
    }

    /// Takes the records from `gap` on out of the tree. Those from `first` on are a symbol.
    pub(super) fn add_popped(&mut self, records: &mut Records, gap: usize, first: usize) {
        self.is_unusual = true;
        self.popped_gap = first - gap;
        for record in records.0.drain(gap..).rev() {
            self.popped.push_front(record);
        }
    }

    /// Adds all the text before `position` to the tree.
    #[inline(always)]
    pub(super) fn fill(&mut self, records: &mut Records, position: u32) {
        if self.is_unusual {
            self.fill_unusual(records, position);
        } else {
            skip_plainly(records, position);
        }
    }

    #[inline(never)]
    fn fill_unusual(&mut self, records: &mut Records, position: u32) {
        if let Some(first) = self.add_garbage(records, position) {
            records.wrap_from(first, ERROR, Marks::BRANCH.closed());
        }
        self.skip_to(records, position);
        self.is_unusual = !(self.dropped.is_empty() && self.skips.is_empty());
    }

    /// Adds the text up to the end of what was dropped before `position`. Gives the first dropped record.
    pub(super) fn add_garbage(&mut self, records: &mut Records, position: u32) -> Option<usize> {
        let mut first = None;
        if !self.popped.is_empty() {
            first = Some(records.len() + self.popped_gap);
            records.0.extend(self.popped.drain(..));
        }
        while let Some(&token) = self.dropped.front().filter(|token| token.end <= position) {
            self.dropped.pop_front();
            self.skip_to(records, token.start);
            first.get_or_insert(records.len());
            records.0.push(Record::childless(token.kind, Marks::LEAF, token.end));
        }
        first
    }

    /// Adds the text up to `position`, all of which was skipped.
    pub(super) fn skip_to(&mut self, records: &mut Records, position: u32) {
        while let Some(&skip) = self.skips.front().filter(|skip| skip.end <= position) {
            self.skips.pop_front();
            skip_plainly(records, skip.start);
            records.0.push(Record::childless(skip.kind, Marks::LEAF.closed(), skip.end));
        }
        skip_plainly(records, position);
    }
}

#[inline(always)]
fn skip_plainly(records: &mut Records, position: u32) {
    if records.end_before(records.len()) < position {
        records.0.push(Record::childless(SKIPPED, Marks::LEAF.closed(), position));
    }
}
