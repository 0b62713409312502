//! Whether the parser can take a token, asked from inside the machine's loop.

use super::step::{Reducer, step};
use super::{Frames, Memory, Simulator};
use crate::format::{Move, ProductionId, Shape, StateId, Tables, TokenId};

/// The reductions after which a glance gives up. A real trial can skip long runs of them.
const MOST_REDUCTIONS: u32 = 32;

/// Whether `token` would be shifted, or for the end accepted, after any reductions.
#[inline(always)]
pub(super) fn can_take(
    tables: &'static Tables,
    real: Frames,
    memory: &Memory,
    token: TokenId,
) -> bool {
    let mut glance = Glance {
        tables,
        real,
        token,
        kept: real.top.depth,
        pushed: None,
        state: real.top.state,
        reductions: 0,
    };
    let first = glance.next_move();
    match step(&mut glance, tables.move_cells, first) {
        Ok(last) if tables.move_cells.shift(last).is_some() => true,
        Ok(last) if last == tables.move_cells.encode(Move::Accept) => true,
        Ok(last) if last == tables.move_cells.encode(Move::Error) => false,
        _ => by_trial(tables, real, memory, token),
    }
}

#[cold]
#[inline(never)]
fn by_trial(tables: &'static Tables, real: Frames, memory: &Memory, token: TokenId) -> bool {
    Simulator::new(tables, real, &[], memory).can_take_next(token)
}

/// A [`Trial`](super::Trial) with room for one pushed state.
struct Glance<'a> {
    tables: &'static Tables,
    real: Frames<'a>,
    token: TokenId,
    kept: usize,
    pushed: Option<StateId>,
    state: StateId,
    reductions: u32,
}

/// It takes a real trial to tell.
struct TooFar;

impl Reducer for Glance<'_> {
    type Refusal = TooFar;

    #[inline(always)]
    fn next_move(&self) -> u16 {
        self.tables.move_cell(self.state, self.token, false)
    }

    #[inline(always)]
    fn reduce(&mut self, production: ProductionId) -> Result<(), TooFar> {
        let Shape { length, rule } = self.tables.shape(production);
        self.reductions += 1;
        let below = match (length, self.pushed) {
            _ if self.reductions > MOST_REDUCTIONS => return Err(TooFar),
            (0, Some(_)) => return Err(TooFar),
            (0, None) => *self.pushed.insert(self.state),
            (1, Some(pushed)) => pushed,
            _ => {
                self.kept -= length - 1 - usize::from(self.pushed.take().is_some());
                self.real.frames[self.kept - 1].state
            }
        };
        self.state = self.tables.goto_before(below, rule, self.token, false);
        Ok(())
    }
}
