//! The choice between a shift and reductions on one token, by Yacc's rules.

use crate::{Associativity, Grammar, ProductionId, TokenId};
use std::cmp::Ordering;

/// How a shift/reduce conflict was settled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// Shift, because the production lists the token in its `shifts`.
    ShiftRequested,
    /// Shift, because the token binds tighter or is right-associative.
    Shift,
    /// Reduce, because the production binds tighter or the token is left-associative.
    Reduce,
    /// Neither, because the token is non-associative.
    Error,
}

/// What is left of the candidates for one token once precedence has had its say.
pub(crate) struct Resolution {
    pub(crate) shift: bool,
    /// In ascending order.
    pub(crate) reductions: Vec<ProductionId>,
    pub(crate) decisions: Vec<(ProductionId, Outcome)>,
}

impl Resolution {
    /// `reductions` are in ascending order, and hold no augmented production.
    pub(crate) fn new(
        grammar: &Grammar,
        token: TokenId,
        shift: bool,
        reductions: &[ProductionId],
    ) -> Self {
        let mut left = Self { shift, reductions: Vec::new(), decisions: Vec::new() };
        for &production in reductions {
            let outcome = if shift && grammar.productions[production].shifts.contains(&token) {
                Some(Outcome::ShiftRequested)
            } else if left.shift {
                // As in Bison, once the shift has lost, later productions are not compared with it.
                by_precedence(grammar, token, production)
            } else {
                None
            };
            if matches!(outcome, None | Some(Outcome::Reduce)) {
                left.reductions.push(production);
            }
            if let Some(outcome) = outcome {
                left.shift &= matches!(outcome, Outcome::Shift | Outcome::ShiftRequested);
                left.decisions.push((production, outcome));
            }
        }
        left
    }

    /// The production that makes the token a syntax error here, whatever else is left.
    pub(crate) fn forbidden_by(&self) -> Option<ProductionId> {
        Some(self.decisions.iter().find(|decision| decision.1 == Outcome::Error)?.0)
    }

    pub(crate) fn is_conflict(&self) -> bool {
        usize::from(self.shift) + self.reductions.len() > 1
    }
}

fn by_precedence(grammar: &Grammar, token: TokenId, production: ProductionId) -> Option<Outcome> {
    let of_token = grammar.tokens[token].precedence?;
    match (of_token.level.cmp(&grammar.productions[production].level?), of_token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Outcome::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Outcome::Reduce),
        (Ordering::Equal, Associativity::NonAssoc) => Some(Outcome::Error),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}
