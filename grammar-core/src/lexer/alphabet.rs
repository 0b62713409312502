//! The classes of characters that no pattern tells apart.
//!
//! The sets cut the characters into *intervals*, and intervals that are in the same sets are one
//! *class*. With the sets `[a-z]` and `i`:
//!
//! ```text
//! interval   ..a    a..i     i          j..=z    the rest
//! sets       none   [a-z]    [a-z], i   [a-z]    none
//! class      0      1        2          1        0
//! ```
//!
//! In fact ASCII is cut after every character, so that a byte below 0x80 is the index of its interval.

use super::Encoding;
use super::limits::Budget;
use crate::interner::Interner;

pub(super) struct Alphabet {
    /// The first code point of each interval, ascending. Each ASCII character is an interval.
    pub(super) interval_starts: Vec<u32>,
    /// The class of each interval.
    pub(super) interval_classes: Vec<u32>,
    /// The classes that make up each of the automaton's sets.
    pub(super) set_classes: Vec<Vec<u32>>,
    class_count: usize,
}

impl Alphabet {
    pub(super) fn new(
        sets: &Interner<u32>,
        encoding: Encoding,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut starts: Vec<u32> = (0..=0x80).collect();
        for set in 0..sets.len() {
            for range in sets.get(set as u32).chunks(2) {
                if range[1] > 0x7F {
                    starts.extend_from_slice(&[range[0], after(range[1])]);
                }
            }
        }
        budget.spend(starts.len())?;
        starts.sort();
        starts.dedup();
        starts.pop_if(|start| *start > encoding.last_character());

        // Two intervals are in one class if they are in the same sets.
        let mut memberships = vec![Vec::new(); starts.len()];
        let interval_at = |point| starts.binary_search(&point).unwrap_or(starts.len());
        for set in 0..sets.len() {
            for range in sets.get(set as u32).chunks(2) {
                let covered = &mut memberships[interval_at(range[0])..interval_at(after(range[1]))];
                budget.spend(covered.len())?;
                for membership in covered {
                    membership.push(set as u32);
                }
            }
        }
        let mut classes = Interner::new();
        let interval_classes: Vec<_> =
            memberships.iter().map(|sets| classes.intern(sets).number).collect();

        let mut set_classes = vec![Vec::new(); sets.len()];
        for class in 0..classes.len() {
            for &set in classes.get(class as u32) {
                set_classes[set as usize].push(class as u32);
            }
        }
        let class_count = classes.len();
        Some(Self { interval_starts: starts, interval_classes, set_classes, class_count })
    }

    pub(super) fn class_count(&self) -> usize {
        self.class_count
    }
}

/// The character after `last`. Surrogates never occur, so they go with the character before them.
fn after(last: u32) -> u32 {
    if last == 0xD7FF { 0xE000 } else { last + 1 }
}
