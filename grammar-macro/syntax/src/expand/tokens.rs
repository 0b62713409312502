//! What the machine does with tokens: tell them apart, run their actions, and make up missing ones.

use super::Parser;
use super::actions::{Functions, PrivateMethod};
use super::names::{code, number};
use crate::checked::{Checked, Token, TokenValue};
use crate::packed::continuations;
use crate::rust::{Action, Code, is_word};
use grammar_core::TokenId;
use proc_macro2::TokenStream;

impl Functions<'_> {
    /// The methods for the actions of tokens and skips, and for `#[missing]` values.
    pub(super) fn token_functions(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for OwnAction { index, token, action } in own_actions(self.checked) {
            let name = self.target.private_method("pattern", index);
            let output = token.and_then(|token| self.value_type(token));
            let allow = &self.checked.patterns[index].allow;
            let method =
                PrivateMethod { name, action, allow, parameters: self.text_parameters(), output };
            functions.extend(self.method(&method, |body| body));
        }
        for (id, token) in self.checked.tokens.with_ids() {
            let output = self.value_type(id);
            if let Some(action) = &token.action {
                functions.extend(self.token_action(id, action, output.clone()));
            }
            if let Some(action) = &missing(token) {
                let name = self.target.private_method("missing", id.index());
                let method = PrivateMethod {
                    name,
                    action,
                    allow: &token.allow,
                    parameters: code!(),
                    output,
                };
                functions.extend(self.method(&method, |body| body));
            }
        }
        functions
    }

    fn value_type(&self, token: TokenId) -> Option<TokenStream> {
        let input = self.target.interface.input_type();
        match &self.checked.tokens[token].value {
            TokenValue::None => None,
            TokenValue::Text => Some(code!(&'input #input)),
            TokenValue::Typed(written) => Some(written.tokens.clone()),
        }
    }

    fn text_parameters(&self) -> TokenStream {
        let input = self.target.interface.input_type();
        code!(__0: &'input #input, __1: ::core::ops::Range<::core::primitive::usize>)
    }

    fn token_action(
        &self,
        id: TokenId,
        action: &Action,
        output: Option<TokenStream>,
    ) -> TokenStream {
        let token = &self.checked.tokens[id];
        let span = code!(::core::ops::Range<::core::primitive::usize>);
        let name = self.target.private_method("token", id.index());
        let method =
            |parameters| PrivateMethod { name, action, allow: &token.allow, parameters, output };
        let (Some(token_type), Some(pattern)) =
            (&self.target.interface.token_type, &token.rust_pattern)
        else {
            return self.method(&method(self.text_parameters()), |body| body);
        };
        let token_type = &token_type.tokens;
        let (pattern, guard) = split_guard(pattern);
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
            let id = number(id.index());
            let guard = guard.map(|guard| code!((#guard) &&));
            Some(code!(#pattern if #guard return __grammar::TokenId(#id) => {}))
        });
        let invalid = number(self.checked.tokens.len());
        Some(code! {
            #[inline]
            #[allow(unreachable_code, unused_mut, unused_variables, clippy::diverging_sub_expression)]
            fn classify(__token: &<Self as __grammar::Actions<'input, __Grammar>>::Token) -> __grammar::TokenId {
                match *__token { #(#arms)* _ => {} }
                __grammar::TokenId(#invalid)
            }
        })
    }

    /// The arms of `Actions::shift`. With `report`, those of `Actions::provoke`, which runs the
    /// actions of the tokens that exist only to report an error.
    pub(super) fn shift_arms(&self, report: bool) -> Vec<TokenStream> {
        let input = match self.target.interface.token_type {
            Some(_) => code!(__token),
            None => code!(__grammar::text_of(__input, __lexeme.span())),
        };
        let reports = self.checked.reporting_tokens();
        let arm = |token: TokenId, condition: TokenStream, name, action: &Action| {
            let check = action.can_fail().then(|| code!(?));
            let value = code!(self.#name(#input, __lexeme.span()) #check);
            let id = number(token.index());
            let statement =
                if report { code!({ let _ = #value; }) } else { self.push(token, &value) };
            (reports[token] == report).then(|| code!(#id #condition => #statement,))
        };
        let continued =
            own_actions(self.checked).filter_map(|OwnAction { index, token, action }| {
                let pattern = number(index);
                arm(
                    token?,
                    code!(if __lexeme.pattern.0 == #pattern),
                    self.private_method("pattern", index),
                    action,
                )
            });
        let first = self.checked.tokens.with_ids().filter_map(|(id, token)| {
            arm(id, code!(), self.private_method("token", id.index()), token.action.as_ref()?)
        });
        continued.chain(first).collect()
    }

    /// The arms of `Actions::skip`.
    pub(super) fn skip_arms(&self) -> Vec<TokenStream> {
        let skips = own_actions(self.checked).filter(|own| own.token.is_none());
        let arms = skips.map(|OwnAction { index, action, .. }| {
            let name = self.private_method("pattern", index);
            let check = action.can_fail().then(|| code!(?));
            let pattern = number(index);
            code!(#pattern => self.#name(__text, __span) #check,)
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
            let statement = self.push(id, &code!(self.#name() #check));
            let id = number(id.index());
            Some(code!(#id => #statement,))
        });
        arms.collect()
    }

    fn push(&self, token: TokenId, value: &TokenStream) -> TokenStream {
        match self.lowered.values.tokens[token].map(|value_type| self.stacks.of(value_type)) {
            Some(stack) => code!(#stack.push(#value)),
            None => value.clone(),
        }
    }
}

/// The action of a skip, or of a pattern that is not the first of its token.
struct OwnAction<'a> {
    /// Which pattern it is.
    index: usize,
    token: Option<TokenId>,
    action: &'a Action,
}

fn own_actions(checked: &Checked) -> impl Iterator<Item = OwnAction<'_>> {
    let patterns = checked.patterns.iter().zip(continuations(checked)).enumerate();
    patterns.filter_map(|(index, (pattern, continues))| {
        let action = pattern.action.as_ref().filter(|_| continues || pattern.token.is_none())?;
        Some(OwnAction { index, token: pattern.token, action })
    })
}

/// A token's `#[missing]`, which runs like any action.
pub(super) fn missing(token: &Token) -> Option<Action> {
    token.missing.clone().map(Action::from)
}

fn split_guard(written: &Code) -> (TokenStream, Option<TokenStream>) {
    let mut tokens = written.tokens.clone().into_iter();
    let pattern = tokens.by_ref().take_while(|token| !is_word(token, &["if"]));
    (pattern.collect(), Some(tokens.collect()).filter(|guard: &TokenStream| !guard.is_empty()))
}
