//! What generated code provides to the machine.

use super::Frames;
use crate::tables::{Lexeme, Tables};
use alloc::boxed::Box;
use core::ops::Range;

/// The error type of a grammar with no `type Error`.
pub type DefaultError = Box<dyn core::error::Error + Send + Sync>;

/// A production's length and rule.
#[derive(Clone, Copy)]
pub struct Shape(pub usize, pub usize);

impl Shape {
    /// What [`Actions::reduce`] may give as the rule of a left-recursive production. The frame of its
    /// first symbol already has the state that the rule leads to.
    pub const FIRST_SYMBOL: usize = usize::MAX;
}

/// An action's error, and the span of its alternative.
pub struct Failure<E>(pub E, pub Range<usize>);

/// A grammar's actions, implemented on the type in its header. `Grammar` is a marker, which tells
/// two grammars on one type apart.
pub trait Actions<'input, Grammar> {
    /// The `type Token`, or `()` for text.
    type Token;
    /// The `type Error`.
    type Error;
    /// A tuple with one stack for each type of value.
    type Stacks;

    /// A constant, so that the machine is specialised to the tables' sizes.
    fn tables() -> &'static Tables;

    /// Empty stacks.
    fn stacks() -> Self::Stacks;

    /// Which token this is, or the invalid token. Only called under `type Token`.
    fn classify(_token: &Self::Token) -> usize {
        Self::tables().invalid_token()
    }

    /// Runs the action of a token that is being shifted, if it has one, and pushes its value.
    #[inline(always)]
    fn shift(
        &mut self,
        _stacks: &mut Self::Stacks,
        _input: &'input str,
        _lexeme: Lexeme,
        _token: Self::Token,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Replaces the values of a production's symbols by its own. It gives the production's shape
    /// because a constant in each arm is a load less than the table's.
    fn reduce(
        &mut self,
        stacks: &mut Self::Stacks,
        frames: Frames<'_, 'input>,
        production: usize,
    ) -> Result<Shape, Failure<Self::Error>>;

    /// Pushes the `#[missing]` value, if any, of a token that repair inserts.
    fn insert(&mut self, _stacks: &mut Self::Stacks, _token: usize) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Drops the value of the symbol on top of the stack, numbered as in [`Tables::symbols`].
    fn discard(_stacks: &mut Self::Stacks, _symbol: usize) {}

    /// The number of frames that go with a discarded symbol. That is one, except for a mid-rule
    /// block that has already consumed the values to its left.
    fn width(_symbol: usize) -> usize {
        1
    }
}

/// For a case that the generator has ruled out.
#[cold]
pub fn broken_invariant() -> ! {
    unreachable!("a bug in `grammar`: the parser's tables and actions disagree")
}

/// Has rustc compare two types that are written differently, with a message of our own.
#[diagnostic::on_unimplemented(
    message = "the branches of this choice have different types: `{Wanted}` and `{Self}`",
    label = "this is `{Self}`, but the first branch is `{Wanted}`",
    note = "give the choice a rule of its own, with actions that build one type"
)]
pub trait SameType<Wanted> {
    /// The value itself.
    fn same(self) -> Wanted;
}

#[diagnostic::do_not_recommend]
impl<T> SameType<T> for T {
    #[inline(always)]
    fn same(self) -> T {
        self
    }
}
