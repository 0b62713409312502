//! Annotations: how the lookaheads of a state's kernel decide a contested move further on.

use super::flow::Flow;
use crate::interner::Interner;
use crate::table::{Candidate, Marks, Resolution, Settlement, ShiftMarks};
use crate::{
    Automaton, Grammar, IdVec, Item, ItemLookaheads, MAX_STATES, ProductionId, StateId, TokenId,
    TokenSet, TooManyStates,
};

/// The most annotations in all. Like states, they can be exponentially many.
const MAX_ANNOTATIONS: usize = 20 * MAX_STATES;

/// The candidates for the move on one token, in this state or in one that it leads to.
#[derive(Clone)]
pub(super) struct Annotation {
    token: TokenId,
    shift: bool,
    shift_marks: ShiftMarks,
    /// In ascending order.
    reductions: Vec<Reduction>,
}

/// A reduction that may be a candidate.
#[derive(Clone)]
struct Reduction {
    production: ProductionId,
    /// It is one if a kernel item at one of these positions has the token as a lookahead. With
    /// `None`, it is one in any case.
    sources: Option<Vec<u32>>,
}

/// What the parser does, given some of the candidates. If that is the same for two sets of them,
/// their union has a conflict only if one of the sets has.
#[derive(PartialEq)]
struct Winner {
    /// The production that makes the token a syntax error.
    forbidden_by: Option<ProductionId>,
    /// The move that wins, or all those of a fork, in their order.
    moves: Vec<Candidate>,
}

impl Annotation {
    /// `is_candidate` is asked about each reduction that depends on the kernel.
    fn winner(
        &self,
        grammar: &Grammar,
        marks: &Marks<'_>,
        is_candidate: &dyn Fn(ProductionId, &[u32]) -> bool,
    ) -> Option<Winner> {
        let mut candidates = Vec::new();
        for Reduction { production, sources } in &self.reductions {
            if sources.as_ref().is_none_or(|sources| is_candidate(*production, sources)) {
                candidates.push(*production);
            }
        }
        let left = Resolution::new(grammar, self.token, self.shift, &candidates);
        let moves = Settlement::new(grammar, marks, &self.shift_marks, &left).moves;
        let forbidden_by = left.forbidden_by();
        (forbidden_by.is_some() || !moves.is_empty()).then_some(Winner { forbidden_by, moves })
    }

    /// Whether two kernels can be merged without changing the move of either.
    pub(super) fn agrees(
        &self,
        grammar: &Grammar,
        marks: &Marks<'_>,
        a: &[TokenSet],
        b: &[TokenSet],
    ) -> bool {
        let has = |kernel: &[TokenSet], sources: &[u32]| {
            sources.iter().any(|&source| kernel[source as usize].contains(self.token))
        };
        let mut sources = self.reductions.iter().filter_map(|it| it.sources.as_ref());
        if sources.all(|sources| has(a, sources) == has(b, sources)) {
            return true;
        }
        let winner = |kernels: &[&[TokenSet]]| {
            self.winner(grammar, marks, &|_, sources| kernels.iter().any(|it| has(it, sources)))
        };
        match (winner(&[a]), winner(&[b])) {
            (Some(of_a), Some(of_b)) => of_a == of_b && winner(&[a, b]) == Some(of_a),
            _ => true,
        }
    }

    /// Whether the kernel's lookaheads make no difference to the winner (*split-stable*).
    fn is_settled(&self, grammar: &Grammar, marks: &Marks<'_>) -> bool {
        let certain = self.winner(grammar, marks, &|_, _| false);
        let mut uncertain = self.reductions.iter().filter(|it| it.sources.is_some());
        // A guarded reduction that loses to the shift is back once another has beaten the shift,
        // so it is not enough to try it alone.
        uncertain.all(|&Reduction { production: added, .. }| {
            !grammar.productions[added].guarded
                && self.winner(grammar, marks, &|id, _| id == added) == certain
        })
    }

    /// Words that tell this annotation of `state` from every other.
    fn key(&self, state: StateId) -> Vec<u64> {
        let mut key = vec![state.0.into(), self.token.0.into(), self.shift.into()];
        key.push(self.shift_marks.best.map_or(u64::MAX, |rank| rank.0.into()));
        for Reduction { production, sources } in &self.reductions {
            let is_barred = self.shift_marks.barred.contains(production);
            key.push(u64::from(production.0) | 1 << 32 | u64::from(is_barred) << 33);
            key.extend(sources.iter().flatten().map(|&source| u64::from(source)));
        }
        key
    }
}

