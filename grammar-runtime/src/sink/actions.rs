//! What generated code provides to the machine.

use super::Background;
use crate::format::{
    Coded, Lexeme, ModeId, PatternId, ProductionId, RuleId, Shape, Tables, TokenId,
};
use crate::machine::Frames;
use crate::source::Input;
use alloc::boxed::Box;
use core::ops::Range;

/// The error type of a grammar with no `type Error`.
pub type DefaultError = Box<dyn core::error::Error + Send + Sync>;

/// An action's error, and the span of its alternative.
pub struct Failure<E>(pub E, pub Range<usize>);

/// A grammar's actions, implemented on the type in its header. `Grammar` is a marker, which tells
/// two grammars on one type apart. A grammar leaves out the methods that it has no use for.
pub trait Actions<'input, Grammar> {
    /// The `type Token`, or `()` for text.
    type Token;
    /// The `type Input`. Under `type Token` it is an empty `str`.
    type Input: Input + ?Sized;
    /// The `type Error`.
    type Error;
    /// A tuple with one stack for each type of value.
    type Stacks;

    /// Whether any rule has a `#[missing]` value.
    const HAS_STAND_INS: bool = false;

    /// A constant, so that the machine is specialised to the tables.
    fn tables() -> &'static Tables;

    /// Empty stacks.
    fn stacks() -> Self::Stacks;

    /// The coded automaton: passes plain skips from `position` on, and reads what comes after them.
    #[inline(always)]
    fn lex(_mode: ModeId, _bytes: &[u8], position: usize) -> Coded {
        Coded::nothing(position)
    }

    /// Which token this is, or the invalid token. Only called under `type Token`.
    fn classify(_token: &Self::Token) -> TokenId {
        Self::tables().invalid_token()
    }

    /// Runs the action of a token that is being shifted, and pushes its value.
    #[inline(always)]
    fn shift(
        &mut self,
        _stacks: &mut Self::Stacks,
        _input: &'input Self::Input,
        _lexeme: Lexeme,
        _token: Self::Token,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Replaces the values of a production's symbols by its own, and gives its shape.
    fn reduce(
        &mut self,
        stacks: &mut Self::Stacks,
        input: &'input Self::Input,
        frames: Frames<'_>,
        production: ProductionId,
    ) -> Result<Shape, Failure<Self::Error>>;

    /// Runs the action of a skip.
    #[inline(always)]
    fn skip(
        &mut self,
        _pattern: PatternId,
        _text: &'input Self::Input,
        _span: Range<usize>,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Asks a production's guard. It leaves the stacks as it found them.
    fn guard(
        &mut self,
        _stacks: &mut Self::Stacks,
        _input: &'input Self::Input,
        _frames: Frames<'_>,
        _production: ProductionId,
    ) -> Result<bool, Failure<Self::Error>> {
        Ok(true)
    }

    /// Runs the action of a token that no rule uses, and drops its value.
    fn provoke(
        &mut self,
        _input: &'input Self::Input,
        _lexeme: Lexeme,
        _token: Self::Token,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Pushes the `#[missing]` value, if any, of a token that repair inserts.
    fn insert(&mut self, _stacks: &mut Self::Stacks, _token: TokenId) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Pushes the `#[missing]` value of a rule.
    fn insert_rule(
        &mut self,
        _stacks: &mut Self::Stacks,
        _frames: Frames<'_>,
        _rule: RuleId,
    ) -> Result<(), Failure<Self::Error>> {
        Ok(())
    }

    /// What an action's error has besides its message.
    fn background(_error: &Self::Error) -> Background {
        Background::default()
    }

    /// Drops the value of the symbol on top of the stack. Rules are numbered after the tokens.
    fn discard(_stacks: &mut Self::Stacks, _symbol: usize) {}

    /// The number of frames that go with a discarded symbol. That is one, except for a mid-rule
    /// block that has already consumed the values to its left.
    fn width(_symbol: usize) -> usize {
        1
    }
}

/// The text of a token.
#[inline(always)]
pub fn text_of<I: Input + ?Sized>(input: &I, span: Range<usize>) -> &I {
    input.part(span).unwrap_or_else(|| broken_invariant())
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
