//! Edits to a grammar that stands as it was written.

use grammar_core::explain::{Edit, Source, add_lines, add_tries};
use grammar_core::{Grammar, Production, ProductionId, RuleId, Symbol, TryRank};

/// The most symbols that inlining one rule may write.
const MAX_INLINED_SYMBOLS: usize = 20_000;

/// The [`Source`] of a grammar in which every production is an alternative of its own.
pub struct Plain;

impl Source for Plain {
    fn try_rank(&self, production: ProductionId) -> Option<TryRank> {
        Some(TryRank(production.0))
    }

    fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar> {
        let mut grammar = grammar.clone();
        for edit in edits {
            match edit {
                Edit::Shift(production, tokens) => {
                    grammar.productions[*production].shifts.extend(tokens);
                }
                Edit::Precedence(lines) => add_lines(&mut grammar, lines),
                Edit::Try(places) => add_tries(&mut grammar, self, places),
                Edit::Inline(_) | Edit::Algorithm(_) => {}
            }
        }
        // Last, because it renumbers the productions.
        for edit in edits {
            if let Edit::Inline(rule) = *edit {
                inline(&mut grammar, rule)?;
            }
        }
        Some(grammar)
    }
}

/// Writes the rule out wherever it is used, unless it is an entry, uses itself, or has a guard or
/// a mark.
fn inline(grammar: &mut Grammar, rule: RuleId) -> Option<()> {
    let used = Symbol::Rule(rule);
    let bodies: Vec<Production> =
        grammar.rules[rule].productions.iter().map(|&id| grammar.productions[id].clone()).collect();
    if grammar.entries.iter().any(|entry| entry.rule == rule)
        || bodies
            .iter()
            .any(|body| body.symbols.contains(&used) || body.guarded || !body.tries.is_empty())
    {
        return None;
    }
    let mut room = MAX_INLINED_SYMBOLS;
    let old = std::mem::take(&mut grammar.productions);
    let mut kept = vec![false; old.len()];
    for definition in grammar.rules.iter_mut() {
        definition.productions.drain(..).for_each(|id: ProductionId| kept[id.index()] = true);
    }
    let mut entries = grammar.entries.clone();
    for (id, production) in old.with_ids().filter(|(id, _)| kept[id.index()]) {
        let mut copies = vec![Vec::new()];
        for &symbol in &production.symbols {
            if symbol != used {
                copies.iter_mut().for_each(|copy| copy.push(symbol));
                continue;
            }
            room = room.checked_sub(copies.len() * bodies.len() * production.symbols.len())?;
            copies = (copies.iter())
                .flat_map(|copy| bodies.iter().map(|body| [&copy[..], &body.symbols].concat()))
                .collect();
        }
        let is_explicit = production.level != grammar.default_level(&production.symbols);
        for symbols in copies {
            let copy = grammar.add_production(production.rule, symbols);
            grammar.productions[copy].shifts.clone_from(&production.shifts);
            grammar.productions[copy].guarded = production.guarded;
            production.tries.iter().for_each(|mark| grammar.add_try(copy, mark.rank));
            if is_explicit {
                grammar.productions[copy].level = production.level;
            }
            if let Some(at) = grammar.entries.iter().position(|entry| entry.accept == id) {
                entries[at].accept = copy;
            }
        }
    }
    grammar.entries = entries;
    Some(())
}
