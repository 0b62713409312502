//! Whether a fix takes inputs out of the language, and not just parses.

use super::verify::Rebuilt;
use crate::explain::search::{Goal, Space, Start};
use crate::explain::{Choice, Clash, MAX_STEPS_FOR_A_CAUSE};
use crate::{Fork, Grammar, IdVec, Move, Readings, RuleId, Symbol, Table, TokenId};
use std::collections::BTreeMap;

/// The most clashes of one cause that are tried.
const MAX_TRIALS: usize = 8;

/// The most tokens that a rule is spelled with.
const MAX_TOKENS: usize = 50;

/// The most passes over the grammar in search of short spellings.
const MAX_PASSES: usize = 50;

/// The most moves that the edited table makes on one input.
const MAX_MOVES: usize = 10_000;

/// An input that needs the move that has lost some clash, and that the rebuilt table rejects.
pub(super) fn lost_input<'c>(
    grammar: &Grammar,
    rebuilt: &Rebuilt,
    space: &mut Space<'_>,
    losers: impl Iterator<Item = (&'c Clash, Choice)>,
) -> Option<Vec<TokenId>> {
    let spellings = short_spellings(grammar);
    let table = with_conflicts_as_forks(&rebuilt.table);
    losers.take(MAX_TRIALS).find_map(|(clash, loser)| {
        let start = Start { stack: vec![clash.state], token: clash.token, choices: [loser; 2] };
        let found =
            space.search(&[start], Goal::Accept, MAX_STEPS_FOR_A_CAUSE / MAX_TRIALS).ok()?;
        let [parse, _] = space.parses(&found);
        let symbols = parse.symbols();
        let before = spell(&spellings, &symbols[..parse.dot()])?;
        let input = spell(&spellings, &symbols)?;
        let readings = Readings::of(&rebuilt.grammar, &table, found.stack[0], &input, MAX_MOVES)?;
        // An error before the clash is the fault of the spelling, which knows no precedence.
        (readings.accepted.is_empty() && readings.furthest >= before.len()).then_some(input)
    })
}

/// The other causes have yet to be settled, so a fix is not blamed for how they go by default.
fn with_conflicts_as_forks(table: &Table) -> Table {
    let mut forks: BTreeMap<_, Fork> =
        table.forks.iter().map(|fork| ((fork.state, fork.token), fork.clone())).collect();
    for conflict in &table.conflicts {
        let state = conflict.state;
        let token = conflict.token;
        let mut moves = table.moves_on(state, token);
        if moves != [Move::Error] {
            let losers = &conflict.reductions[usize::from(!conflict.shift)..];
            moves.extend(losers.iter().map(|&id| Move::Reduce(id)));
            forks.insert((state, token), Fork { state, token, moves });
        }
    }
    Table { forks: forks.into_values().collect(), ..table.clone() }
}

/// For each rule, some tokens that it matches, if few enough were found.
type Spellings = IdVec<RuleId, Option<Vec<TokenId>>>;

fn short_spellings(grammar: &Grammar) -> Spellings {
    let mut spellings: Spellings = vec![None; grammar.rules.len()].into();
    for _ in 0..MAX_PASSES {
        let mut changed = false;
        // Grammars are mostly written from the top down.
        for production in grammar.productions.iter().rev() {
            let known = spellings[production.rule].as_ref().map_or(MAX_TOKENS, Vec::len);
            if let Some(new) =
                spell(&spellings, &production.symbols).filter(|new| new.len() < known)
            {
                spellings[production.rule] = Some(new);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    spellings
}

fn spell(spellings: &Spellings, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
    let mut tokens = Vec::new();
    for &symbol in symbols {
        match symbol {
            Symbol::Token(TokenId::ERROR) => return None,
            Symbol::Token(token) => tokens.push(token),
            Symbol::Rule(rule) => tokens.extend_from_slice(spellings[rule].as_ref()?),
        }
    }
    Some(tokens)
}
