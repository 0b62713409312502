//! Finds the alternatives that Bison drops: those that can be part of no sentence.

use super::model::{Class, SymbolId, YaccGrammar};
use crate::import::problem::Problem;

/// Fills in [`YaccGrammar::useful`], with one warning for each useless rule.
pub(super) fn mark(grammar: &mut YaccGrammar<'_>, generator: &str) -> Result<(), Vec<Problem>> {
    let Productive { finishes, completes } = productive(grammar);
    let name = |symbol: SymbolId| grammar.symbols[symbol].name.unwrap_or_default();
    if let Some(start) = grammar.starts.iter().find(|start| !finishes[start.symbol]) {
        let message = format!("the start symbol `{}` derives no sentence", name(start.symbol));
        return Err(vec![Problem::new(start.span.clone(), message)]);
    }
    let reached = reachable(grammar, &completes);

    let mut warned = vec![false; grammar.symbols.len()];
    for (index, alternative) in grammar.alternatives.iter().enumerate() {
        let rule = &alternative.rule;
        grammar.useful[index] = completes[index] && reached[rule.symbol];
        let (span, why) = if reached[rule.symbol] {
            let Some(part) = alternative.symbols().find(|part| !finishes[part.symbol]) else {
                continue;
            };
            (&alternative.span, format!("`{}` derives no sentence", name(part.symbol)))
        } else if std::mem::replace(&mut warned[rule.symbol], true) {
            continue;
        } else if finishes[rule.symbol] {
            (&rule.span, format!("no sentence uses `{}`", name(rule.symbol)))
        } else {
            (&rule.span, format!("`{}` derives no sentence", name(rule.symbol)))
        };
        let what = if reached[rule.symbol] { "alternative" } else { "rule" };
        let message = format!("this {what} is left out, as in {generator}: {why}");
        grammar.warnings.push(Problem::new(span.clone(), message));
    }
    Ok(())
}

/// What derives a string of tokens.
struct Productive {
    /// For each symbol, whether it does.
    finishes: Vec<bool>,
    /// For each alternative, whether it does.
    completes: Vec<bool>,
}

fn productive(grammar: &YaccGrammar<'_>) -> Productive {
    let mut finishes: Vec<_> = grammar.symbols.iter().map(|s| s.class != Class::Rule).collect();
    let mut users = vec![Vec::new(); grammar.symbols.len()];
    let mut waiting = vec![0_usize; grammar.alternatives.len()];
    for (index, alternative) in grammar.alternatives.iter().enumerate() {
        for part in alternative.symbols().filter(|part| !finishes[part.symbol]) {
            users[part.symbol].push(index);
            waiting[index] += 1;
        }
    }
    let mut ready: Vec<_> = (0..waiting.len()).filter(|&index| waiting[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let rule = grammar.alternatives[index].rule.symbol;
        finishes[rule] = true;
        for user in std::mem::take(&mut users[rule]) {
            waiting[user] -= 1;
            if waiting[user] == 0 {
                ready.push(user);
            }
        }
    }
    Productive { finishes, completes: waiting.iter().map(|&count| count == 0).collect() }
}

/// Which symbols a start symbol reaches through alternatives that complete.
fn reachable(grammar: &YaccGrammar<'_>, completes: &[bool]) -> Vec<bool> {
    let mut uses = vec![Vec::new(); grammar.symbols.len()];
    for (alternative, _) in grammar.alternatives.iter().zip(completes).filter(|(_, ok)| **ok) {
        uses[alternative.rule.symbol].extend(alternative.symbols().map(|part| part.symbol));
    }
    let mut reached = vec![false; grammar.symbols.len()];
    let mut pending: Vec<_> = grammar.starts.iter().map(|start| start.symbol).collect();
    while let Some(symbol) = pending.pop() {
        reached[symbol] = true;
        pending.append(&mut uses[symbol]);
    }
    reached
}