/// For each kernel item, the tokens that the annotations ask about. Empty if there is none.
pub(super) fn filter(annotations: &[Annotation], kernel_len: usize) -> Vec<TokenSet> {
    let mut filter = vec![TokenSet::new(); if annotations.is_empty() { 0 } else { kernel_len }];
    for annotation in annotations {
        for &source in annotation.reductions.iter().flat_map(|it| &it.sources).flatten() {
            filter[source as usize].insert(annotation.token);
        }
    }
    filter
}

struct Annotator<'a> {
    grammar: &'a Grammar,
    marks: &'a Marks<'a>,
    lalr: &'a Automaton,
    flow: &'a Flow<'a>,
    lookaheads: ItemLookaheads<'a>,
    annotations: IdVec<StateId, Vec<Annotation>>,
    seen: Interner,
    /// Those that have yet to be carried to the state's predecessors.
    pending: Vec<(StateId, Annotation)>,
}

/// Annotates each state that has a contested token, and the states that lead to it for as long as
/// their lookaheads matter.
pub(super) fn annotate<'a>(
    grammar: &'a Grammar,
    marks: &'a Marks<'a>,
    lalr: &'a Automaton,
    flow: &'a Flow<'a>,
) -> Result<IdVec<StateId, Vec<Annotation>>, TooManyStates> {
    let mut annotator = Annotator {
        grammar,
        marks,
        lalr,
        flow,
        lookaheads: ItemLookaheads::new(grammar, lalr),
        annotations: vec![Vec::new(); lalr.states.len()].into(),
        seen: Interner::new(),
        pending: Vec::new(),
    };
    for (id, state) in lalr.states.with_ids() {
        for token in &state.contested() {
            let shift = state.shifts(grammar, token);
            let reductions = state.reductions_on(grammar, token);
            let shift_marks = marks.shift(state, token, &reductions);
            let mut annotation = Annotation { token, shift, shift_marks, reductions: Vec::new() };
            for production in reductions {
                let item = Item::finished(grammar, production);
                annotator.trace(&mut annotation, production, id, &[item]);
            }
            annotator.add(id, annotation);
        }
    }
    let predecessors = lalr.predecessors();
    while let Some((state, later)) = annotator.pending.pop() {
        for &predecessor in &predecessors[state] {
            annotator.carry_back(&later, state, predecessor);
        }
        if annotator.seen.len() > MAX_ANNOTATIONS {
            return Err(TooManyStates { limit: MAX_STATES });
        }
    }
    Ok(annotator.annotations)
}

impl Annotator<'_> {
    /// Annotates `predecessor` with what `later`, an annotation of `state`, comes to there.
    fn carry_back(&mut self, later: &Annotation, state: StateId, predecessor: StateId) {
        let kernel = &self.lalr.states[state].kernel;
        let shift_marks = later.shift_marks.clone();
        let mut annotation = Annotation { shift_marks, reductions: Vec::new(), ..*later };
        for Reduction { production, sources } in &later.reductions {
            match sources {
                None => {
                    annotation.reductions.push(Reduction { production: *production, sources: None })
                }
                Some(sources) => {
                    let items: Vec<Item> =
                        sources.iter().map(|&source| kernel[source as usize].retreated()).collect();
                    self.trace(&mut annotation, *production, predecessor, &items);
                }
            }
        }
        self.add(predecessor, annotation);
    }

    /// Adds a reduction that is a candidate if one of `items` has the token in `state`.
    fn trace(
        &self,
        annotation: &mut Annotation,
        production: ProductionId,
        state: StateId,
        items: &[Item],
    ) {
        let mut sources = Vec::new();
        for &item in items {
            match self.flow.sources(state, item, annotation.token) {
                Some(more) => sources.extend(more),
                None => return annotation.reductions.push(Reduction { production, sources: None }),
            }
        }
        let kernel = &self.lalr.states[state].kernel;
        sources.retain(|&at| {
            self.lookaheads.get(state, kernel[at as usize]).contains(annotation.token)
        });
        sources.sort();
        sources.dedup();
        if !sources.is_empty() {
            annotation.reductions.push(Reduction { production, sources: Some(sources) });
        }
    }

    fn add(&mut self, state: StateId, annotation: Annotation) {
        if !annotation.is_settled(self.grammar, self.marks)
            && self.seen.intern(&annotation.key(state)).is_new
        {
            self.annotations[state].push(annotation.clone());
            self.pending.push((state, annotation));
        }
    }
}
