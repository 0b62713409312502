//! Which moves the `#[try]` marks of a grammar cover, and which conflicts are beyond them.
//!
//! A reduction belongs to its alternative. A shift belongs to each alternative that has begun and
//! that the token can continue, which are those of the state's kernel. With
//!
//! ```text
//! atom → ID                        (1)
//! atom → ID "<" type ">" arguments (2)
//! ```
//!
//! the reduction before `"<"` is marked by a mark on (1), and the shift by a mark on (2). The
//! productions of a helper rule belong to every alternative that uses the rule.

use crate::{
    Grammar, IdVec, Item, ProductionId, RuleId, Sets, State, Symbol, TokenId, TokenSet, TryRank,
};
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// What the marks say of one shift. It depends on the shift's state, and IELR(1) carries it to others.
#[derive(Clone, Default)]
pub(crate) struct ShiftMarks {
    /// The best of the marks that cover it.
    pub(crate) best: Option<TryRank>,
    /// The reductions that no mark may weigh against it: see [`Marks::ends_or_goes_on`].
    pub(crate) barred: Vec<ProductionId>,
}

/// The marks of a grammar.
pub(crate) struct Marks<'a> {
    grammar: &'a Grammar,
    has_any: bool,
    /// For each helper rule, the marks of the alternatives that use it.
    inherited: IdVec<RuleId, BTreeSet<TryRank>>,
    sets: OnceCell<Sets>,
    /// For each rule, itself and the rules that its text can end with.
    endings: IdVec<RuleId, OnceCell<IdVec<RuleId, bool>>>,
}

impl<'a> Marks<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let mut inherited: IdVec<RuleId, _> = vec![BTreeSet::new(); grammar.rules.len()].into();
        let mut has_any = false;
        for production in grammar.productions.iter() {
            for mark in &production.tries {
                has_any = true;
                let mut pending = production.symbols[mark.symbols.clone()].to_vec();
                while let Some(symbol) = pending.pop() {
                    if let Symbol::Rule(rule) = symbol
                        && grammar.rules[rule].is_helper
                        && inherited[rule].insert(mark.rank)
                    {
                        for &id in &grammar.rules[rule].productions {
                            pending.extend(&grammar.productions[id].symbols);
                        }
                    }
                }
            }
        }
        let endings = vec![OnceCell::new(); grammar.rules.len()].into();
        Self { grammar, has_any, inherited, sets: OnceCell::new(), endings }
    }

    /// Whether the grammar has a mark.
    pub(crate) fn has_any(&self) -> bool {
        self.has_any
    }

    /// The marks that cover a reduction.
    pub(crate) fn on_reduction(&self, id: ProductionId) -> BTreeSet<TryRank> {
        let production = &self.grammar.productions[id];
        let own = production.tries.iter().filter(|it| it.symbols.end == production.symbols.len());
        own.map(|mark| mark.rank).chain(self.inherited[production.rule].iter().copied()).collect()
    }

    /// The marks that cover the shift of a token.
    pub(crate) fn on_shift(&self, state: &State, token: TokenId) -> BTreeSet<TryRank> {
        let mut ranks = BTreeSet::new();
        for item in self.readers(state, token) {
            let production = &self.grammar.productions[item.production];
            let dot = item.dot as usize;
            ranks.extend(&self.inherited[production.rule]);
            for mark in &production.tries {
                let is_under_way = mark.symbols.start < dot && dot < mark.symbols.end;
                if is_under_way && self.starts(&production.symbols[dot..mark.symbols.end], token) {
                    ranks.insert(mark.rank);
                }
            }
        }
        ranks
    }

    /// What the marks say of the shift of a token that competes with these reductions.
    pub(crate) fn shift(
        &self,
        state: &State,
        token: TokenId,
        reductions: &[ProductionId],
    ) -> ShiftMarks {
        if !self.has_any {
            return ShiftMarks::default();
        }
        let barred = reductions.iter().filter(|&&id| self.ends_or_goes_on(state, token, id));
        ShiftMarks {
            best: self.on_shift(state, token).pop_first(),
            barred: barred.copied().collect(),
        }
    }

    /// Whether the reduction ends a right-recursive production, and the shift makes it longer, by
    /// going on in a rule that it can end with. `e → e + e •` against `e → e • * e` is such a
    /// choice, and so is `s → if s •` against `s → if s • else s`.
    ///
    /// Both moves then succeed at every level of the recursion, so reading ahead would not find out
    /// which is meant. It would only choose an associativity in silence, and slowly.
    pub(crate) fn ends_or_goes_on(
        &self,
        state: &State,
        token: TokenId,
        reduction: ProductionId,
    ) -> bool {
        let rule_of = |item: Item| self.grammar.productions[item.production].rule;
        state.kernel.iter().any(|&ending| {
            self.is_ended_by(ending, reduction)
                && self.has_just_recursed(ending)
                && (self.readers(state, token))
                    .any(|reader| self.endings(rule_of(ending))[rule_of(reader)])
        })
    }

    /// Whether the reduction is the item's own, or the first step in leaving its rest empty, as in
    /// `s → if s • optional_else`.
    fn is_ended_by(&self, item: Item, reduction: ProductionId) -> bool {
        let rest = item.rest(self.grammar);
        let Some(&first) = rest.first() else { return item.production == reduction };
        if !self.grammar.productions[reduction].symbols.is_empty() || !self.is_nullable(rest) {
            return false;
        }
        let leading =
            self.grammar.rules_reached(&[first], &|symbols| match self.is_nullable(symbols) {
                true => &symbols[..symbols.len().min(1)],
                false => &[],
            });
        leading[self.grammar.productions[reduction].rule]
    }

    /// Whether what the item has read can end with the item's own rule.
    fn has_just_recursed(&self, item: Item) -> bool {
        let production = &self.grammar.productions[item.production];
        self.tail(&production.symbols[..item.dot as usize]).iter().any(
            |symbol| matches!(*symbol, Symbol::Rule(last) if self.endings(last)[production.rule]),
        )
    }

    fn endings(&self, rule: RuleId) -> &IdVec<RuleId, bool> {
        self.endings[rule]
            .get_or_init(|| self.grammar.rules_reached(&[Symbol::Rule(rule)], &|it| self.tail(it)))
    }

    /// The symbols after which the rest can be empty.
    fn tail<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        &symbols[symbols.iter().rposition(|&symbol| !self.is_nullable(&[symbol])).unwrap_or(0)..]
    }

    /// The kernel items that the token can continue.
    fn readers(&self, state: &State, token: TokenId) -> impl Iterator<Item = Item> {
        state.kernel.iter().copied().filter(move |item| self.starts(item.rest(self.grammar), token))
    }

    fn starts(&self, symbols: &[Symbol], token: TokenId) -> bool {
        let mut first = TokenSet::new();
        self.sets().add_first(symbols, &mut first);
        first.contains(token)
    }

    fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|it| matches!(*it, Symbol::Rule(rule) if self.sets().nullable(rule)))
    }

    fn sets(&self) -> &Sets {
        self.sets.get_or_init(|| Sets::new(self.grammar))
    }
}
