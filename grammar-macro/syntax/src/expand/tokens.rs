//! What the machine does with tokens: tell them apart, run their actions, and make up missing ones.

use super::Parser;
use super::actions::{Functions, Method};
use super::names::{code, number};
use crate::checked::{Token, TokenValue};
use crate::rust::{Action, Code};
use grammar_core::TokenId;
use proc_macro2::{TokenStream, TokenTree};

impl Functions<'_> {
    /// The methods for tokens' actions and `#[missing]` values.
    pub(super) fn token_functions(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for (id, token) in self.checked.tokens.with_ids() {
            let output = match &token.value {
                TokenValue::None => None,
                TokenValue::Text => Some(code!(&'input ::core::primitive::str)),
                TokenValue::Typed(written) => Some(written.tokens.clone()),
            };
            if let Some(action) = &token.action {
                functions.extend(self.token_action(id, action, output.clone()));
            }
            if let Some(action) = &missing(token) {
                let name = self.target.private_method("missing", id.index());
                let method =
                    Method { name, action, allow: &token.allow, parameters: code!(), output };
                functions.extend(self.method(&method, |body| body));
            }
        }
        functions
    }

    fn token_action(
        &self,
        id: TokenId,
        action: &Action,
        output: Option<TokenStream>,
    ) -> TokenStream {
        let (token, span) =
            (&self.checked.tokens[id], code!(::core::ops::Range<::core::primitive::usize>));
        let name = self.target.private_method("token", id.index());
        let method = |parameters| Method { name, action, allow: &token.allow, parameters, output };
        let (Some(token_type), Some(pattern)) =
            (&self.target.interface.token_type, &token.rust_pattern)
        else {
            return self
                .method(&method(code!(__0: &'input ::core::primitive::str, __1: #span)), |body| {
                    body
                });
        };
        let (token_type, (pattern, guard)) = (&token_type.tokens, split_guard(pattern));
        // The guard has held once, and is not asked again. It is here to use its variables.
        let guard = guard.map(|guard| code!(if true || (#guard)));
        self.method(&method(code!(__token: #token_type, __0: #span)), |body| {
            code! {
                match __token {
                    #pattern #guard => { #body }
                    #[allow(unreachable_patterns)]
                    _ => __grammar::broken_invariant(),
                }
            }
        })
    }
}

impl Parser<'_> {
    /// `Actions::classify`. Returning from the guard lets a pattern bind by value without a move.
    pub(super) fn classify(&self) -> Option<TokenStream> {
        self.target.interface.token_type.as_ref()?;
        let arms = self.checked.tokens.with_ids().filter_map(|(id, token)| {
            let (pattern, guard) = split_guard(token.rust_pattern.as_ref()?);
            let (id, guard) = (number(id.index()), guard.map(|guard| code!((#guard) &&)));
            Some(code!(#pattern if #guard return #id => {}))
        });
        let invalid = number(self.checked.tokens.len());
        Some(code! {
            #[inline]
            #[allow(unreachable_code, unused_mut, unused_variables, clippy::diverging_sub_expression)]
            fn classify(__token: &<Self as __grammar::Actions<'input, __Grammar>>::Token) -> ::core::primitive::usize {
                match *__token { #(#arms)* _ => {} }
                #invalid
            }
        })
    }

    /// The arms of `Actions::shift`.
    pub(super) fn shift_arms(&self) -> Vec<TokenStream> {
        let input = if self.target.interface.token_type.is_some() {
            code!(__token)
        } else {
            code!(__lexeme.text(__input))
        };
        let arms = self.checked.tokens.with_ids().filter_map(|(id, token)| {
            let name = self.private_method("token", id.index());
            let check = token.action.as_ref()?.can_fail().then(|| code!(?));
            Some(self.push_arm(id, &code!(self.#name(#input, __lexeme.span()) #check)))
        });
        arms.collect()
    }

    /// The arms of `Actions::insert`. Text is not stacked, so a missing text is made when it is read.
    pub(super) fn insert_arms(&self) -> Vec<TokenStream> {
        let stacked = self
            .checked
            .tokens
            .with_ids()
            .filter(|&(id, _)| self.lowered.values.tokens[id].is_some());
        let arms = stacked.filter_map(|(id, token)| {
            let name = self.private_method("missing", id.index());
            let check = missing(token)?.can_fail().then(|| code!(?));
            Some(self.push_arm(id, &code!(self.#name() #check)))
        });
        arms.collect()
    }

    fn push_arm(&self, token: TokenId, value: &TokenStream) -> TokenStream {
        let id = number(token.index());
        match self.lowered.values.tokens[token].map(|value_type| self.stacks.of(value_type)) {
            Some(stack) => code!(#id => #stack.push(#value),),
            None => code!(#id => #value,),
        }
    }
}

/// A token's `#[missing]`, which runs like any action.
pub(super) fn missing(token: &Token) -> Option<Action> {
    Some(Action { closure: None, body: token.missing.clone()? })
}

fn split_guard(written: &Code) -> (TokenStream, Option<TokenStream>) {
    let mut tokens = written.tokens.clone().into_iter();
    let pattern = tokens
        .by_ref()
        .take_while(|token| !matches!(token, TokenTree::Ident(word) if word == "if"));
    (pattern.collect(), Some(tokens.collect()).filter(|guard: &TokenStream| !guard.is_empty()))
}
