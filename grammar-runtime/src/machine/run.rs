//! The shift and reduce loop.

use super::{Actions, Failure, Frame, Frames, Shape};
use crate::error::Error;
use crate::simulate::can_take;
use crate::tables::{Lexeme, Move, Tables};
use alloc::vec::Vec;

/// The frames that a parse has before it allocates.
const FIRST_FRAMES: usize = 32;

/// Where the loop gets its tokens.
pub(super) trait Source<Token> {
    /// Reads the next token, and tells which it is. Soft ones depend on the stack, `frames[..=top]`.
    fn advance(&mut self, frames: &[Frame], top: usize) -> usize;

    /// The token that `advance` has just read. Asking again saves the loop two registers.
    fn lexeme(&self) -> Lexeme;

    /// That token's value.
    fn take(&mut self) -> Token;

    /// Tells that a reduction is about to overwrite the frame at `index`.
    #[inline(always)]
    fn overwriting(&mut self, _index: usize, _frames: &[Frame]) {}

    /// The error for a token that cannot be shifted. `frames` is the whole buffer.
    fn reject<E>(self, frames: &mut [Frame]) -> Error<E>;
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
    let mut first = [Frame::default(); FIRST_FRAMES];
    let mut larger;
    // The buffer never outgrows the depth limit, so its bounds check is the depth check too.
    let mut frames = &mut first[..FIRST_FRAMES.min(tables.max_depth.saturating_add(1))];
    let (mut top, mut state) = (0, entry);
    frames[0].state = entry;
    let mut token = source.advance(frames, top);
    'parse: loop {
        macro_rules! push {
            () => {{
                top += 1;
                while top >= frames.len() {
                    larger = match overflow(frames, tables, token) {
                        Overflow::Grown(grown) => grown,
                        Overflow::BadToken => break 'parse,
                        Overflow::TooDeep => {
                            return Err(Error::too_deep(source.lexeme().span(), tables.max_depth));
                        }
                    };
                    frames = &mut larger;
                }
                &mut frames[top]
            }};
        }

        let production = match tables.fast_move_on(state, token) {
            Move::Shift(target) => {
                state = target;
                let (frame, Lexeme { start, end, .. }) = (push!(), source.lexeme());
                frame.state = state;
                if tables.reads_text || tables.reads_spans {
                    (frame.start, frame.end) = (start, end);
                }
                let lexeme = Lexeme { token, start, end };
                if let Err(error) = actions.shift(stacks, input, lexeme, source.take()) {
                    return Err(Error::action(error, start..end));
                }
                token = source.advance(frames, top);
                continue;
            }
            Move::Reduce(production) => production,
            Move::Accept => return Ok(()),
            Move::Error => break,
        };
        let phrase = Frames { frames, top, input };
        let Shape(length, rule) = match actions.reduce(stacks, phrase, production) {
            Ok(shape) => shape,
            Err(Failure(error, span)) => return Err(Error::action(error, span)),
        };
        let end = if tables.reads_spans { frames[top].end } else { 0 };
        top -= length;
        let frame = if rule == Shape::FIRST_SYMBOL {
            top += 1;
            state = frames[top].state;
            &mut frames[top]
        } else {
            state = tables.fast_goto(frames[top].state, rule);
            source.overwriting(top + 1, frames);
            let frame = push!();
            frame.state = state;
            frame
        };
        if tables.reads_spans {
            frame.end = end;
            if length == 0 {
                frame.start = source.lexeme().start;
            }
        }
    }
    let lexeme = source.lexeme();
    if tables.has_flag(token, Tables::REPORTS)
        && let Err(error) = actions.shift(stacks, input, lexeme, source.take())
    {
        return Err(Error::action(error, lexeme.span()));
    }
    Err(source.reject(frames))
}

/// What comes of a full buffer.
enum Overflow {
    Grown(Vec<Frame>),
    /// The token is a syntax error, whatever the depth.
    BadToken,
    TooDeep,
}

#[cold]
fn overflow(frames: &[Frame], tables: &Tables, token: usize) -> Overflow {
    let length = (2 * frames.len()).min(tables.max_depth.saturating_add(1));
    if !can_take(tables, frames, token) {
        return Overflow::BadToken;
    } else if length == frames.len() {
        return Overflow::TooDeep;
    }
    let mut grown = Vec::with_capacity(length);
    grown.extend_from_slice(frames);
    grown.resize(length, Frame::default());
    Overflow::Grown(grown)
}
