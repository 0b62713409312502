//! Takes error recovery out of a grammar. What needs `error` never matches valid input.

use grammar_core::{IdVec, TokenId};

use crate::subject::{Ebnf, Term, WrittenId, WrittenRule};

/// A rule that needs `error` in every alternative is left with none.
pub(super) fn without(ebnf: &Ebnf) -> Ebnf {
    let mut can_match: IdVec<_, _> = vec![false; ebnf.rules.len()].into();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        // Rules mostly use later ones, so this order needs the fewest rounds.
        for (id, rule) in ebnf.rules.with_ids().rev() {
            if !can_match[id] && !all_pruned(&rule.alternatives, &can_match).is_empty() {
                can_match[id] = true;
                has_changed = true;
            }
        }
    }
    let rules = ebnf.rules.iter().map(|rule| WrittenRule {
        name: rule.name.clone(),
        span: rule.span.clone(),
        alternatives: all_pruned(&rule.alternatives, &can_match),
    });
    Ebnf { rules: rules.collect(), entries: ebnf.entries.clone() }
}

fn all_pruned(choices: &[Term], can_match: &IdVec<WrittenId, bool>) -> Vec<Term> {
    choices.iter().filter_map(|choice| pruned(choice, can_match)).collect()
}

/// `None` if nothing is left that can match.
fn pruned(term: &Term, can_match: &IdVec<WrittenId, bool>) -> Option<Term> {
    let prune = |part: &Term| pruned(part, can_match);
    Some(match term {
        Term::Token(TokenId::ERROR) => return None,
        Term::Rule(rule) if !can_match[*rule] => return None,
        Term::Token(_) | Term::Rule(_) => term.clone(),
        Term::Sequence(parts) => Term::Sequence(parts.iter().map(prune).collect::<Option<_>>()?),
        Term::Choice(choices) => {
            Term::Choice(Some(all_pruned(choices, can_match)).filter(|left| !left.is_empty())?)
        }
        Term::Optional(inner) => match prune(inner) {
            Some(inner) => Term::Optional(inner.into()),
            None => Term::Sequence(Vec::new()),
        },
        Term::Repeat { item, separator, trailing } => match separator.as_deref().map(prune) {
            Some(None) => prune(item)?,
            separator => Term::Repeat {
                item: prune(item)?.into(),
                separator: separator.flatten().map(Box::new),
                trailing: *trailing,
            },
        },
    })
}
