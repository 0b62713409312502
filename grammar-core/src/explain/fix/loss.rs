//! Whether always shifting takes inputs out of the language, and not just parses.

use crate::explain::search::{Goal, Space, Start};
use crate::explain::{Cause, Choice, MAX_STEPS_FOR_A_CAUSE};
use crate::{Grammar, IdVec, Readings, RuleId, Symbol, Table, TokenId};

/// The most clashes of one cause that are tried.
const MAX_TRIALS: usize = 8;

/// The most tokens that a rule is spelled with.
const MAX_TOKENS: usize = 50;

/// The most passes over the grammar in search of short spellings.
const MAX_PASSES: usize = 50;

/// The most moves that the edited table makes on one input.
const MAX_MOVES: usize = 10_000;

/// An input that needs one of the cause's reductions, and that the edited grammar's table rejects.
pub(super) fn lost_input(
    grammar: &Grammar,
    (edited, table): &(Grammar, Table),
    space: &mut Space<'_>,
    cause: &Cause,
) -> Option<Vec<TokenId>> {
    let spellings = short_spellings(grammar);
    cause.clashes.iter().take(MAX_TRIALS).find_map(|clash| {
        let choices = [Choice::Reduce(clash.reduce); 2];
        let start = Start { stack: vec![clash.state], token: clash.token, choices };
        let found =
            space.search(&[start], Goal::Accept, MAX_STEPS_FOR_A_CAUSE / MAX_TRIALS).ok()?;
        let [parse, _] = space.parses(&found);
        let symbols = parse.symbols();
        let (before, input) =
            (spell(&spellings, &symbols[..parse.dot()])?, spell(&spellings, &symbols)?);
        let readings = Readings::of(edited, table, found.stack[0], &input, MAX_MOVES)?;
        (readings.accepted.is_empty() && readings.furthest > before.len()).then_some(input)
    })
}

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
                (spellings[production.rule], changed) = (Some(new), true);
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
