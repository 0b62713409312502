//! The canonical LR(1) collection, as Knuth defined it: LR(1) items, closure and goto.
//!
//! The LR(1) items of a state that differ only in their lookahead are kept as one item with a set.

use super::items::{FINISHED, Items, Successors};
use crate::interner::Interner;
use crate::{
    Algorithm, Automaton, Grammar, IdVec, RuleId, Sets, State, StateId, Symbol, TokenId, TokenSet,
    TooManyStates,
};

/// An LR(1) item: an item's number, then the number of its set of lookaheads.
fn pack(item: u32, lookaheads: u32) -> u64 {
    (item as u64) << 32 | lookaheads as u64
}

fn unpack(item: u64) -> (usize, u32) {
    ((item >> 32) as usize, item as u32)
}

/// What `β` can be in an item `A → α • B β`.
#[derive(Clone, Default)]
struct AfterRule {
    first: TokenSet,
    nullable: bool,
}

struct Collection<'a> {
    grammar: &'a Grammar,
    numbering: Items,
    /// For each item whose dot is before a rule.
    after_rule: Vec<AfterRule>,
    /// For each rule, its items `A → • B β`.
    leading: IdVec<RuleId, Vec<usize>>,
    lookahead_sets: Interner,
    /// During a closure, the lookaheads of each rule that is in it.
    closed: IdVec<RuleId, Option<TokenSet>>,
}

pub(super) fn build(grammar: &Grammar) -> Result<Automaton, TooManyStates> {
    let mut collection = Collection::new(grammar);
    let end = collection.intern(&TokenSet::from_iter([TokenId::END]));
    let mut kernels = Interner::new();
    for entry in &grammar.entries {
        kernels.intern(&[pack(collection.numbering.first[entry.accept.index()], end)]);
    }
    let mut successors = Successors::new(grammar);
    let mut states: IdVec<StateId, State> = IdVec::default();
    while states.len() < kernels.len() {
        let kernel = kernels.get(states.next_id().0);
        let closure = collection.closure(kernel);
        let numbering = &collection.numbering;
        let items = &*numbering.items;
        let next = &*numbering.next;
        let kernel: Vec<_> = kernel.iter().map(|&item| items[unpack(item).0]).collect();

        let mut reductions = Vec::new();
        for item in closure {
            let (item, lookaheads) = unpack(item);
            if next[item] == FINISHED {
                let lookaheads = TokenSet::from_words(collection.lookahead_sets.get(lookaheads));
                reductions.push((items[item].production, lookaheads));
            } else {
                successors.add(next[item], pack(item as u32 + 1, lookaheads));
            }
        }
        reductions.sort_by_key(|reduction| reduction.0);
        let mut transitions = Vec::new();
        while let Some((symbol, goto)) = successors.pop() {
            transitions.push((numbering.symbol(symbol), StateId(kernels.intern(goto).number)));
        }
        TooManyStates::check(kernels.len())?;
        states.push(State { kernel, transitions, reductions });
    }
    Ok(Automaton { states, algorithm: Algorithm::Lr1 })
}

impl<'a> Collection<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let numbering = Items::new(grammar);
        let sets = Sets::new(grammar);
        let mut after_rule = vec![AfterRule::default(); numbering.items.len()];
        for (item, AfterRule { first, nullable }) in numbering.items.iter().zip(&mut after_rule) {
            if let [Symbol::Rule(_), rest @ ..] = item.rest(grammar) {
                *nullable = sets.add_first(rest, first);
            }
        }
        let mut leading: IdVec<RuleId, Vec<usize>> = vec![Vec::new(); grammar.rules.len()].into();
        for (rule, definition) in grammar.rules.with_ids() {
            for &production in &definition.productions {
                if let [Symbol::Rule(_), ..] = *grammar.productions[production].symbols {
                    leading[rule].push(numbering.first[production.index()] as usize);
                }
            }
        }
        let closed = vec![None; grammar.rules.len()].into();
        Self { grammar, numbering, after_rule, leading, lookahead_sets: Interner::new(), closed }
    }

    fn intern(&mut self, lookaheads: &TokenSet) -> u32 {
        self.lookahead_sets.intern(lookaheads.significant_words()).number
    }

    /// For each `[A → α • B β, a]`, adds `[B → • γ, b]` for every `b` in FIRST(β a).
    fn closure(&mut self, kernel: &[u64]) -> Vec<u64> {
        let mut rules = Vec::new();
        let mut grown = Vec::new();
        for &item in kernel {
            let (item, lookaheads) = unpack(item);
            let symbol = self.numbering.next[item];
            if symbol != FINISHED && symbol >= self.numbering.tokens {
                let lookaheads = TokenSet::from_words(self.lookahead_sets.get(lookaheads));
                self.predict(item, &lookaheads, &mut rules, &mut grown);
            }
        }
        let mut done = 0;
        while let Some(&rule) = grown.get(done) {
            done += 1;
            let lookaheads = self.closed[rule].clone().unwrap_or_default();
            for i in 0..self.leading[rule].len() {
                self.predict(self.leading[rule][i], &lookaheads, &mut rules, &mut grown);
            }
        }
        let mut closure = kernel.to_vec();
        for rule in rules {
            let lookaheads = self.closed[rule].take().unwrap_or_default();
            let lookaheads = self.intern(&lookaheads);
            let first = self.numbering.first.as_slice();
            for production in &self.grammar.rules[rule].productions {
                closure.push(pack(first[production.index()], lookaheads));
            }
        }
        closure
    }

    /// One step of closure, for an item whose dot is before a rule. That rule is added to `rules` if
    /// it is new to the closure, and to `grown` if its lookaheads have yet to be passed on.
    fn predict(
        &mut self,
        item: usize,
        lookaheads: &TokenSet,
        rules: &mut Vec<RuleId>,
        grown: &mut Vec<RuleId>,
    ) {
        let rule = RuleId(self.numbering.next.as_slice()[item] - self.numbering.tokens);
        let AfterRule { first, nullable } = &self.after_rule.as_slice()[item];
        let mut changed = self.closed[rule].is_none();
        if changed {
            rules.push(rule);
        }
        let set = self.closed[rule].get_or_insert_default();
        changed |= set.union_with(first);
        if *nullable {
            changed |= set.union_with(lookaheads);
        }
        if changed {
            grown.push(rule);
        }
    }
}
