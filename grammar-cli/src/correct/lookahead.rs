//! What the search knows of the next token, and what the table does on it.

use std::collections::BTreeMap;
use std::rc::Rc;

use grammar_core::{IdVec, Move, ProductionId, StateId, TokenId};
use rustc_hash::FxHashMap;

use crate::subject::Subject;

grammar_core::ids! {
    LookaheadId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Lookahead {
    /// The input's next token.
    Kept {
        token: TokenId,
        /// Soft tokens that match the same text. It is `token` only if the parser refuses these.
        passed_over: Vec<TokenId>,
    },
    /// An insertion or a replacement by one of these tokens. They stay one set for as long as the
    /// parser treats them alike, which saves a search for each.
    Invented(Vec<TokenId>),
}

/// A move that a lookahead allows.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    ShiftKept(TokenId, StateId),
    ShiftInvented(TokenId, StateId),
    /// With the part of the lookahead that asks for this reduction.
    Reduce(ProductionId, LookaheadId),
    Accept,
}

/// Numbers the lookaheads, and remembers their choices.
pub(super) struct Lookaheads<'a> {
    subject: &'a Subject,
    all: IdVec<LookaheadId, Lookahead>,
    ids: FxHashMap<Lookahead, LookaheadId>,
    choices: FxHashMap<(StateId, LookaheadId), Rc<[Choice]>>,
}

impl<'a> Lookaheads<'a> {
    pub(super) fn new(subject: &'a Subject) -> Self {
        Self {
            subject,
            all: IdVec::default(),
            ids: FxHashMap::default(),
            choices: FxHashMap::default(),
        }
    }

    pub(super) fn id(&mut self, lookahead: Lookahead) -> LookaheadId {
        *self.ids.entry(lookahead).or_insert_with_key(|new| self.all.push(new.clone()))
    }

    /// Where a guard or `#[try]` decides, each move is a choice.
    pub(super) fn choices(&mut self, state: StateId, lookahead: LookaheadId) -> Rc<[Choice]> {
        if let Some(known) = self.choices.get(&(state, lookahead)) {
            return Rc::clone(known);
        }
        let found = match self.all[lookahead].clone() {
            Lookahead::Kept { token, passed_over } => self.on_kept(state, token, &passed_over),
            Lookahead::Invented(tokens) => self.on_invented(state, &tokens),
        };
        Rc::clone(self.choices.entry((state, lookahead)).or_insert(found.into()))
    }

    /// The table's moves, but for those that only a known mistake needs.
    fn valid_moves(&self, state: StateId, token: TokenId) -> Vec<Move> {
        let mut moves = self.subject.table.moves_on(state, token);
        moves.retain(|made| !self.subject.is_detour(state, *made));
        moves
    }

    fn on_kept(&mut self, state: StateId, token: TokenId, passed_over: &[TokenId]) -> Vec<Choice> {
        let subject = self.subject;
        let move_on = |soft| {
            subject.table.rows[state].move_on(soft).filter(|&it| !subject.is_detour(state, it))
        };
        if passed_over.iter().any(|&soft| matches!(move_on(soft), Some(Move::Shift(_)))) {
            return Vec::new();
        }
        let choices =
            self.valid_moves(state, token).into_iter().filter_map(|chosen| match chosen {
                Move::Shift(target) => Some(Choice::ShiftKept(token, target)),
                Move::Reduce(production) => {
                    let mut passed_over = passed_over.to_vec();
                    passed_over.retain(|&soft| move_on(soft) == Some(chosen));
                    Some(Choice::Reduce(
                        production,
                        self.id(Lookahead::Kept { token, passed_over }),
                    ))
                }
                Move::Accept => Some(Choice::Accept),
                Move::Error => None,
            });
        choices.collect()
    }

    fn on_invented(&mut self, state: StateId, tokens: &[TokenId]) -> Vec<Choice> {
        let mut choices = Vec::new();
        let mut reductions: BTreeMap<ProductionId, Vec<TokenId>> = BTreeMap::new();
        for &token in tokens {
            for chosen in self.valid_moves(state, token) {
                match chosen {
                    Move::Shift(target) => choices.push(Choice::ShiftInvented(token, target)),
                    Move::Reduce(id) => reductions.entry(id).or_default().push(token),
                    Move::Accept | Move::Error => {}
                }
            }
        }
        for (production, tokens) in reductions {
            choices.push(Choice::Reduce(production, self.id(Lookahead::Invented(tokens))));
        }
        choices
    }
}
