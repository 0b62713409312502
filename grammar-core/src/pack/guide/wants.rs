//! What a person would say that each state waits for.
//!
//! After `x =`, the parser can take a name, a number, `-` or `(`, and a person says "an expression".
//! [`Wants::rules`] finds such rules. After `(a`, it can take `)` and every operator, and a person says
//! only `)`. [`Wants::continuations`] finds the tokens to leave out.

use super::Guide;
use crate::{Grammar, IdVec, RuleId, Sets, State, Symbol, TokenId, TokenSet};
use grammar_format::{Role, Wanted};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A rule's own name is worth using in place of this many tokens.
const TOKENS_FOR_A_NAME: usize = 3;

pub(super) struct Wants<'a> {
    grammar: &'a Grammar,
    guide: &'a Guide<'a>,
    sets: &'a Sets,
    roles: &'a IdVec<TokenId, Role>,
    /// For the rules that can come next in some state, those to name.
    covers: BTreeMap<Vec<RuleId>, Vec<(RuleId, Wanted)>>,
    /// For a rule, whether it can start with each other.
    corners: BTreeMap<RuleId, IdVec<RuleId, bool>>,
}

impl<'a> Wants<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        guide: &'a Guide<'a>,
        sets: &'a Sets,
        roles: &'a IdVec<TokenId, Role>,
    ) -> Self {
        Self { grammar, guide, sets, roles, covers: BTreeMap::new(), corners: BTreeMap::new() }
    }

    /// The rules to name in `state`, and those that repair may insert there.
    pub(super) fn rules(&mut self, state: &State) -> Vec<(RuleId, Wanted)> {
        let mut next = Vec::new();
        for &(symbol, _) in &state.transitions {
            if let Symbol::Rule(rule) = symbol {
                next.push(rule);
            }
        }
        let mut candidates = next.clone();
        candidates.extend(self.open_list(state));
        candidates.retain(|&rule| self.guide.rules[rule].name.is_some());
        if !self.covers.contains_key(&candidates) {
            self.covers.insert(candidates.clone(), self.cover(&candidates));
        }
        let mut list = self.covers[&candidates].clone();

        for rule in next {
            let guide = &self.guide.rules[rule];
            let is_needed = || {
                let mut items = state.kernel.iter();
                items.any(|item| item.next(self.grammar) == Some(Symbol::Rule(rule)))
            };
            let known = list.iter_mut().find(|(other, _)| *other == rule);
            if guide.name.is_some() && (guide.has_stand_in || known.is_some() || is_needed()) {
                match known {
                    Some((_, how)) => *how = how.or(Wanted::INSERTABLE),
                    None => list.push((rule, Wanted::INSERTABLE)),
                }
            }
        }
        list
    }

    /// The fewest rules whose first tokens are those of all `candidates`: of any, and then of those
    /// with a `#[name]`.
    fn cover(&self, candidates: &[RuleId]) -> Vec<(RuleId, Wanted)> {
        let mut candidates = candidates.to_vec();
        // Of `exps`, `exp` and `exp_kind`, which start alike, the shortest name is the plainest.
        candidates.sort_by_cached_key(|&id| {
            let rule = &self.guide.rules[id];
            (
                Reverse(self.sets.first(id).len()),
                !rule.is_named,
                rule.name.as_ref().map(String::len),
            )
        });
        let mut list = Vec::new();
        for how in [Wanted::TO_SHORTEN, Wanted::BY_NAME] {
            let mut covered = TokenSet::new();
            for &rule in &candidates {
                let first = self.sets.first(rule);
                let new = first.len() - first.intersection(&covered).len();
                let is_worth_it = match self.guide.rules[rule].is_named {
                    true => new > 0,
                    false => {
                        how == Wanted::TO_SHORTEN
                            && new >= TOKENS_FOR_A_NAME
                            && !self.sets.nullable(rule)
                    }
                };
                if is_worth_it {
                    covered.union_with(first);
                    list.push((rule, how));
                }
            }
        }
        list
    }

    /// The rule on top of the stack in `state`, if it is a list whose next item comes with no separator.
    fn open_list(&self, state: &State) -> Option<RuleId> {
        let Some(Symbol::Rule(rule)) = state.symbol_before(self.grammar) else { return None };
        let first = self.sets.first(rule);
        let mut next = TokenSet::new();
        for item in &state.kernel {
            self.sets.add_first(item.rest(self.grammar), &mut next);
        }
        (!first.is_empty() && first.iter().all(|token| next.contains(token))).then_some(rule)
    }

    /// The tokens that only make a phrase longer which could end in `state`: operators, for the most
    /// part. Such a phrase is complete there, or is the first part of a longer one of its kind.
    pub(super) fn continuations(&mut self, state: &State) -> TokenSet {
        let grammar = self.grammar;
        let Some(top) = state.symbol_before(grammar) else { return TokenSet::new() };
        // After `return` or `,`, what may be left out is still what a person looks for.
        let is_operand = match top {
            Symbol::Rule(_) => true,
            Symbol::Token(token) => {
                let guide = &self.guide.tokens[token];
                guide.literal.is_none() && !guide.is_layout || self.roles[token].has(Role::CLOSER)
            }
        };
        let can_end = is_operand && state.kernel.iter().any(|item| item.rest(grammar).is_empty());

        let mut continuing = TokenSet::new();
        let mut needed = TokenSet::new();
        if let Some(list) = self.open_list(state) {
            needed.union_with(self.sets.first(list));
        }
        for item in state.kernel.iter().filter(|item| !item.rest(grammar).is_empty()) {
            let rule = grammar.productions[item.production].rule;
            let extends = item.dot == 1 && self.can_start_with(top, rule);
            if !extends && !can_end {
                self.sets.add_first(item.rest(grammar), &mut needed);
                continue;
            }
            let mut first = TokenSet::new();
            self.sets.add_first(item.rest(grammar), &mut first);
            for token in &first {
                let role = self.roles[token];
                let is_mark = role.has(Role::CLOSER)
                    || role.has(Role::SEPARATOR)
                    || role.has(Role::BINDER) && !extends;
                if is_mark { &mut needed } else { &mut continuing }.insert(token);
            }
        }
        for token in &needed {
            continuing.remove(token);
        }
        continuing
    }

    fn can_start_with(&mut self, symbol: Symbol, corner: RuleId) -> bool {
        let Symbol::Rule(rule) = symbol else { return false };
        let grammar = self.grammar;
        let corners = self.corners.entry(rule).or_insert_with(|| {
            grammar.rules_reached(&[symbol], &|symbols| &symbols[..symbols.len().min(1)])
        });
        corners[corner]
    }
}
