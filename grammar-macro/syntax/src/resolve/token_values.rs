//! What a token gives to rules: nothing, its text, or what its action makes.
//!
//! | Declaration | Value |
//! |---|---|
//! | `token A = "a";`, or any with `: ()` | `None` |
//! | `token A = r"a+";` | `Text`, which is read from the input and never stacked |
//! | `token A = r"a+" => …;` | `Typed`, as `&'input str` |
//! | `token A: T = r"a+" => …;` | `Typed`, as `T` |

use super::Resolver;
use crate::checked::{Token, TokenValue};
use crate::diagnostic::counted;
use crate::rust::{self, Action, Closure, Code};
use crate::tree::Name;
use crate::{Diagnostic, Location};
use grammar_core::TokenId;
use proc_macro2::{Ident, Span};

impl Resolver<'_> {
    /// The value of a token, whose type and action must agree.
    pub(super) fn value(&mut self, token: &Token, value_type: Option<Code>) -> TokenValue {
        let has_text = token.literal.is_none() && !self.is_external();
        let is_text =
            |written: &Code| self.checked.interface.is_text_type(&rust::text(&written.tokens));
        match value_type {
            Some(written) if written.is_unit() => TokenValue::None,
            Some(written) if token.action.is_some() => TokenValue::Typed(written),
            None if has_text && token.action.is_some() => {
                TokenValue::Typed(self.text_type(token.location))
            }
            None if has_text => TokenValue::Text,
            None => TokenValue::None,
            Some(written) if !self.is_external() && is_text(&written) => TokenValue::Text,
            Some(written) => {
                let example =
                    if self.is_external() { "=> value" } else { "=> |text| text.parse()?" };
                let message =
                    format!("`{}` has a type, but no action to make its value", token.notation);
                let error = Diagnostic::error(written.location, message);
                self.diagnostics.push(error.help(format!("add one, such as `{example}`")));
                TokenValue::Typed(written)
            }
        }
    }

    /// Sees to it that a further pattern, with this action, gives its token's type of value.
    pub(super) fn agree_on_value(&mut self, id: TokenId, action: &mut Option<Action>, name: &Name) {
        let text_type = self.text_type(self.checked.tokens[id].location);
        let token = &mut self.checked.tokens[id];
        match (&token.value, &action) {
            // Text is read from the input. Once an action makes it, it has to be stacked.
            (TokenValue::Text, Some(_)) => {
                token.value = TokenValue::Typed(text_type);
                token.action = Some(identity(token.location));
                for pattern in self.checked.patterns.iter_mut().filter(|it| it.token == Some(id)) {
                    pattern.action.clone_from(&token.action);
                }
            }
            (TokenValue::Typed(written), None) => {
                *action = Some(identity(name.span().into()));
                if !self.checked.interface.is_text_type(&rust::text(&written.tokens)) {
                    let message = format!(
                        "`{}` has a type, but this pattern has no action to make its value",
                        token.notation
                    );
                    let help =
                        "each pattern has its own: add one, such as `=> |text| text.parse()?`";
                    self.diagnostics.push(Diagnostic::error(name.span(), message).help(help));
                }
            }
            _ => {}
        }
    }

    pub(super) fn check_closure(&mut self, action: &Action) {
        let (most, gets) = match self.is_external() {
            true => (1, "only the span: the pattern binds the rest"),
            false => (2, "the text, and perhaps the span"),
        };
        if let Some(closure) = action.closure.as_ref().filter(|it| it.parameters.len() > most) {
            let takes = counted(closure.parameters.len(), "parameter");
            let message = format!("this closure takes {takes}, but a token's action gets {gets}");
            self.diagnostics.push(Diagnostic::error(closure.location, message));
        }
    }

    /// The type of a token's text, as if it were written at `location`.
    fn text_type(&self, location: Location) -> Code {
        let tokens = match self.checked.interface.byte_input {
            Some(_) => quote::quote_spanned!(location.first=> &'input [u8]),
            None => quote::quote_spanned!(location.first=> &'input str),
        };
        Code { tokens, location }
    }
}

/// `|text| text`.
fn identity(location: Location) -> Action {
    let text = Ident::new("__text", Span::mixed_site());
    let body = Code { tokens: quote::quote!(#text), location };
    Action {
        closure: Some(Closure { parameters: vec![body.clone()], output: None, location }),
        body,
    }
}
