//! Precedence lines for the operators of a cause, in the order that most languages give them.

use super::operators::{Operators, Rank};
use crate::explain::{Cause, Choice};
use crate::{Associativity, Grammar, Level, Precedence, ProductionId, RuleId, Symbol, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// A precedence line to add, or more names for one that is there.
#[derive(Debug, PartialEq, Eq)]
pub struct Line {
    /// Where it goes. New lines with the same place keep their order.
    pub place: Place,
    /// Its keyword.
    pub associativity: Associativity,
    /// The tokens to name on it.
    pub tokens: Vec<TokenId>,
    /// The productions to put on it with `#[prec]`.
    pub productions: Vec<ProductionId>,
    /// A fitting name for `#[prec]` to call it by. The grammar may already use it.
    pub name: &'static str,
}

/// The position of a [`Line`] among those that the grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Before them all.
    First,
    /// Just after this one.
    After(Level),
    /// On this one.
    Join(Level),
}

/// Lines that give a level to each token and production of the cause that has none, once the rules
/// `inlined` are written out.
pub(super) fn lines(grammar: &Grammar, cause: &Cause, inlined: &[RuleId]) -> Vec<Line> {
    let operators = Operators::new(grammar);
    let mut tokens: BTreeMap<TokenId, Rank> = BTreeMap::new();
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

fn last_token(symbols: &[Symbol]) -> Option<TokenId> {
    symbols.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Token(token) => Some(token),
        Symbol::Rule(_) => None,
    })
}

/// What each of the grammar's lines seems to be for. One with no token is there for `#[prec]`.
fn existing_lines(
    grammar: &Grammar,
    operators: &Operators<'_>,
) -> BTreeMap<Level, (Rank, Option<Associativity>)> {
    let mut lines = BTreeMap::new();
    for (id, token) in grammar.tokens.with_ids() {
        if let (Some(precedence), rank) = (token.precedence, operators.rank(id)) {
            let line = (rank, Some(precedence.associativity));
            let known = lines.entry(precedence.level).or_insert_with(|| line);
            if known.0 == Rank::Unknown {
                *known = line;
            }
        }
    }
    for level in grammar.productions.iter().filter_map(|production| production.level) {
        lines.entry(level).or_insert_with(|| (Rank::Prefix, None));
    }
    lines
}

fn new_line(existing: &BTreeMap<Level, (Rank, Option<Associativity>)>, rank: Rank) -> Line {
    let (mut place, mut associativity) = (Place::First, rank.associativity());
    for (&level, &line) in existing {
        match line {
            (same, Some(theirs)) if same == rank && rank != Rank::Unknown => {
                (place, associativity) = (Place::Join(level), theirs);
                break;
            }
            (lower, _) if lower <= rank => place = Place::After(level),
            _ => {}
        }
    }
    let name = match rank {
        Rank::Prefix => "PREFIX",
        Rank::Application => "APPLY",
        _ => "LOOSE",
    };
    Line { name, place, associativity, tokens: Vec::new(), productions: Vec::new() }
}

/// Gives the grammar more precedence lines. The levels are numbered anew.
pub fn add_lines(grammar: &mut Grammar, lines: &[Line]) {
    let gap = lines.len() as u32 + 1;
    let spread = |level: Level| Level((level.0 + 1) * gap);
    for precedence in grammar.tokens.iter_mut().filter_map(|token| token.precedence.as_mut()) {
        precedence.level = spread(precedence.level);
    }
    for level in grammar.productions.iter_mut().filter_map(|p| p.level.as_mut()) {
        *level = spread(*level);
    }
    for (offset, line) in (1..).zip(lines) {
        let level = match line.place {
            Place::First => Level(offset),
            Place::After(level) => Level(spread(level).0 + offset),
            Place::Join(level) => spread(level),
        };
        for &token in &line.tokens {
            let associativity = line.associativity;
            grammar.tokens[token].precedence = Some(Precedence { level, associativity });
        }
        for &production in &line.productions {
            grammar.productions[production].level = Some(level);
        }
    }
    for id in grammar.productions.ids() {
        let production = &grammar.productions[id];
        grammar.productions[id].level =
            production.level.or_else(|| grammar.default_level(&production.symbols));
    }
}
