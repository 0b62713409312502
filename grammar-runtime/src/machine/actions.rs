//! What generated code provides to the machine, and the stacks that it keeps values on.

use super::Frames;
use crate::tables::{Lexeme, Tables};
use alloc::{boxed::Box, vec::Vec};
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
    /// A tuple with one [`Stack`] for each type of value.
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

/// The values of one type. The tables guarantee that a value is there when it is asked for.
pub struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    /// An empty stack.
    pub const EMPTY: Self = Self(Vec::new());

    /// Makes room for one more value. See [`put`].
    #[inline]
    pub fn make_room(&mut self) {
        make_room(&mut self.0);
    }

    /// Pushes a value for which there is room.
    #[inline]
    pub fn put(&mut self, value: T) {
        put(&mut self.0, value);
    }

    /// Pushes a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Takes the top value.
    #[inline]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some(value) => value,
            None => broken_invariant(),
        }
    }

    /// The top value.
    #[inline]
    pub fn top(&mut self) -> &mut T {
        match self.0.last_mut() {
            Some(value) => value,
            None => broken_invariant(),
        }
    }

    /// The value with `above` others over it.
    #[inline]
    pub fn peek(&self, above: usize) -> &T {
        &self.0[self.0.len() - 1 - above]
    }
}

/// Makes room for one more item.
#[inline]
pub fn make_room<T>(list: &mut Vec<T>) {
    if list.len() == list.capacity() {
        list.reserve(1);
    }
}

/// Pushes an item for which there is room. `Vec::push` might have to drop the item, so the compiler
/// would build it on the native stack and copy it, and that copy stalls on the fresh stores.
#[inline]
pub fn put<T>(list: &mut Vec<T>, item: T) {
    if list.len() == list.capacity() {
        core::mem::forget(item);
        broken_invariant();
    }
    list.push(item);
}

/// A list with its first item, and room for a few more.
#[inline]
#[expect(clippy::vec_init_then_push, reason = "`vec!` would leave no room")]
pub fn list<T>(first: T) -> Vec<T> {
    let mut list = Vec::new();
    list.push(first);
    list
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
