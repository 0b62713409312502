//! Short cuts through reductions that only rename the top symbol, where those depend on the next token.
//!
//! A grammar that has a rule for each level of precedence makes many:
//!
//! ```text
//! sum { product, sum "+" product }        Before `)`, an atom becomes a product and then a sum.
//! product { atom, product "*" atom }      Before `+` too, but before `*` only a product.
//! ```
//!
//! So the dense table gets more columns for `atom`, which lead straight to where the renaming ends,
//! and the next token picks the column.

use crate::{RuleId, Table};
use std::collections::BTreeMap;

/// A dense table, and what it takes to read it.
pub(super) struct Dense<'a> {
    pub(super) cells: &'a mut Vec<u16>,
    /// The cells in a column.
    pub(super) height: usize,
    /// The columns for tokens, which come before those for rules.
    pub(super) tokens: usize,
    /// The rule that a cell's move renames the top symbol to, if that is all that it does.
    pub(super) renames_to: &'a dyn Fn(u16) -> Option<RuleId>,
}

impl Dense<'_> {
    /// Adds the columns, and gives for each token and then each rule which one to use. With none to
    /// add, or no room for them, it gives nothing.
    pub(super) fn add_short_cuts(&mut self, table: &Table, max_cells: usize) -> Vec<u16> {
        let plain_cells = self.cells.len();
        let rules = plain_cells / self.height - self.tokens;
        let renaming_states = self.renaming_states(table);
        // For each rule, the states whose goto on it leads to a state that renames.
        let mut sources = vec![Vec::new(); rules];
        for (state, row) in table.rows.iter().enumerate() {
            for &(rule, _) in &row.gotos {
                if renaming_states.binary_search(&self.goto(state, rule)).is_ok() {
                    sources[rule.index()].push(state);
                }
            }
        }

        let mut known_columns = BTreeMap::new();
        let mut known_tokens = BTreeMap::new();
        let mut chosen = Vec::new();
        for token in 0..self.tokens {
            // Most tokens rename just as some other does.
            let renamings: Vec<_> =
                renaming_states.iter().map(|&state| self.renaming(state, token)).collect();
            let columns = known_tokens.entry(renamings).or_insert_with(|| {
                let mut columns = Vec::with_capacity(rules);
                for (rule, sources) in (0..).map(RuleId).zip(&sources) {
                    columns.push(self.column(rule, sources, token, &mut known_columns));
                }
                columns
            });
            chosen.extend_from_slice(columns);
            if self.cells.len() > max_cells || self.cells.len() / self.height > u16::MAX.into() {
                self.cells.truncate(plain_cells);
                break;
            }
        }
        if self.cells.len() > plain_cells { chosen } else { Vec::new() }
    }

    /// The states that rename before some token, in order.
    fn renaming_states(&self, table: &Table) -> Vec<u16> {
        let states = 0..table.rows.len() as u16;
        states
            .filter(|&state| (0..self.tokens).any(|token| self.renaming(state, token).is_some()))
            .collect()
    }

    /// The column for `rule` before `token`. It differs from the plain one at most in `sources`.
    fn column(
        &mut self,
        rule: RuleId,
        sources: &[usize],
        token: usize,
        known: &mut BTreeMap<(RuleId, Vec<u16>), u16>,
    ) -> u16 {
        let plain = self.tokens + rule.index();
        let targets: Vec<u16> =
            sources.iter().map(|&from| self.past_renamings(from, rule, token)).collect();
        if sources.iter().zip(&targets).all(|(&from, &target)| self.goto(from, rule) == target) {
            return plain as u16;
        }
        *known.entry((rule, targets)).or_insert_with_key(|(_, targets)| {
            let start = self.cells.len();
            self.cells.extend_from_within(plain * self.height..(plain + 1) * self.height);
            for (&from, &target) in sources.iter().zip(targets) {
                self.cells[start + from] = target;
            }
            (start / self.height) as u16
        })
    }

    fn past_renamings(&self, from: usize, rule: RuleId, token: usize) -> u16 {
        let next = |&state: &u16| Some(self.goto(from, self.renaming(state, token)?));
        let first = self.goto(from, rule);
        // No chain is longer, unless a rule derives itself.
        std::iter::successors(Some(first), next).take(self.height).last().unwrap_or(first)
    }

    fn renaming(&self, state: u16, token: usize) -> Option<RuleId> {
        (self.renames_to)(self.cells[token * self.height + usize::from(state)])
    }

    fn goto(&self, from: usize, rule: RuleId) -> u16 {
        self.cells[(self.tokens + rule.index()) * self.height + from]
    }
}
