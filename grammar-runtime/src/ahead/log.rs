//! Logs of choices, which can be joined in constant time and share their parts.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// A row of choices, each the position of a move in its fork.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Log(u32);

impl Log {
    pub(super) const EMPTY: Self = Self(0);
    /// The numbers between the empty log and this are single choices. From here on they are joins.
    const FIRST_JOIN: u32 = 1 << 16;

    pub(super) fn of(choice: usize) -> Self {
        Self(1 + choice as u32)
    }
}

/// The joins, each made of two earlier logs.
#[derive(Clone, Default)]
pub(super) struct Logs {
    joins: Vec<[Log; 2]>,
}

impl Logs {
    pub(super) fn len(&self) -> usize {
        self.joins.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.joins.truncate(length);
    }

    pub(super) fn join(&mut self, first: Log, second: Log) -> Log {
        if first == Log::EMPTY || second == Log::EMPTY {
            return first.max(second);
        }
        self.joins.push([first, second]);
        Log(Log::FIRST_JOIN + self.joins.len() as u32 - 1)
    }

    fn parts(&self, log: Log) -> Option<[Log; 2]> {
        Some(self.joins[log.0.checked_sub(Log::FIRST_JOIN)? as usize])
    }

    pub(super) fn choices(&self, log: Log) -> Vec<u16> {
        let mut choices = Vec::new();
        let mut later = Vec::new();
        let mut next = Some(log).filter(|&log| log != Log::EMPTY);
        while let Some(log) = next {
            if let Some([first, second]) = self.parts(log) {
                later.push(second);
                next = Some(first);
            } else {
                choices.push((log.0 - 1) as u16);
                next = later.pop();
            }
        }
        choices
    }

    /// By the first choice in which they differ: the lesser log is the better. Adds the work to `steps`.
    pub(super) fn compare(&self, left: Log, right: Log, steps: &mut u64) -> Ordering {
        if left == right || left == Log::EMPTY || right == Log::EMPTY {
            return left.cmp(&right);
        }
        // What is left of each, the next part last.
        let mut rests = [alloc::vec![left], alloc::vec![right]];
        loop {
            *steps += 1;
            let [Some(&left), Some(&right)] = rests.each_ref().map(|rest| rest.last()) else {
                return rests[0].len().cmp(&rests[1].len());
            };
            if left == right {
                rests.iter_mut().for_each(|rest| _ = rest.pop());
                continue;
            }
            // The later join may have the earlier one as a part, which is then passed at once.
            let Some([first, second]) = self.parts(left.max(right)) else {
                return left.cmp(&right);
            };
            let rest = &mut rests[usize::from(right > left)];
            rest.pop();
            rest.extend([second, first]);
        }
    }
}
