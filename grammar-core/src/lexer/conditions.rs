//! Conditions on the text that follows a position, as decision diagrams (after Bryant 1986).
//!
//! A condition is its answer at the end of the input, and for each class of characters the
//! condition on the text after one. So `(?!ab)` is:
//!
//! ```text
//! (?!ab) = end: true,  a: (?!b),  others: ALWAYS
//! (?!b)  = end: true,  b: NEVER,  others: ALWAYS
//! ```
//!
//! Lookahead is bounded, so every path ends in `ALWAYS` or `NEVER`. Equal conditions have one
//! number, however they were written, which makes "can this ever hold?" a comparison.

use std::collections::HashMap;

use super::limits::Budget;
use crate::interner::Interner;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Condition(pub(super) u32);

impl Condition {
    pub(super) const NEVER: Self = Self(0);
    pub(super) const ALWAYS: Self = Self(1);
}

/// The methods that make a condition give `None` once the budget is spent.
pub(super) struct Conditions {
    /// The condition after each class, and then 1 or 0 for the answer at the end.
    rows: Interner<u32>,
    class_count: usize,
    /// The results of [`Self::choose`].
    chosen: HashMap<[Condition; 3], Condition>,
}

impl Conditions {
    pub(super) fn new(class_count: usize) -> Self {
        let mut rows = Interner::new();
        for constant in [Condition::NEVER, Condition::ALWAYS] {
            rows.intern(&vec![constant.0; class_count + 1]);
        }
        Self { rows, class_count, chosen: HashMap::new() }
    }

    /// What is left of `condition` after a character of `class`.
    pub(super) fn after(&self, condition: Condition, class: u32) -> Condition {
        Condition(self.rows.get(condition.0)[class as usize])
    }

    pub(super) fn holds_at_end(&self, condition: Condition) -> bool {
        self.rows.get(condition.0)[self.class_count] == 1
    }

    /// That the next character is of one of `classes`, and the text after it is as `rest` says.
    pub(super) fn next_is(
        &mut self,
        classes: &[u32],
        rest: impl Fn(u32) -> Condition,
        budget: &mut Budget,
    ) -> Option<Condition> {
        budget.spend(self.class_count)?;
        let mut row = vec![0; self.class_count + 1];
        for &class in classes {
            row[class as usize] = rest(class).0;
        }
        Some(Condition(self.rows.intern(&row).number))
    }

    pub(super) fn or(
        &mut self,
        a: Condition,
        b: Condition,
        budget: &mut Budget,
    ) -> Option<Condition> {
        self.choose([a, Condition::ALWAYS, b], budget)
    }

    pub(super) fn and(
        &mut self,
        a: Condition,
        b: Condition,
        budget: &mut Budget,
    ) -> Option<Condition> {
        self.choose([a, b, Condition::NEVER], budget)
    }

    /// `a`, but not `b`.
    pub(super) fn unless(
        &mut self,
        a: Condition,
        b: Condition,
        budget: &mut Budget,
    ) -> Option<Condition> {
        self.choose([b, Condition::NEVER, a], budget)
    }

    /// The second where the first holds, and elsewhere the third.
    fn choose(&mut self, operands: [Condition; 3], budget: &mut Budget) -> Option<Condition> {
        match operands {
            [Condition::ALWAYS, result, _]
            | [Condition::NEVER, _, result]
            | [result, Condition::ALWAYS, Condition::NEVER] => return Some(result),
            [_, then, otherwise] if then == otherwise => return Some(then),
            _ => {}
        }
        if let Some(&known) = self.chosen.get(&operands) {
            return Some(known);
        }
        // A cell here is several times the work of a step elsewhere.
        budget.spend(8 * self.class_count)?;
        let mut row = Vec::with_capacity(self.class_count + 1);
        for class in 0..self.class_count as u32 {
            row.push(self.choose(operands.map(|operand| self.after(operand, class)), budget)?.0);
        }
        let [test, then, otherwise] = operands.map(|operand| self.holds_at_end(operand));
        row.push(u32::from(if test { then } else { otherwise }));
        let result = Condition(self.rows.intern(&row).number);
        self.chosen.insert(operands, result);
        Some(result)
    }
}
