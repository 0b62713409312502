//! The shift and reduce loop.

use super::{Actions, Failure, Frame, Frames, Shape};
use crate::error::Error;
use crate::simulate::can_take;
use crate::tables::{Lexeme, Move, Tables};
use alloc::{vec, vec::Vec};

/// The frames that a parse starts with.
const FIRST_FRAMES: usize = 32;

/// Where the loop gets its tokens.
pub(super) trait Source<Token> {
    /// Reads the next token. Soft ones depend on the stack, `frames[..=top]`.
    fn next(&mut self, frames: &[Frame], top: usize) -> Lexeme;

    /// The token that `next` has just read.
    fn take(&mut self) -> Token;

    /// Tells that a reduction is about to overwrite the frame at `index`.
    #[inline(always)]
    fn overwriting(&mut self, _index: usize, _frames: &[Frame]) {}

    /// The error for a token that cannot be shifted. `frames` is the whole buffer.
    fn reject<E>(self, lexeme: Lexeme, frames: Vec<Frame>) -> Error<E>;
}

/// Parses all of `source` from `entry`, and leaves the value on `stacks`.
#[inline(always)]
pub(super) fn run<'input, Grammar, A: Actions<'input, Grammar>>(
    actions: &mut A,
    stacks: &mut A::Stacks,
    entry: usize,
    input: &'input str,
    mut source: impl Source<A::Token>,
) -> Result<(), Error<A::Error>> {
    let tables = A::tables();
    // The buffer never outgrows the depth limit, so its bounds check is the depth check too.
    let mut frames = vec![Frame::default(); FIRST_FRAMES.min(tables.max_depth.saturating_add(1))];
    let (mut top, mut state) = (0, entry);
    frames[0].state = entry;
    let mut next = source.next(&frames, top);
    loop {
        macro_rules! push {
            ($frame:expr) => {
                if top + 1 >= frames.len() {
                    if !can_take(tables, &frames[..=top], next.token) {
                        break;
                    }
                    match grown(frames, tables) {
                        Some(more) => frames = more,
                        None => return Err(Error::too_deep(next.span(), tables.max_depth)),
                    }
                }
                top += 1;
                frames[top] = $frame;
            };
        }
        macro_rules! shift {
            () => {
                push!(Frame { state, start: next.start, end: next.end });
                if let Err(error) = actions.shift(stacks, input, next, source.take()) {
                    return Err(Error::action(error, next.span()));
                }
            };
        }

        let (production, shifted) = match tables.fast_move_on(state, next.token) {
            Move::Shift(target) => {
                state = target;
                shift!();
                next = source.next(&frames, top);
                continue;
            }
            Move::ShiftReduce(production) => {
                shift!();
                (production, true)
            }
            Move::Reduce(production) => (production, false),
            Move::Accept => return Ok(()),
            Move::Error => break,
        };
        let phrase = Frames { frames: &frames, top, input };
        let Shape(length, rule) = match actions.reduce(stacks, phrase, production) {
            Ok(shape) => shape,
            Err(Failure(error, span)) => return Err(Error::action(error, span)),
        };
        let end = frames[top].end;
        state = tables.fast_goto(frames[top - length].state, rule);
        source.overwriting(top + 1 - length, &frames);
        if length == 0 {
            push!(Frame { state, start: next.start, end });
        } else {
            top -= length - 1;
            frames[top].state = state;
            frames[top].end = end;
        }
        if shifted {
            next = source.next(&frames, top);
        }
    }
    if tables.has_flag(next.token, Tables::REPORTS)
        && let Err(error) = actions.shift(stacks, input, next, source.take())
    {
        return Err(Error::action(error, next.span()));
    }
    Err(source.reject(next, frames))
}

/// A larger buffer, or `None` at the depth limit.
#[cold]
fn grown(mut frames: Vec<Frame>, tables: &Tables) -> Option<Vec<Frame>> {
    let length = (2 * frames.len()).min(tables.max_depth.saturating_add(1));
    (length > frames.len()).then(|| {
        frames.resize(length, Frame::default());
        frames
    })
}
