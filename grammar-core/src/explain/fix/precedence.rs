//! Precedence lines for the operators of a cause, in the order that most languages give them.
//!
//! Each token and production of the cause gets a [`Rank`], and each rank a line. For
//! `e → e "+" e | e "*" e | "-" e | e "-" e` that gives:
//!
//! ```text
//! left "+" "-";
//! left "*";
//! right PREFIX;        for `"-" e`, since its token has the level of a sum
//! ```
//!
//! The lines that the grammar already has get ranks too, which say where the new ones go.

use super::operators::{Operators, Rank};
use crate::explain::{Cause, Choice, Line, Place};
use crate::grammar::last_token;
use crate::{Associativity, Grammar, Level, ProductionId, RuleId, Symbol, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// Lines that give a level to each token and production of the cause that has none, once the rules
/// `inlined` are written out.
pub(super) fn lines(grammar: &Grammar, cause: &Cause, inlined: &[RuleId]) -> Vec<Line> {
    let operators = Operators::new(grammar);
    let mut tokens: BTreeMap<TokenId, Rank> = BTreeMap::new();
    // The tokens that could be shifted.
    for clash in &cause.clashes {
        let Choice::Shift(item) = clash.rival else { continue };
        let symbols = &grammar.productions[item.production].symbols;
        let rank = match (operators.rank(clash.token), item.rest(grammar)) {
            (Rank::Unknown | Rank::Postfix, [operand]) if *operand == symbols[0] => {
                Rank::Application
            }
            (_, [Symbol::Token(_)]) if item.dot == 1 => Rank::Postfix,
            (rank, _) => rank,
        };
        tokens.entry(clash.token).or_insert_with(|| rank);
    }
    let contested: BTreeSet<TokenId> = tokens.keys().copied().collect();

    let mut productions: Vec<(ProductionId, Rank)> = Vec::new();
    // The productions that could be reduced get a level through their last token, where that will do.
    for id in cause.reductions() {
        let symbols = grammar.productions[id].symbols.as_slice();
        if grammar.productions[id].level.is_some()
            || matches!(symbols, [.., Symbol::Rule(operator), _] if inlined.contains(operator))
        {
            continue;
        }
        let Some(last) = last_token(symbols) else {
            let own = Symbol::Rule(grammar.productions[id].rule);
            let is_application =
                matches!(*symbols, [first, .., last] if first == own || first == last);
            productions.push((id, if is_application { Rank::Application } else { Rank::Opener }));
            continue;
        };
        let name = &grammar.tokens[last].name;
        let is_word = name.contains(char::is_alphabetic);
        let is_prefix = symbols[0] == Symbol::Token(last) && !is_word;
        let is_cast = matches!(symbols[0], Symbol::Token(_)) && name.contains(')');
        match operators.rank(last) {
            _ if is_cast || is_prefix && contested.contains(&last) => {
                productions.push((id, Rank::Prefix));
            }
            _ if is_prefix => _ = tokens.entry(last).or_insert_with(|| Rank::Prefix),
            rank @ (Rank::Not | Rank::Conditional) => {
                _ = tokens.entry(last).or_insert_with(|| rank)
            }
            _ => _ = tokens.entry(last).or_insert_with(|| Rank::Opener),
        }
    }
    // The operators of an inlined rule that no clash has ranked can only be prefixes.
    for &id in inlined.iter().flat_map(|&rule| &grammar.rules[rule].productions) {
        if let Some(last) = last_token(&grammar.productions[id].symbols) {
            let rank = operators.rank(last);
            tokens
                .entry(last)
                .or_insert_with(|| if rank == Rank::Not { rank } else { Rank::Prefix });
        }
    }
    tokens.retain(|&token, _| token != TokenId::END && grammar.tokens[token].precedence.is_none());

    let existing = existing_lines(grammar, &operators);
    let mut lines = BTreeMap::new();
    for (token, rank) in tokens {
        lines.entry(rank).or_insert_with(|| new_line(&existing, rank)).tokens.push(token);
    }
    for (id, rank) in productions {
        lines.entry(rank).or_insert_with(|| new_line(&existing, rank)).productions.push(id);
    }
    lines.into_values().collect()
}

/// Lines under which each of the cause's reductions beats the shift.
pub(super) fn lines_to_end(grammar: &Grammar, cause: &Cause) -> Vec<Line> {
    let mut tokens = cause.tokens();
    tokens.retain(|&token| token != TokenId::END && grammar.tokens[token].precedence.is_none());
    let mut productions = cause.reductions();
    productions.retain(|&id| grammar.productions[id].level.is_none());
    let existing = existing_lines(grammar, &Operators::new(grammar));
    let last = existing.keys().last().map_or(Place::First, |&level| Place::After(level));
    let line = |place, tokens, productions| Line {
        name: "TIGHT",
        place,
        associativity: Associativity::Left,
        tokens,
        productions,
    };
    let mut lines =
        vec![line(Place::First, tokens, Vec::new()), line(last, Vec::new(), productions)];
    lines.retain(|line| !line.tokens.is_empty() || !line.productions.is_empty());
    lines
}

/// One of the precedence lines that the grammar has.
#[derive(Clone, Copy)]
struct Existing {
    /// What it seems to be for.
    rank: Rank,
    /// `None` if it has no token, and so is there for `#[prec]`.
    associativity: Option<Associativity>,
}

fn existing_lines(grammar: &Grammar, operators: &Operators<'_>) -> BTreeMap<Level, Existing> {
    let mut lines = BTreeMap::new();
    for (id, token) in grammar.tokens.with_ids() {
        let Some(precedence) = token.precedence else { continue };
        let line =
            Existing { rank: operators.rank(id), associativity: Some(precedence.associativity) };
        let known = lines.entry(precedence.level).or_insert(line);
        if known.rank == Rank::Unknown {
            *known = line;
        }
    }
    for level in grammar.productions.iter().filter_map(|production| production.level) {
        lines.entry(level).or_insert(Existing { rank: Rank::Prefix, associativity: None });
    }
    lines
}

/// An empty line for this rank. It joins one of the same rank, or else comes after the last looser one.
fn new_line(existing: &BTreeMap<Level, Existing>, rank: Rank) -> Line {
    let mut place = Place::First;
    let mut associativity = rank.associativity();
    for (&level, line) in existing {
        if let Some(theirs) = line.associativity
            && line.rank == rank
            && rank != Rank::Unknown
        {
            place = Place::Join(level);
            associativity = theirs;
            break;
        } else if line.rank <= rank {
            place = Place::After(level);
        }
    }
    let name = match rank {
        Rank::Prefix => "PREFIX",
        Rank::Application => "APPLY",
        _ => "LOOSE",
    };
    Line { name, place, associativity, tokens: Vec::new(), productions: Vec::new() }
}
