//! What guards and `#[try]` marks make of the moves that precedence leaves.

use super::{Marks, Resolution, ShiftMarks};
use crate::{Grammar, ProductionId};

/// A move on some token, in no state in particular.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Candidate {
    /// To accept counts as shifting the end of the input.
    Shift,
    Reduce(ProductionId),
}

/// The moves on one token, once all that the grammar says of them is applied.
pub(crate) struct Settlement {
    /// Those that the parser may make, best first. Of a conflict's, only Yacc's choice is here.
    pub(crate) moves: Vec<Candidate>,
    /// Whether the parser decides at run time.
    pub(crate) is_fork: bool,
    /// In ascending order. Empty if there is no conflict.
    pub(crate) conflicting: Vec<Candidate>,
}

impl Settlement {
    pub(crate) fn new(
        grammar: &Grammar,
        marks: &Marks<'_>,
        shift: &ShiftMarks,
        left: &Resolution,
    ) -> Self {
        let mut guarded = Vec::new();
        let mut unguarded = if left.shift { vec![Candidate::Shift] } else { Vec::new() };
        for &id in &left.reductions {
            let kind = if grammar.productions[id].guarded { &mut guarded } else { &mut unguarded };
            kind.push(Candidate::Reduce(id));
        }
        let is_contested = unguarded.len() > 1;
        if is_contested
            && guarded.is_empty()
            && marks.has_any()
            && let Some(moves) = by_marks(marks, shift, &unguarded)
        {
            return Self { moves, is_fork: true, conflicting: Vec::new() };
        }
        let is_fork = !guarded.is_empty();
        let mut moves = guarded;
        moves.extend(unguarded.first());
        Self { moves, is_fork, conflicting: if is_contested { unguarded } else { Vec::new() } }
    }
}

/// The candidates from the best to the worst, if the marks settle their conflict.
fn by_marks(
    marks: &Marks<'_>,
    shift: &ShiftMarks,
    candidates: &[Candidate],
) -> Option<Vec<Candidate>> {
    let mut marked = Vec::new();
    let mut unmarked = Vec::new();
    for &candidate in candidates {
        let rank = match candidate {
            Candidate::Shift => shift.best,
            Candidate::Reduce(id)
                if candidates[0] == Candidate::Shift && shift.barred.contains(&id) =>
            {
                return None;
            }
            Candidate::Reduce(id) => marks.on_reduction(id).pop_first(),
        };
        match rank {
            Some(rank) => marked.push((rank, candidate)),
            None => unmarked.push(candidate),
        }
    }
    // The moves of one alternative keep Yacc's order, so its earlier parts take all that they can.
    marked.sort();
    (unmarked.len() <= 1)
        .then(|| marked.into_iter().map(|(_, candidate)| candidate).chain(unmarked).collect())
}
