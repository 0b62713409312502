//! Rules that make a grammar meaningless: those that never finish, and those that derive themselves.

use super::assemble::Assembly;
use super::origin::RuleKind;
use crate::checked::Checked;
use crate::diagnostic::listed;
use crate::{Diagnostic, Diagnostics};
use grammar_core::{Grammar, IdVec, ProductionId, RuleId, Symbol, health};

/// Reports each group of rules that can never finish by its own fault, and tells if there is none.
pub(super) fn all_finish(assembly: &Assembly, diagnostics: &mut Diagnostics) -> bool {
    let reachable = health::reachable(&assembly.grammar);
    let mut grammar = std::borrow::Cow::Borrowed(&assembly.grammar);
    let mut all_finish = true;
    loop {
        let productive = health::productive(&grammar);
        let stuck = grammar.rules.ids().filter(|&rule| reachable[rule] && !productive[rule]);
        let Some(group) = culprits(&grammar, &stuck.collect::<Vec<_>>()) else { break };
        all_finish = false;
        diagnostics.push(never_finishes(assembly, &group));
        if diagnostics.is_full() {
            break;
        }
        // Mend them, to see what else is stuck for its own reasons.
        for rule in group {
            grammar.to_mut().add_production(rule, Vec::new());
        }
    }
    all_finish
}

/// Whether each production can match some text with no known mistake in it. Reports the entries that
/// cannot.
pub(super) fn valid_productions(
    assembly: &Assembly,
    diagnostics: &mut Diagnostics,
) -> IdVec<ProductionId, bool> {
    if assembly.mistakes.iter().all(Vec::is_empty) {
        return vec![true; assembly.mistakes.len()].into();
    }
    // A production that needs a rule with no productions never finishes.
    let mut grammar = assembly.grammar.clone();
    let impossible = Symbol::Rule(grammar.add_rule(String::new()));
    for (id, _) in assembly.mistakes.with_ids().filter(|(_, mistakes)| !mistakes.is_empty()) {
        grammar.productions[id].symbols = vec![impossible];
    }
    let productive = health::productive(&grammar);
    for entry in grammar.entries.iter().filter(|entry| !productive[entry.rule]) {
        let name = &grammar.rules[entry.rule].name;
        let message =
            format!("no input is a valid `{name}`: every way to match it has an `#[error]`");
        let error = Diagnostic::error(assembly.rules[entry.rule].location, message);
        diagnostics.push(error.help("add an alternative for what is right"));
    }
    let finishes = |symbol: &Symbol| !matches!(*symbol, Symbol::Rule(rule) if !productive[rule]);
    grammar.productions.iter().map(|production| production.symbols.iter().all(finishes)).collect()
}

/// A group of stuck rules that need only each other.
fn culprits(grammar: &Grammar, stuck: &[RuleId]) -> Option<Vec<RuleId>> {
    let empty = || IdVec::<RuleId, Vec<RuleId>>::from(vec![Vec::new(); grammar.rules.len()]);
    let mut needs = empty();
    let mut needed_by = empty();
    for &rule in stuck {
        for &production in &grammar.rules[rule].productions {
            for symbol in &grammar.productions[production].symbols {
                if let Symbol::Rule(other) = *symbol
                    && stuck.binary_search(&other).is_ok()
                {
                    needs[rule].push(other);
                    needed_by[other].push(rule);
                }
            }
        }
    }
    // The last rule to start a flood against the edges needs nothing that does not need it.
    let mut seen = vec![false; grammar.rules.len()];
    let floods = stuck.iter().filter(|&&rule| !flood(&needed_by, rule, &mut seen).is_empty());
    let root = floods.fold(None, |_, &rule| Some(rule))?;
    seen.fill(false);
    let mut group = flood(&needs, root, &mut seen);
    group.sort();
    Some(group)
}

/// The rules that `start` leads to and that were not seen before.
fn flood(edges: &IdVec<RuleId, Vec<RuleId>>, start: RuleId, seen: &mut [bool]) -> Vec<RuleId> {
    let mut found = Vec::new();
    let mut pending = vec![start];
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut seen[rule.index()], true) {
            found.push(rule);
            pending.extend_from_slice(&edges[rule]);
        }
    }
    found
}

fn never_finishes(assembly: &Assembly, group: &[RuleId]) -> Diagnostic {
    let named =
        group.iter().filter(|&&rule| matches!(assembly.rules[rule].kind, RuleKind::Named(_)));
    let first = *named.clone().next().unwrap_or(&group[0]);
    let name = &assembly.grammar.rules[first].name;
    let needed =
        listed(named.clone().take(6).map(|&rule| &assembly.grammar.rules[rule].name), "or");
    let reason = match named.count() {
        0 | 1 => format!("every alternative needs another `{name}`"),
        _ => format!("every alternative of these rules needs another {needed}"),
    };
    Diagnostic::error(
        assembly.rules[first].location,
        format!("`{name}` can never finish: {reason}"),
    )
    .help("add an alternative that ends the recursion")
}

/// Reports each group of rules that derive themselves, and tells if there is none.
pub(super) fn is_acyclic(
    assembly: &Assembly,
    checked: &Checked,
    diagnostics: &mut Diagnostics,
) -> bool {
    let grammar = &assembly.grammar;
    let mut cycles = health::cycles(grammar);
    if !cycles.is_empty() {
        let reachable = health::reachable(grammar);
        cycles.retain(|cycle| reachable[grammar.productions[cycle[0]].rule]);
    }
    cycles.iter().for_each(|cycle| diagnostics.push(derives_itself(assembly, checked, cycle)));
    cycles.is_empty()
}

fn derives_itself(assembly: &Assembly, checked: &Checked, cycle: &[ProductionId]) -> Diagnostic {
    let grammar = &assembly.grammar;
    let rule_of = |production: ProductionId| grammar.productions[production].rule;
    let is_named =
        |&id: &ProductionId| matches!(assembly.rules[rule_of(id)].kind, RuleKind::Named(_));
    let Some(start) = cycle.iter().position(is_named) else {
        let message =
            "the item of this list can match nothing, so the list could repeat it for ever";
        return Diagnostic::error(assembly.rules[rule_of(cycle[0])].location, message)
            .help("make the item match at least one token; `x*` already allows for none");
    };
    let steps: Vec<ProductionId> =
        cycle[start..].iter().chain(&cycle[..start]).copied().filter(is_named).collect();
    let name = &grammar.rules[rule_of(steps[0])].name;
    let mut message =
        format!("`{name}` can match just itself, so some inputs have endlessly many parses");
    for &step in steps.iter().take(10) {
        let origin = &assembly.origins[step];
        let parts: Vec<&str> = origin.parts.iter().map(|part| part.notation.as_str()).collect();
        let line = origin.alternative.map_or(0, |id| checked.alternatives[id].location.line());
        message += &format!(
            "\n  line {line}: {} {{ {} }}",
            grammar.rules[rule_of(step)].name,
            parts.join(" ")
        );
    }
    let help = match steps.iter().all(|&step| assembly.origins[step].parts.len() == 1) {
        true if steps.len() == 1 => "remove this alternative, or add a token to it",
        true => "remove one of these alternatives, or add a token to it",
        false => "the other symbols can match nothing: make one of them match at least one token",
    };
    let alternative =
        assembly.origins[steps[0]].alternative.map(|id| checked.alternatives[id].location);
    Diagnostic::error(alternative.unwrap_or(assembly.rules[rule_of(steps[0])].location), message)
        .help(help)
}
