//! The methods that users call.

use super::names::{code, number};
use super::{Parser, Target};

use grammar_syntax::rust::unraw;
use grammar_syntax::tree::Entry;
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

/// What the runtime needs to know of an entry.
struct Start {
    index: TokenStream,
    /// A closure that takes the entry's value from the stacks.
    value: TokenStream,
}

impl Parser<'_> {
    pub(super) fn methods(&self) -> TokenStream {
        let entries = self.target.interface.entries.iter().zip(&self.lowered.grammar.entries);
        let methods = entries.enumerate().map(|(index, (entry, lowered))| {
            let value = match self.lowered.discards[lowered.rule].values.first() {
                Some(&value_type) => {
                    let stack = self.stacks.of(value_type);
                    code!(|__stacks| #stack.pop())
                }
                None => code!(|_| ()),
            };
            let index = number(index);
            let value_type =
                entry.value_type.as_ref().map_or(code!(()), |code| code.tokens.clone());
            self.target.methods(entry, &value_type, Some(&Start { index: code!(#index), value }))
        });
        methods.collect()
    }
}

/// Methods with no parser behind them, so that their callers add no errors to the grammar's own.
pub(super) fn stubs(target: &Target) -> TokenStream {
    let mut names = BTreeSet::new();
    let entries = target.interface.entries.iter().filter(|entry| names.insert(unraw(&entry.name)));
    let methods = entries.map(|entry| {
        let value_type = match &entry.value_type {
            // An unknown type fits any use, and rustc does not mention it beside a `compile_error!`.
            Some(unread) if unread.tokens.is_empty() => code!(__UnreadableType),
            Some(written) => written.tokens.clone(),
            None => code!(()),
        };
        target.methods(entry, &value_type, None)
    });
    methods.collect()
}

impl Target<'_> {
    fn methods(
        &self,
        entry: &Entry,
        value_type: &TokenStream,
        start: Option<&Start>,
    ) -> TokenStream {
        let Self { crate_path, error_type, input_lifetime, .. } = self;
        let Entry { name, visibility, docs, .. } = entry;
        let (rule, span) = (unraw(name), name.span());
        let (input, kind) = match &self.interface.token_type {
            Some(token) => {
                let token = &token.tokens;
                (
                    code!(impl ::core::iter::IntoIterator<Item: #crate_path::IntoToken<#token>>),
                    "tokens",
                )
            }
            None => (code!(&'input ::core::primitive::str), "text"),
        };
        let method = |verb: &str, summary: String, output: TokenStream| {
            let name = Ident::new(&format!("{verb}_{rule}"), span);
            let function = Ident::new(&format!("{verb}_{kind}"), proc_macro2::Span::mixed_site());
            let body = start.map_or(code!(__grammar::broken_invariant()), |Start { index, value }| {
                code!(__grammar::#function::<__Grammar, Self, _>(self, #index, input, #value))
            });
            code! {
                #docs
                #[doc = ""]
                #[doc = #summary]
                #[inline]
                #[allow(dead_code, non_snake_case)]
                #visibility fn #name<#input_lifetime>(&mut self, input: #input) -> #output { #body }
            }
        };
        let parse = method(
            "parse",
            format!("Parses the whole input as `{rule}`.\n\n# Errors\n\nStops at the first error."),
            code!(::core::result::Result<#value_type, #crate_path::Error<#error_type>>),
        );
        let recover = method(
            "recover",
            format!("Parses the whole input as `{rule}`, and goes on after errors."),
            code!(#crate_path::Recovered<#value_type, #error_type>),
        );
        code!(#parse #recover)
    }
}
