//! Tokens from another lexer.

use super::{Peek, Place, Read, Source, Viable};
use crate::format::{Form, Lexeme, Tables, TokenId};
use crate::machine::Reader;
use alloc::collections::VecDeque;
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
///
/// ```
/// grammar::grammar! {
///     struct Dots;
///     type Token = char;
///
///     token "." = '.';
///
///     pub dots: usize { "."* }
/// }
///
/// assert_eq!(Dots.parse_dots(['.', '!']).unwrap_err().span(), 1..2);
/// assert_eq!(Dots.parse_dots([('.', 0..3), ('!', 7..9)]).unwrap_err().span(), 7..9);
/// ```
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

/// An iterator, and the items that have been taken from it and are still needed.
pub(crate) struct TokenSource<Token, Items, Classify> {
    items: Items,
    classify: Classify,
    invalid: TokenId,
    has_ended: bool,
    /// How many items have been taken.
    count: usize,
    /// Where the last one ended.
    end: usize,
    /// The token that the machine has read for itself, until it is shifted.
    current: Option<Token>,
    /// Those that have been passed and not shifted, as when the parser reads ahead.
    passed: VecDeque<Token>,
    /// Those that have been looked at and not passed.
    ahead: VecDeque<(Lexeme, Option<Token>)>,
}

impl<Token, Items, Classify: Fn(&Token) -> TokenId> TokenSource<Token, Items, Classify> {
    #[inline]
    pub(crate) fn new(tables: &Tables, items: Items, classify: Classify) -> Self {
        Self {
            items,
            classify,
            invalid: tables.invalid_token(),
            has_ended: false,
            count: 0,
            end: 0,
            current: None,
            passed: VecDeque::new(),
            ahead: VecDeque::new(),
        }
    }

    /// The same source, which now goes on with `items`.
    pub(crate) fn followed_by<More>(self, items: More) -> TokenSource<Token, More, Classify> {
        let Self { classify, invalid, count, end, current, passed, ahead, .. } = self;
        TokenSource {
            items,
            classify,
            invalid,
            has_ended: false,
            count,
            end,
            current,
            passed,
            ahead,
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Adds an item that does not come from the iterator.
    pub(crate) fn add(&mut self, item: impl IntoToken<Token>) {
        let taken = self.take(item);
        self.ahead.push_back(taken);
    }

    #[inline(always)]
    fn take(&mut self, item: impl IntoToken<Token>) -> (Lexeme, Option<Token>) {
        let (payload, span) = item.into_token(self.count);
        self.count += 1;
        self.end = span.end;
        let token = payload.as_ref().map_or(self.invalid, &self.classify);
        (Lexeme::new(token, Form::Written, span), payload)
    }

    #[inline(always)]
    pub(crate) fn end(&self) -> Lexeme {
        Lexeme::new(TokenId::END, Form::Written, self.end..self.end)
    }
}

impl<Token, Items, Classify> Reader for TokenSource<Token, Items, Classify>
where
    Items: Iterator<Item: IntoToken<Token>>,
    Classify: Fn(&Token) -> TokenId,
{
    type Payload = Token;

    const HEARS_ACTIONS: bool = true;

    #[inline(always)]
    fn is_ready(&self, _: &Tables, _: usize) -> bool {
        self.ahead.is_empty() && !self.has_ended
    }

    #[inline(always)]
    fn next(&mut self, _: &Tables, _: usize, _: impl Fn(TokenId) -> bool) -> Option<Lexeme> {
        let Some(item) = self.items.next() else {
            self.has_ended = true;
            return Some(self.end());
        };
        let lexeme;
        (lexeme, self.current) = self.take(item);
        Some(lexeme)
    }

    #[inline(always)]
    fn payload(&mut self) -> Option<Token> {
        self.current.take().or_else(|| self.passed.pop_front())
    }

    fn next_payload(&mut self) -> Option<Token> {
        self.ahead.front_mut()?.1.take()
    }
}

impl<Token, Items, Classify> Peek for TokenSource<Token, Items, Classify>
where
    Items: Iterator<Item: IntoToken<Token>>,
    Classify: Fn(&Token) -> TokenId,
{
    fn read(&mut self, place: &Place, _: Viable) -> Read {
        // A place is only known once the token before it has been read.
        if place.position == self.count {
            let Some(item) = (if self.has_ended { None } else { self.items.next() }) else {
                self.has_ended = true;
                return Read::simple(self.end(), *place);
            };
            self.add(item);
        }
        let index = self.ahead.len() - (self.count - place.position);
        Read::simple(self.ahead[index].0, Place::after_tokens(place.position + 1))
    }
}

impl<Token, Items, Classify> Source for TokenSource<Token, Items, Classify>
where
    Items: Iterator<Item: IntoToken<Token>>,
    Classify: Fn(&Token) -> TokenId,
{
    fn place(&self) -> Place {
        Place::after_tokens(self.count - self.ahead.len())
    }

    fn put_back(&mut self, lexeme: Lexeme) {
        if lexeme.token != TokenId::END {
            self.ahead.push_front((lexeme, self.current.take()));
        }
    }

    fn pass(&mut self, _: &Read) {
        if let Some((_, Some(payload))) = self.ahead.pop_front() {
            self.passed.push_back(payload);
        }
    }

    fn discard(&mut self, _: &Read, _: Place) {
        self.ahead.pop_front();
    }
}
