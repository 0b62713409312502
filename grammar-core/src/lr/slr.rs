//! Lookaheads under LR(0) and SLR(1), where they depend on a reduction's rule alone.

use crate::{Algorithm, Grammar, IdVec, RuleId, Sets, Symbol, TokenId, TokenSet};

/// For SLR(1), each rule's FOLLOW set. For LR(0), every token that the grammar uses, except that an
/// entry is accepted only at the end of the input.
pub(super) fn rule_lookaheads(grammar: &Grammar, algorithm: Algorithm) -> IdVec<RuleId, TokenSet> {
    if algorithm == Algorithm::Slr {
        let sets = Sets::new(grammar);
        return grammar.rules.ids().map(|rule| sets.follow(rule).clone()).collect();
    }
    let end = TokenSet::from_iter([TokenId::END]);
    let mut used = end.clone();
    for production in grammar.productions.iter() {
        for symbol in &production.symbols {
            if let Symbol::Token(token) = *symbol {
                used.insert(token);
            }
        }
    }
    let mut by_rule: IdVec<RuleId, TokenSet> = vec![used; grammar.rules.len()].into();
    for entry in &grammar.entries {
        by_rule[grammar.productions[entry.accept].rule] = end.clone();
    }
    by_rule
}
