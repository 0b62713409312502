//! The tokens that are made where the parser cannot take the real one.

use super::scanner::Scanner;
use crate::format::{EmptyToken, Form, Lexeme, Tables, Text, TokenId};
use crate::source::place::Previous;
use crate::source::{Place, Read, Viable};

/// The first of them that has not been made at `place`, that the parser can take, and that holds
/// before `real`.
pub(super) fn empty_token(
    scanner: &mut Scanner,
    tables: &Tables,
    text: Text,
    place: &Place,
    real: Lexeme,
    viable: Viable,
) -> Option<Read> {
    let here = real.start..real.start;
    for (index, empty) in tables.lexer.empty_tokens().enumerate() {
        let mut after = *place;
        after.context.empties |= 1 << index;
        let lexeme = match empty {
            _ if after == *place => continue,
            EmptyToken::Declared(token, guard)
                if viable(token)
                    && scanner.guard_holds(tables, guard, text, place, here.clone()) =>
            {
                Lexeme::new(token, Form::Empty, here)
            }
            EmptyToken::End(token) if real.token == TokenId::END && viable(token) => {
                Lexeme::new(token, Form::Empty, here)
            }
            EmptyToken::Rest(token) if viable(token) => {
                after.position = text.len();
                after.context.previous =
                    Previous { start: real.start, end: text.len(), inserted: None };
                Lexeme::new(token, Form::Written, real.start..text.len())
            }
            _ => continue,
        };
        return Some(Read::simple(lexeme, after));
    }
    None
}
