//! Parsing tokens from another lexer.

use super::run::{Source, run};
use super::{Actions, Frame, broken_invariant};
use crate::error::Error;
use crate::tables::{END, Lexeme, Tables};
use alloc::vec::Vec;
use core::ops::Range;

/// What a grammar with `type Token = T` takes as an item of its input.
///
/// | Item | Span |
/// |---|---|
/// | `T` | `n..n + 1` for the `n`th token |
/// | `(T, Range<usize>)` | The range |
/// | `(Result<T, E>, Range<usize>)` | The range. An `Err` is an invalid token. |
///
/// It cannot be implemented outside this crate. Map other items to one of these.
#[diagnostic::on_unimplemented(
    message = "this parser reads tokens of type `{T}`, not `{Self}`",
    note = "the input's items may be `T`, `(T, Range<usize>)` or `(Result<T, _>, Range<usize>)`"
)]
pub trait IntoToken<T>: Sealed<T> {
    /// The token, if valid, and its span. `index` counts the items before it.
    #[doc(hidden)]
    fn into_token(self, index: usize) -> (Option<T>, Range<usize>);
}

/// It is not exported, so that [`IntoToken`] can change.
pub trait Sealed<T> {}

impl<T> Sealed<T> for T {}
impl<T> Sealed<T> for (T, Range<usize>) {}
impl<T, E> Sealed<T> for (Result<T, E>, Range<usize>) {}

impl<T> IntoToken<T> for T {
    #[inline(always)]
    fn into_token(self, index: usize) -> (Option<T>, Range<usize>) {
        (Some(self), index..index + 1)
    }
}

impl<T> IntoToken<T> for (T, Range<usize>) {
    #[inline(always)]
    fn into_token(self, _: usize) -> (Option<T>, Range<usize>) {
        (Some(self.0), self.1)
    }
}

impl<T, E> IntoToken<T> for (Result<T, E>, Range<usize>) {
    #[inline(always)]
    fn into_token(self, _: usize) -> (Option<T>, Range<usize>) {
        (self.0.ok(), self.1)
    }
}

/// `parse_NAME` under `type Token`. `value` takes the entry's value from the stacks.
pub fn parse_tokens<'input, Grammar, A: Actions<'input, Grammar>, T>(
    actions: &mut A,
    entry: usize,
    input: impl IntoIterator<Item: IntoToken<A::Token>>,
    value: fn(&mut A::Stacks) -> T,
) -> Result<T, Error<A::Error>> {
    let mut stacks = A::stacks();
    let source = Tokens {
        tables: A::tables(),
        items: input.into_iter(),
        classify: A::classify,
        index: 0,
        lexeme: Lexeme { token: END, start: 0, end: 0 },
        token: None,
        top: 0,
        overwritten: Vec::new(),
    };
    run(actions, &mut stacks, entry, "", source)?;
    Ok(value(&mut stacks))
}

struct Tokens<Token, Items, Classify> {
    tables: &'static Tables,
    items: Items,
    classify: Classify,
    index: usize,
    lexeme: Lexeme,
    token: Option<Token>,
    /// The top of the stack when `token` was read. An iterator cannot be replayed, so this and
    /// `overwritten` are kept to undo the reductions on a bad token.
    top: usize,
    /// The index and state of each frame overwritten since then.
    overwritten: Vec<(usize, usize)>,
}

impl<Token, Items, Classify> Source<Token> for Tokens<Token, Items, Classify>
where
    Items: Iterator<Item: IntoToken<Token>>,
    Classify: Fn(&Token) -> usize,
{
    #[inline(always)]
    fn advance(&mut self, _: &[Frame], top: usize) -> usize {
        self.top = top;
        self.overwritten.clear();
        let Some(item) = self.items.next() else {
            self.lexeme = Lexeme { token: END, start: self.lexeme.end, ..self.lexeme };
            return END;
        };
        let (token, Range { start, end }) = item.into_token(self.index);
        (self.token, self.index) = (token, self.index + 1);
        let token = self.token.as_ref().map_or(self.tables.invalid_token(), &self.classify);
        self.lexeme = Lexeme { token, start, end };
        token
    }

    #[inline(always)]
    fn lexeme(&self) -> Lexeme {
        self.lexeme
    }

    #[inline(always)]
    fn take(&mut self) -> Token {
        self.token.take().unwrap_or_else(|| broken_invariant())
    }

    #[inline(always)]
    fn overwriting(&mut self, index: usize, frames: &[Frame]) {
        if index <= self.top {
            self.overwritten.push((index, frames[index].state));
        }
    }

    fn reject<E>(self, frames: &mut [Frame]) -> Error<E> {
        for &(index, state) in self.overwritten.iter().rev() {
            frames[index].state = state;
        }
        Error::syntax(self.tables, &frames[..=self.top], self.lexeme, "")
    }
}
