//! Conflicts as pairs of moves, and which of them have one cause.
//!
//! `e → e "+" e | e "*" e` has four clashes: either production could end before either operator. They
//! are one mistake. So each clash lists its [`Link`]s, and clashes that share a link, directly or
//! through others, are one cause.

use super::edit::Source;
use crate::{
    Automaton, Grammar, Item, ProductionId, RuleId, Sets, StateId, Symbol, Table, TokenId, TokenSet,
};
use std::collections::BTreeMap;

/// One of the moves in a conflict.
#[derive(Clone, Copy, Debug)]
pub enum Choice {
    /// Reduce this production.
    Reduce(ProductionId),
    /// Read on in this kernel item, whose rest can start with the token.
    Shift(Item),
}

impl Choice {
    /// The production, with the dot where the parser is.
    pub fn item(self, grammar: &Grammar) -> Item {
        match self {
            Self::Shift(item) => item,
            Self::Reduce(production) => Item::finished(grammar, production),
        }
    }
}

/// Two moves that compete. A [`Conflict`](crate::Conflict) has one clash for each move that
/// loses to the table's.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    /// Where.
    pub state: StateId,
    /// The lookahead.
    pub token: TokenId,
    /// The production that could be reduced, or the earlier of two.
    pub reduce: ProductionId,
    /// The other move.
    pub rival: Choice,
}

impl Clash {
    /// The reduction, then its rival.
    pub fn choices(&self) -> [Choice; 2] {
        [Choice::Reduce(self.reduce), self.rival]
    }

    /// Whether the rival is a shift.
    pub fn is_shift_reduce(&self) -> bool {
        matches!(self.rival, Choice::Shift(_))
    }

    pub(super) fn reductions(&self) -> impl Iterator<Item = ProductionId> + use<> {
        [self.reduce].into_iter().chain(self.key().rival)
    }

    pub(super) fn key(&self) -> ClashKey {
        let rival = match self.rival {
            Choice::Shift(_) => None,
            Choice::Reduce(rival) => Some(rival),
        };
        ClashKey { reduce: self.reduce, rival, token: self.token }
    }
}

/// What stays the same of a [`Clash`] from one automaton of a grammar to another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClashKey {
    pub(super) reduce: ProductionId,
    /// `None` for a shift.
    pub(super) rival: Option<ProductionId>,
    pub(super) token: TokenId,
}

/// Every clash of the table, in the order of the grammar.
pub(super) fn list(grammar: &Grammar, automaton: &Automaton, table: &Table) -> Vec<Clash> {
    let sets = Sets::new(grammar);
    let mut clashes = Vec::new();
    for conflicts in table.conflicts.chunk_by(|a, b| a.state == b.state) {
        let state = conflicts[0].state;
        let kernel = &automaton.states[state].kernel;
        let starts: Vec<TokenSet> = kernel.iter().map(|&i| starts(grammar, &sets, i)).collect();
        for conflict in conflicts {
            let token = conflict.token;
            let reductions = &conflict.reductions;
            let reader = (0..kernel.len()).filter(|&i| starts[i].contains(token));
            // An item that names the token shows the conflict best.
            let reader = reader
                .min_by_key(|&i| kernel[i].next(grammar) != Some(Symbol::Token(token)))
                .filter(|_| conflict.shift);
            let clash = |reduce, rival| Clash { state, token, reduce, rival };
            match reader.map(|reader| Choice::Shift(kernel[reader])) {
                Some(shift) => clashes.extend(reductions.iter().map(|&id| clash(id, shift))),
                None => clashes.extend(
                    reductions[1..].iter().map(|&id| clash(reductions[0], Choice::Reduce(id))),
                ),
            }
        }
    }
    clashes.sort_by_key(|clash| (clash.reduce, clash.rival.item(grammar)));
    clashes
}

/// The tokens that the item can read next. To accept is to read the end of the input.
pub(super) fn starts(grammar: &Grammar, sets: &Sets, item: Item) -> TokenSet {
    let mut tokens = TokenSet::new();
    if sets.add_first(item.rest(grammar), &mut tokens) && grammar.accepts(item.production) {
        tokens.insert(TokenId::END);
    }
    tokens
}

/// Something that two clashes have in common only if they have one cause. Productions stand for
/// their alternatives.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Link {
    /// An alternative could end before this token, in whatever state.
    EndsBefore(ProductionId, TokenId),
    /// An alternative could end where a rule could go on, as `e "+" e` before any operator.
    EndsWithin { ending: ProductionId, going_on: RuleId, dot: u32 },
    /// An alternative could go on with this token, whatever could end there.
    GoesOn { alternative: ProductionId, dot: u32, token: TokenId },
    /// The same text could be either of two rules.
    Either(RuleId, RuleId),
    /// The same text could be either of two alternatives, or of their parts.
    Both(ProductionId, ProductionId),
    /// The same text could be any of several rules.
    Conflict(StateId, TokenId),
}

fn links(grammar: &Grammar, source: &dyn Source, clash: &Clash) -> Vec<Link> {
    let rule = |production: ProductionId| grammar.productions[production].rule;
    let reduce = source.alternative(clash.reduce);
    match clash.rival {
        Choice::Shift(Item { production, dot }) => vec![
            Link::EndsBefore(reduce, clash.token),
            Link::EndsWithin { ending: reduce, going_on: rule(production), dot },
            Link::GoesOn { alternative: source.alternative(production), dot, token: clash.token },
        ],
        Choice::Reduce(rival) => {
            let (a, b) = (rule(clash.reduce), rule(rival));
            let other = source.alternative(rival);
            vec![
                Link::Both(reduce.min(other), reduce.max(other)),
                Link::Either(a.min(b), a.max(b)),
                Link::Conflict(clash.state, clash.token),
            ]
        }
    }
}

/// Splits the clashes into causes, keeping their order.
pub(super) fn group(grammar: &Grammar, source: &dyn Source, all: Vec<Clash>) -> Vec<Vec<Clash>> {
    // A disjoint-set forest in which the root of a set is its first clash.
    let mut parents: Vec<usize> = (0..all.len()).collect();
    let root = |parents: &mut [usize], mut at: usize| {
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    };
    let mut first_with = BTreeMap::new();
    for (i, clash) in all.iter().enumerate() {
        for link in links(grammar, source, clash) {
            let other = *first_with.entry(link).or_insert_with(|| i);
            let (a, b) = (root(&mut parents, i), root(&mut parents, other));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut groups: BTreeMap<usize, Vec<Clash>> = BTreeMap::new();
    for (i, clash) in all.into_iter().enumerate() {
        groups.entry(root(&mut parents, i)).or_default().push(clash);
    }
    groups.into_values().collect()
}
