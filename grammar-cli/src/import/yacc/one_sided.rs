//! CUP's rule for a conflict in which only one side has a precedence.
//!
//! Yacc calls that a conflict, and shifts. CUP takes no precedence as the lowest of all, and says
//! nothing. The module spells that out, for just the conflicts that arise:
//!
//! | Has a precedence | CUP | In the module |
//! |---|---|---|
//! | The token | Shifts | `#[shift(TOKEN)]` on the alternative |
//! | The alternative | Reduces | The token is on a first line, `precedence TOKEN;` |

use std::collections::HashMap;

use super::model::{PrecedenceLine, SymbolId, Use, YaccGrammar};
use super::names::Names;
use crate::import::problem::Span;

/// A shift/reduce conflict that is left by Yacc's rules.
pub(crate) struct Unsettled {
    /// By its name in the module.
    pub(crate) token: String,
    /// The alternative that could be reduced.
    pub(crate) alternative: Span,
}

impl YaccGrammar<'_> {
    pub(crate) fn settle_as_cup(&mut self, conflicts: &[Unsettled]) {
        let by_name: HashMap<_, _> =
            Names::new(self, None).in_grammar.into_iter().zip(0..).collect();
        let mut lowest = Vec::new();
        for conflict in conflicts {
            let Some(&token) = by_name.get(&conflict.token) else { continue };
            let Some(index) = self.alternative_at(conflict.alternative.start) else { continue };
            match (self.symbols[token].has_precedence, self.has_precedence(index)) {
                (true, false) => _ = self.shifts.entry(index).or_default().insert(token),
                (false, true) => lowest.push(token),
                _ => {}
            }
        }
        lowest.sort_unstable();
        lowest.dedup();
        let mentioned =
            |&symbol: &SymbolId| Use { symbol, span: self.symbols[symbol].span.clone() };
        let tokens: Vec<_> = lowest.iter().map(mentioned).collect();
        if let Some(span) = tokens.first().map(|token| token.span.clone()) {
            let note = Some("In CUP, a token with no precedence loses to an alternative with one.");
            self.precedence.insert(0, PrecedenceLine { keyword: "precedence", span, tokens, note });
        }
    }

    fn alternative_at(&self, offset: usize) -> Option<usize> {
        self.alternatives.partition_point(|it| it.span.start <= offset).checked_sub(1)
    }

    fn has_precedence(&self, alternative: usize) -> bool {
        let alternative = &self.alternatives[alternative];
        let last_token = alternative.symbols().rfind(|part| !self.symbols[part.symbol].is_rule());
        let decisive = alternative.precedence.as_ref().or(last_token);
        decisive.is_some_and(|token| self.symbols[token.symbol].has_precedence)
    }
}
