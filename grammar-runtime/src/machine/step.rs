//! The step that every way of parsing is made of.

use crate::format::{MoveCells, ProductionId};

/// A stack that stands before one token.
pub(super) trait Reducer {
    /// Why a reduction was not made.
    type Refusal;

    /// The cell of the move on the token, in the state on top.
    fn next_move(&self) -> u16;

    fn reduce(&mut self, production: ProductionId) -> Result<(), Self::Refusal>;
}

/// Makes `first` and the later moves for as long as they are reductions. Gives the one that is not.
#[inline(always)]
pub(super) fn step<R: Reducer>(
    stack: &mut R,
    cells: MoveCells,
    first: u16,
) -> Result<u16, R::Refusal> {
    let mut next = first;
    while let Some(production) = cells.reduction(next) {
        stack.reduce(production)?;
        next = stack.next_move();
    }
    Ok(next)
}
