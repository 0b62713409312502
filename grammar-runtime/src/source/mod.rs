//! Where tokens come from: a text, or the user's iterator.
//!
//! A source has two faces. As a [`Reader`](crate::machine::Reader) it gives the machine ordinary
//! tokens, quickly. As a [`Source`] it gives any token, from any [`Place`] that has been reached, as
//! often as it is asked. Errors, repair and reading ahead use that.

mod at;
mod input;
mod line;
mod place;
mod text;
mod tokens;

pub use at::At;
pub use input::Input;
pub(crate) use input::Sealed;
pub(crate) use line::Line;
pub(crate) use place::{Place, Read};
pub(crate) use text::{Automaton, Next, Open, TextLexer, TextSource};
pub use text::{first_byte, run_end, starts_line};
pub use tokens::IntoToken;
pub(crate) use tokens::TokenSource;

use crate::format::{Lexeme, Text, TokenId};
use core::ops::Range;

/// Whether the parser can take a token next.
pub(crate) type Viable<'a> = &'a dyn Fn(TokenId) -> bool;

/// Tokens to look at. The same question gets the same answer.
pub(crate) trait Peek {
    /// The token at `place`, which must not have been passed. It is never an empty token.
    fn read(&mut self, place: &Place, viable: Viable) -> Read;

    /// An empty token to make at `place`, since the parser cannot take the `real` one there.
    fn empty_token(&mut self, _place: &Place, _real: Lexeme, _viable: Viable) -> Option<Read> {
        None
    }

    /// A token that the parser needs and that `found` would have been, but for the lexer's mode.
    /// It comes with the name of that mode.
    fn missing_from_mode(
        &mut self,
        _found: &Read,
        _viable: Viable,
    ) -> Option<(TokenId, &'static str)> {
        None
    }

    /// Lexes a stretch that has been passed, and gives its written tokens. It goes by the mode of now,
    /// so they are a guess. Under `type Token` there are none.
    fn reread(&mut self, _span: Range<usize>, _each: &mut dyn FnMut(Text, Lexeme)) {}

    /// Empty under `type Token`.
    fn text(&self) -> Text<'_> {
        Text::default()
    }
}

/// Tokens to look at, and a place among them.
pub(crate) trait Source: Peek {
    /// Before the first token that has not been passed.
    fn place(&self) -> Place;

    /// Undoes the last call of `Reader::next`.
    fn put_back(&mut self, lexeme: Lexeme);

    /// Moves past the next token, which is going to be shifted.
    fn pass(&mut self, read: &Read);

    /// Moves past the next token, which is not, to `after`.
    fn discard(&mut self, read: &Read, after: Place);

    /// Where the source would be if repair inserted `token` at `place`.
    fn after_inserting(&mut self, place: &Place, _token: TokenId) -> Place {
        *place
    }

    /// Tells that repair has inserted a token. For a whole rule, that is the invalid one.
    fn inserted(&mut self, _token: TokenId) {}

    /// Tells that recovery has dropped these tokens from the parse stack.
    fn unwound(&mut self, _tokens: &[TokenId], _viable: Viable) {}
}
