//! The ways to refer to a token: by its name, by its literal, or with `@`.

use super::cursor::{Cursor, Parsed};
use crate::tree::{BuiltIn, Name};
use crate::{Diagnostic, Location};

impl Cursor {
    /// Any token, as a rule would write it.
    pub(super) fn name(&mut self) -> Parsed<Name> {
        if !self.eat("@") {
            return self.declared_name();
        }
        let token = self.built_in().ok_or_else(|| self.expected("`end` or `rest`"))?;
        Ok(Name::BuiltIn(token, self.previous))
    }

    /// The word after `@`, if it names a token.
    pub(super) fn built_in(&mut self) -> Option<BuiltIn> {
        [BuiltIn::End, BuiltIn::Rest]
            .into_iter()
            .find(|token| self.eat_word(&token.notation()[1..]).is_some())
    }

    /// A token's name or a literal.
    pub(super) fn declared_name(&mut self) -> Parsed<Name> {
        match self.text() {
            Some(text) if text.raw => Err(pattern_in_place_of_token(text.span)),
            Some(text) => Ok(Name::Literal(text)),
            None => Ok(Name::Ident(self.expect_ident("a literal or a name")?)),
        }
    }
}

pub(super) fn pattern_in_place_of_token(location: impl Into<Location>) -> Diagnostic {
    Diagnostic::error(location, "a raw string is a pattern, and a pattern needs a name")
        .help("declare it with `token NAME = r\"…\";`, and use `NAME` here")
}
