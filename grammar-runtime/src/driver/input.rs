//! Input that recovery can look ahead in.

use super::{TypedValues, Values};
use crate::lexer::Viable;
use crate::machine::IntoToken;
use crate::simulate::Memory;
use crate::tables::{END, Lexeme, Tables};
use alloc::collections::VecDeque;
use core::{iter::Fuse, ops::Range};

/// A point between two tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    /// In bytes for text, and else in tokens.
    pub(crate) position: usize,
    /// Stands for the lexer's stack of modes.
    pub(super) modes: usize,
}

impl Place {
    /// After this many tokens from another lexer.
    pub(crate) const fn after_tokens(position: usize) -> Self {
        Self { position, modes: 0 }
    }
}

/// A token, and the places on its far side.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub(crate) lexeme: Lexeme,
    pub(crate) after: Place,
    /// As if the token had not changed the mode.
    pub(crate) without: Place,
}

/// Tokens to read, and the values that they go to.
pub(crate) trait Input {
    /// The token at `place`, which has not been passed. The same question gets the same answer.
    fn peek(&mut self, place: Place, viable: Viable, memory: &Memory) -> Read;

    /// Like `peek`, for a token that will not be asked for again.
    fn read(&mut self, place: Place, viable: Viable, memory: &Memory) -> Read {
        self.peek(place, viable, memory)
    }

    /// Moves past the first token, to `place`, and has it ready for [`Values::shift`].
    fn pass(&mut self, place: Place);

    /// `place`, in the mode that `token` would have left the lexer in.
    fn after_inserting(&mut self, place: Place, _token: usize) -> Place {
        place
    }

    fn values(&mut self) -> &mut dyn Values;
}

/// Tokens from another lexer.
pub(crate) struct TokenInput<'a, Items, Token, T, E> {
    tables: &'static Tables,
    values: &'a mut dyn TypedValues<Token, T, E>,
    items: Fuse<Items>,
    ahead: VecDeque<(Lexeme, Option<Token>)>,
    /// The position of the first in `ahead`.
    passed: usize,
    /// Where the last item ended.
    end: usize,
}

impl<'a, Items: Iterator, Token, T, E> TokenInput<'a, Items, Token, T, E> {
    /// `items` come after `passed` others, of which the last ended at `end`.
    pub(crate) fn new(
        tables: &'static Tables,
        values: &'a mut dyn TypedValues<Token, T, E>,
        items: Items,
        (passed, end): (usize, usize),
    ) -> Self {
        Self { tables, values, items: items.fuse(), ahead: VecDeque::new(), passed, end }
    }
}

impl<Items, Token, T, E> Input for TokenInput<'_, Items, Token, T, E>
where
    Items: Iterator<Item: IntoToken<Token>>,
{
    fn peek(&mut self, place: Place, _: Viable, _: &Memory) -> Read {
        // A place is only known once the token before it has been read.
        if place.position == self.passed + self.ahead.len() {
            let Some(item) = self.items.next() else {
                let lexeme = Lexeme { token: END, start: self.end, end: self.end };
                return Read { lexeme, after: place, without: place };
            };
            let (value, Range { start, end }) = item.into_token(place.position);
            let classify = |token| self.values.classify(token);
            let token = value.as_ref().map_or(self.tables.invalid_token(), classify);
            self.ahead.push_back((Lexeme { token, start, end }, value));
            self.end = end;
        }
        let after = Place { position: place.position + 1, ..place };
        Read { lexeme: self.ahead[place.position - self.passed].0, after, without: after }
    }

    fn pass(&mut self, place: Place) {
        self.values.offer(self.ahead.pop_front().and_then(|(_, token)| token));
        self.passed = place.position;
    }

    fn values(&mut self) -> &mut dyn Values {
        self.values
    }
}
