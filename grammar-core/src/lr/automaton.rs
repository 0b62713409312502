//! The automaton that every algorithm gives.

use crate::{Algorithm, Grammar, IdVec, ProductionId, StateId, Symbol, TokenId, TokenSet};

/// A production with a position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub dot: u32,
}

impl Item {
    /// The item with its dot at the end.
    pub(crate) fn finished(grammar: &Grammar, production: ProductionId) -> Self {
        Self { production, dot: grammar.productions[production].symbols.len() as u32 }
    }

    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols.as_slice()[self.dot as usize..]
    }

    /// The item with its dot one symbol to the left.
    pub(crate) fn retreated(self) -> Self {
        Self { dot: self.dot - 1, ..self }
    }

    /// The symbol after the dot.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }
}

/// A state of an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// The items that closure did not add, in ascending order.
    pub kernel: Vec<Item>,
    /// In ascending order, so tokens come before rules.
    pub transitions: Vec<(Symbol, StateId)>,
    /// The finished productions in ascending order, each with its lookaheads.
    pub reductions: Vec<(ProductionId, TokenSet)>,
}

impl State {
    /// The state after `symbol`.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        Some(self.transitions.as_slice()[self.transition(symbol)?].1)
    }

    /// The position of `symbol` in `transitions`.
    pub(crate) fn transition(&self, symbol: Symbol) -> Option<usize> {
        let transitions = self.transitions.as_slice();
        let wanted = rank(symbol);
        let (mut low, mut high) = (0, transitions.len());
        while low < high {
            let middle = (low + high) / 2;
            let found = rank(transitions[middle].0);
            if found == wanted {
                return Some(middle);
            } else if found < wanted {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        None
    }

    /// The symbol that leads to this state. An entry's state has none.
    pub(crate) fn symbol_before(&self, grammar: &Grammar) -> Option<Symbol> {
        let item = self.kernel.first()?;
        let position = (item.dot as usize).checked_sub(1)?;
        Some(grammar.productions[item.production].symbols[position])
    }

    /// How many of the transitions are on tokens.
    pub(crate) fn shift_count(&self) -> usize {
        self.transitions.partition_point(|(symbol, _)| matches!(symbol, Symbol::Token(_)))
    }

    /// The productions that have `token` as a lookahead, but for an augmented one.
    pub(crate) fn reductions_on(&self, grammar: &Grammar, token: TokenId) -> Vec<ProductionId> {
        let mut found = Vec::new();
        for (production, lookaheads) in &self.reductions {
            if lookaheads.contains(token) && !grammar.accepts(*production) {
                found.push(*production);
            }
        }
        found
    }

    /// The tokens with more than one move before precedence is applied.
    pub(crate) fn contested(&self) -> TokenSet {
        let mut seen = TokenSet::new();
        let mut contested = TokenSet::new();
        if !self.reductions.is_empty() {
            for &(symbol, _) in &self.transitions {
                if let Symbol::Token(token) = symbol {
                    seen.insert(token);
                }
            }
        }
        for (_, lookaheads) in &self.reductions {
            contested.union_with(&seen.intersection(lookaheads));
            seen.union_with(lookaheads);
        }
        contested
    }

    /// Whether the state can shift the token, or accept on it.
    pub(crate) fn shifts(&self, grammar: &Grammar, token: TokenId) -> bool {
        self.transition(Symbol::Token(token)).is_some()
            || token == TokenId::END && self.reductions.iter().any(|(id, _)| grammar.accepts(*id))
    }

    /// The position in the kernel of an item that is in it.
    pub(crate) fn kernel_position(&self, item: Item) -> usize {
        self.kernel.binary_search(&item).expect("the item is in the kernel")
    }

    /// The kernel, then the items that closure adds.
    pub fn items(&self, grammar: &Grammar) -> Vec<Item> {
        let mut items = self.kernel.clone();
        let mut added = vec![false; grammar.rules.len()];
        let mut i = 0;
        while i < items.len() {
            if let Some(Symbol::Rule(rule)) = items[i].next(grammar)
                && !std::mem::replace(&mut added[rule.index()], true)
            {
                for &production in &grammar.rules[rule].productions {
                    items.push(Item { production, dot: 0 });
                }
            }
            i += 1;
        }
        items
    }
}

/// A number that orders symbols as `Ord` does, without its calls.
#[inline(always)]
fn rank(symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Token(token) => token.0,
        Symbol::Rule(rule) => rule.0 | 1 << 31,
    }
}

/// An LR automaton. Entry `i` starts in state `i`. There is no state after the end of the input:
/// to reduce an entry's augmented production is to accept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// In breadth-first order.
    pub states: IdVec<StateId, State>,
    /// What built it.
    pub algorithm: Algorithm,
}

impl Automaton {
    /// Whether the transition leaves behind the last item whose production `is_valid`, so that only
    /// a known mistake can go on after it.
    pub fn enters_mistake(
        &self,
        from: StateId,
        to: StateId,
        is_valid: &IdVec<ProductionId, bool>,
    ) -> bool {
        let has_valid_item =
            |state: StateId| self.states[state].kernel.iter().any(|item| is_valid[item.production]);
        has_valid_item(from) && !has_valid_item(to)
    }

    /// For each state, those with a transition to it, in ascending order.
    pub fn predecessors(&self) -> IdVec<StateId, Vec<StateId>> {
        let mut predecessors: IdVec<StateId, Vec<StateId>> =
            vec![Vec::new(); self.states.len()].into();
        for (id, state) in self.states.with_ids() {
            for &(_, target) in &state.transitions {
                predecessors[target].push(id);
            }
        }
        predecessors
    }
}
