//! Parsing text.

use super::run::{Source, run};
use super::{Actions, Frame, Shape};
use crate::error::Error;
use crate::lexer::{Batch, Scanner};
use crate::simulate::can_take;
use crate::tables::{Lexeme, Move, Tables};
use alloc::vec::Vec;

/// `parse_NAME` for text. `value` takes the entry's value from the stacks.
pub fn parse_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    input: &'input str,
    value: fn(&mut A::Stacks) -> T,
) -> Result<T, Error<A::Error>> {
    Ok(value(&mut run_text(actions, entry, input)?))
}

/// Not generic in the value, so that all entries share one copy of the loop.
fn run_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>>(
    actions: &mut A,
    entry: usize,
    input: &'input str,
) -> Result<A::Stacks, Error<A::Error>> {
    let (tables, mut stacks) = (A::tables(), A::stacks());
    let batch = &mut Batch::new(tables);
    run(actions, &mut stacks, entry, input, Text { tables, input, batch, slot: 0, count: 0 })?;
    Ok(stacks)
}

struct Text<'a> {
    tables: &'static Tables,
    input: &'a str,
    /// Borrowed, so that `slot` and `count` can stay in registers while it is refilled.
    batch: &'a mut Batch,
    slot: u8,
    count: u8,
}

impl Source<()> for Text<'_> {
    #[inline(always)]
    fn advance(&mut self, frames: &[Frame], top: usize) -> usize {
        self.slot = self.slot.wrapping_add(1);
        if self.slot >= self.count {
            self.count = refill(self.batch, self.tables, self.input, &frames[..=top]);
            self.slot = 0;
        }
        self.lexeme().token
    }

    #[inline(always)]
    fn lexeme(&self) -> Lexeme {
        self.batch.get(self.slot)
    }

    #[inline(always)]
    fn take(&mut self) {}

    #[inline(always)]
    fn reject<E>(self, frames: &mut [Frame]) -> Error<E> {
        let stack = replay(self.tables, self.input, self.lexeme().start, frames[0]);
        Error::syntax(self.tables, &stack, self.lexeme(), self.input)
    }
}

#[cold]
fn refill(batch: &mut Batch, tables: &Tables, input: &str, stack: &[Frame]) -> u8 {
    batch.refill(input, &|token| can_take(tables, stack, token))
}

/// The states on the stack once all tokens before `position` are shifted. The loop may since have
/// reduced on the bad token, and remembering that would slow every parse that succeeds.
#[cold]
fn replay(tables: &'static Tables, input: &str, position: usize, bottom: Frame) -> Vec<Frame> {
    let mut stack = alloc::vec![bottom];
    let mut scanner = Scanner::new(tables);
    loop {
        let next = scanner.next(input, &|token| can_take(tables, &stack, token));
        if next.start >= position {
            return stack;
        }
        // A scan function that answers differently the second time must not derail us.
        if !can_take(tables, &stack, next.token) {
            return stack;
        }
        loop {
            match tables.move_on(stack[stack.len() - 1].state, next.token) {
                Move::Shift(state) => break stack.push(Frame { state, ..Frame::default() }),
                Move::Reduce(production) => {
                    let Shape(length, rule) = tables.shape(production);
                    stack.truncate(stack.len() - length);
                    let state = tables.goto(stack[stack.len() - 1].state, rule);
                    stack.push(Frame { state, ..Frame::default() });
                }
                _ => return stack,
            }
        }
    }
}
