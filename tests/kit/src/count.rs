//! Counts parse trees by trying every way to cut the input.

use grammar_core::{Grammar, RuleId, Symbol};

/// How many trees derive `input` from `start`, precedence aside, counting no further than `cap`.
/// A rule in the input stands for itself.
pub fn count_parses(grammar: &Grammar, start: RuleId, input: &[Symbol], cap: u64) -> u64 {
    let positions = input.len() + 1;
    // trees[rule][from][to], filled from short stretches to long ones.
    let mut trees = vec![vec![vec![0; positions]; positions]; grammar.rules.len()];
    for length in 0..positions {
        for from in 0..positions - length {
            let to = from + length;
            // Through empty and unit productions, the counts of one stretch depend on each other.
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (id, rule) in grammar.rules.with_ids() {
                    let mut count = u64::from(input[from..to] == [Symbol::Rule(id)]);
                    for &production in &rule.productions {
                        let symbols = &grammar.productions[production].symbols;
                        count += cuts(symbols, input, (from, to), &trees, cap);
                    }
                    let known = &mut trees[id.index()][from][to];
                    changed |= *known != count.min(cap);
                    *known = count.min(cap);
                }
            }
        }
    }
    trees[start.index()][0][input.len()]
}

/// The ways in which `symbols` derive `input[from..to]`.
fn cuts(
    symbols: &[Symbol],
    input: &[Symbol],
    (from, to): (usize, usize),
    trees: &[Vec<Vec<u64>>],
    cap: u64,
) -> u64 {
    let mut ways = vec![0; to + 1];
    ways[from] = 1;
    for &symbol in symbols {
        let mut after = vec![0; to + 1];
        for middle in (from..=to).filter(|&middle| ways[middle] > 0) {
            for end in middle..=to {
                let here = match symbol {
                    Symbol::Token(_) => u64::from(input[middle..end] == [symbol]),
                    Symbol::Rule(rule) => trees[rule.index()][middle][end],
                };
                after[end] = cap.min(after[end] + ways[middle] * here);
            }
        }
        ways = after;
    }
    ways[to]
}
