//! Rules that cannot take part in a parse, or that make every parse ambiguous.

use crate::digraph::Digraph;
use crate::{Entry, Grammar, IdVec, ProductionId, RuleId, Symbol};
use std::collections::VecDeque;

/// Whether some entry uses each rule.
pub fn reachable(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let augmented = |entry: &Entry| Symbol::Rule(grammar.productions[entry.accept].rule);
    let start: Vec<Symbol> = grammar.entries.iter().map(augmented).collect();
    grammar.rules_reached(&start, &|symbols| symbols)
}

/// Whether each rule matches some finite input.
pub fn productive(grammar: &Grammar) -> IdVec<RuleId, bool> {
    finishing(grammar, true)
}

/// Whether each rule matches the empty input.
pub fn nullable(grammar: &Grammar) -> IdVec<RuleId, bool> {
    finishing(grammar, false)
}

/// The rules that derive a string of tokens, or without `tokens_allowed` the empty string.
fn finishing(grammar: &Grammar, tokens_allowed: bool) -> IdVec<RuleId, bool> {
    // For each production, how many of its symbols are not yet known to finish.
    let mut unfinished = vec![0u32; grammar.productions.len()];
    let mut uses = Vec::new();
    let mut pending = Vec::new();
    for (rule, definition) in grammar.rules.with_ids() {
        for &production in &definition.productions {
            let mut count = 0;
            for symbol in &grammar.productions[production].symbols {
                match *symbol {
                    Symbol::Token(_) if tokens_allowed => continue,
                    Symbol::Token(_) => {}
                    Symbol::Rule(used) => uses.push((used.0, production.0)),
                }
                count += 1;
            }
            unfinished[production.index()] = count;
            if count == 0 {
                pending.push(rule);
            }
        }
    }
    let uses = Digraph::new(grammar.rules.len(), &uses);
    let mut finishes: IdVec<RuleId, bool> = vec![false; grammar.rules.len()].into();
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut finishes[rule], true) {
            continue;
        }
        for &production in uses.successors(rule.index()) {
            unfinished[production as usize] -= 1;
            if unfinished[production as usize] == 0 {
                pending.push(grammar.productions[ProductionId(production)].rule);
            }
        }
    }
    finishes
}

/// Takes out of its rule every production that matches no input, as Bison does before it builds
/// an automaton. Ids stay as they are.
#[cfg(feature = "inspect")]
pub fn drop_unproductive(grammar: &mut Grammar) {
    let productive = productive(grammar);
    let finishes = |symbol: &Symbol| !matches!(*symbol, Symbol::Rule(rule) if !productive[rule]);
    for rule in grammar.rules.iter_mut() {
        rule.productions.retain(|&id| grammar.productions[id].symbols.iter().all(finishes));
    }
}

/// One witness for each group of rules that derive themselves: productions of which each can
/// match just the rule of the next, and the last just the rule of the first.
pub fn cycles(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let nullable = nullable(grammar);
    // A step leads to a rule that is all of a production, once the other symbols are left empty.
    let mut steps: IdVec<RuleId, Vec<(ProductionId, RuleId)>> =
        vec![Vec::new(); grammar.rules.len()].into();
    let mut edges = Vec::new();
    for (rule, definition) in grammar.rules.with_ids() {
        for &production in &definition.productions {
            let symbols = &grammar.productions[production].symbols;
            let is_solid = |symbol: &Symbol| !symbol.is_among(&nullable);
            let solid = symbols.iter().filter(|symbol| is_solid(symbol)).count();
            for symbol in symbols {
                if let Symbol::Rule(next) = *symbol
                    && solid == usize::from(is_solid(symbol))
                {
                    steps[rule].push((production, next));
                    edges.push((rule.0, next.0));
                }
            }
        }
    }
    let root = Digraph::new(grammar.rules.len(), &edges).components().root;

    // In each component, search breadth first for the shortest way from its first rule back to that.
    let mut searched = vec![false; grammar.rules.len()];
    let mut reached_by: IdVec<RuleId, Option<ProductionId>> = vec![None; searched.len()].into();
    let mut witnesses = Vec::new();
    for start in grammar.rules.ids() {
        let group = root[start.index()];
        if std::mem::replace(&mut searched[group as usize], true) {
            continue;
        }
        let mut queue = VecDeque::from([start]);
        while let Some(rule) = queue.pop_front() {
            for &(production, next) in &steps[rule] {
                if root[next.index()] == group && reached_by[next].is_none() {
                    reached_by[next] = Some(production);
                    queue.push_back(next);
                }
            }
        }
        let mut witness = Vec::new();
        let mut rule = start;
        while let Some(production) = reached_by[rule] {
            witness.push(production);
            rule = grammar.productions[production].rule;
            if rule == start {
                witness.reverse();
                witnesses.push(witness);
                break;
            }
        }
    }
    witnesses
}
