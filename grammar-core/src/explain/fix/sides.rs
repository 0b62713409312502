//! Edits that take the side of the shift or of the reduction, once and for all.

use super::precedence;
use crate::explain::{Cause, Choice, Clash, Edit, Source, add_lines, distinct};
use crate::table::Resolution;
use crate::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// The customary ways to settle the cause, the most fitting first.
pub(super) fn candidates(grammar: &Grammar, source: &dyn Source, cause: &Cause) -> Vec<Vec<Edit>> {
    let lines = |inlined: &[RuleId]| {
        let lines = precedence::lines(grammar, cause, inlined);
        let lines = (!lines.is_empty()).then_some(Edit::Precedence(lines));
        inlined.iter().map(|&rule| Edit::Inline(rule)).chain(lines).collect()
    };
    let mut candidates: Vec<Vec<Edit>> = vec![shifts(source, cause), lines(&[])];
    if cause.clashes.iter().any(|clash| is_between_operators(grammar, clash)) {
        candidates.reverse();
        let mut operators = operator_rules(grammar, cause);
        operators.retain(|&rule| source.can_inline(rule));
        if !operators.is_empty() {
            candidates.insert(0, lines(&operators));
        }
    }
    candidates.retain(|edits| !edits.is_empty());
    candidates
}

fn shifts(source: &dyn Source, cause: &Cause) -> Vec<Edit> {
    let mut tokens: BTreeMap<ProductionId, BTreeSet<TokenId>> = BTreeMap::new();
    for clash in &cause.clashes {
        tokens.entry(source.alternative(clash.reduce)).or_default().insert(clash.token);
    }
    tokens.into_iter().map(|(id, tokens)| Edit::Shift(id, tokens.into_iter().collect())).collect()
}

/// Whether the clash is of the form `e → … e •` against `e → e • …`.
fn is_between_operators(grammar: &Grammar, clash: &Clash) -> bool {
    let Choice::Shift(item) = clash.rival else { return false };
    let ending = &grammar.productions[clash.reduce];
    let going_on = &grammar.productions[item.production];
    item.dot == 1
        && ending.symbols.len() > 1
        && ending.symbols.last() == going_on.symbols.first()
        && (ending.rule == going_on.rule || going_on.symbols[0] == Symbol::Rule(ending.rule))
}

/// The rules that hide an operator from precedence, as `op` does in `e → e op e`.
fn operator_rules(grammar: &Grammar, cause: &Cause) -> Vec<RuleId> {
    let before_operand = |id: ProductionId| {
        let production = &grammar.productions[id];
        match *production.symbols {
            [.., Symbol::Rule(operator), Symbol::Rule(_)] if production.level.is_none() => {
                Some(operator)
            }
            _ => None,
        }
    };
    let only_tokens = |&rule: &RuleId| {
        let mut bodies = grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id]);
        bodies.all(|body| matches!(*body.symbols, [.., Symbol::Token(_)]))
    };
    distinct(cause.reductions().into_iter().filter_map(before_operand).filter(only_tokens))
}

/// The grammar after the edits, with its ids as they were. `None` if the edits change them.
pub(super) fn applied(grammar: &Grammar, source: &dyn Source, edits: &[Edit]) -> Option<Grammar> {
    let mut edited = grammar.clone();
    for edit in edits {
        match edit {
            Edit::Shift(first_copy, tokens) => {
                let is_copy = |&id: &ProductionId| source.alternative(id) == *first_copy;
                for id in grammar.productions.ids().filter(is_copy) {
                    edited.productions[id].shifts.extend(tokens);
                }
            }
            Edit::Precedence(lines) => add_lines(&mut edited, lines),
            Edit::Algorithm(_) | Edit::Inline(_) | Edit::Try(_) => return None,
        }
    }
    Some(edited)
}

/// Which of the clash's [`choices`](Clash::choices) a grammar leaves, if it leaves just one.
pub(super) fn winner(edited: &Grammar, clash: &Clash) -> Option<usize> {
    let left = Resolution::new(edited, clash.token, true, &[clash.reduce]);
    (clash.is_shift_reduce() && left.forbidden_by().is_none() && !left.is_conflict())
        .then_some(left.shift.into())
}
