//! Items and symbols as plain numbers, for the inner loops of the constructions.
//!
//! With the tokens 0 to 2, of which `x` is the last, and the rule `S` as symbol 3:
//!
//! ```text
//! item   0           1           2           3
//!        S → • x S   S → x • S   S → x S •   S → •
//! next   2           3           FINISHED    FINISHED
//! ```

use crate::{Grammar, Item, RuleId, Symbol, TokenId};

/// What [`Items::next`] holds for a finished item.
pub(super) const FINISHED: u32 = u32::MAX;

/// Every item of a grammar, numbered in ascending order, so that moving the dot adds one.
/// Symbols are numbered too: the tokens, then the rules.
pub(super) struct Items {
    pub(super) items: Vec<Item>,
    /// For each item, the symbol after its dot.
    pub(super) next: Vec<u32>,
    /// For each production, its first item.
    pub(super) first: Vec<u32>,
    /// How many tokens there are, which is the number of the first rule.
    pub(super) tokens: u32,
}

impl Items {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let tokens = grammar.tokens.len() as u32;
        let mut items = Vec::new();
        let mut next = Vec::new();
        let mut first = Vec::new();
        for (production, definition) in grammar.productions.with_ids() {
            first.push(items.len() as u32);
            let mut dot = 0;
            for symbol in &definition.symbols {
                items.push(Item { production, dot });
                next.push(match *symbol {
                    Symbol::Token(token) => token.0,
                    Symbol::Rule(rule) => tokens + rule.0,
                });
                dot += 1;
            }
            items.push(Item { production, dot });
            next.push(FINISHED);
        }
        Self { items, next, first, tokens }
    }

    #[inline(always)]
    pub(super) fn symbol(&self, number: u32) -> Symbol {
        if number < self.tokens {
            Symbol::Token(TokenId(number))
        } else {
            Symbol::Rule(RuleId(number - self.tokens))
        }
    }
}

/// Sorts the items of a state into the kernels of its successors.
pub(super) struct Successors {
    kernels: Vec<Vec<u64>>,
    /// A bit for each symbol whose kernel is not empty.
    used: Vec<u64>,
    /// No word of `used` before this one has a bit set.
    word: usize,
}

impl Successors {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let symbols = grammar.tokens.len() + grammar.rules.len();
        Self { kernels: vec![Vec::new(); symbols], used: vec![0; symbols.div_ceil(64)], word: 0 }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, symbol: u32, item: u64) {
        let kernel = &mut self.kernels.as_mut_slice()[symbol as usize];
        let word = &mut self.used.as_mut_slice()[symbol as usize / 64];
        if *word >> (symbol % 64) & 1 == 0 {
            *word |= 1 << (symbol % 64);
            kernel.clear();
        }
        kernel.push(item);
    }

    /// Takes out the lowest symbol, with its kernel in ascending order.
    pub(super) fn pop(&mut self) -> Option<(u32, &[u64])> {
        let used = self.used.as_mut_slice();
        while used[self.word] == 0 {
            self.word += 1;
            if self.word == used.len() {
                self.word = 0;
                return None;
            }
        }
        let symbol = self.word as u32 * 64 + used[self.word].trailing_zeros();
        used[self.word] &= used[self.word] - 1;
        let kernel = self.kernels.as_mut_slice()[symbol as usize].as_mut_slice();
        if kernel.len() > 1 {
            kernel.sort();
        }
        Some((symbol, kernel))
    }
}
