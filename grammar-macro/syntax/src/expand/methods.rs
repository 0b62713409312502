//! The methods that users call.

use super::names::{at, code, number};
use super::{Parser, Target, editor};
use crate::rust::{Code, unraw};
use crate::tree::Entry;
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::collections::BTreeSet;

/// What the runtime needs to know of an entry.
struct Start {
    index: TokenStream,
    /// A closure that takes the entry's value from the stacks.
    value: TokenStream,
    /// Under `#![tree]`, the number of the entry's kind.
    kind: TokenStream,
}

impl Parser<'_> {
    pub(super) fn methods(&self) -> TokenStream {
        let mut names = BTreeSet::new();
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
            let start = Start { index: code!(#index), value, kind: self.kind_of_entry(entry) };
            self.target.methods(entry, &value_type, Some(&start), &mut names)
        });
        self.target.implement_public(methods.collect())
    }

    /// For tracing. They are apart from the tables, so that only a parser object links them, and
    /// one literal, which rustc reads faster than hundreds.
    pub(super) fn rule_names(&self) -> TokenStream {
        let names = self.lowered.grammar.rules.iter().map(|rule| rule.name.replace('\n', " "));
        let lines = names.collect::<Vec<_>>().join("\n");
        code!(const __RULE_NAMES: &::core::primitive::str = #lines;)
    }
}

/// Methods with no parser behind them, so that their callers add no errors to the grammar's own.
pub(super) fn stubs(target: &Target) -> TokenStream {
    let mut names = BTreeSet::new();
    let methods = target.interface.entries.iter().map(|entry| {
        let value_type = match &entry.value_type {
            // An unknown type fits any use, and rustc does not mention it beside a `compile_error!`.
            Some(unread) if unread.tokens.is_empty() => code!(__UnreadableType),
            Some(written) => written.tokens.clone(),
            None => code!(()),
        };
        target.methods(entry, &value_type, None, &mut names)
    });
    target.implement_public(methods.collect())
}

impl Target<'_> {
    /// A parameter cannot have the name of a static or a constant in scope. So those of the user's
    /// are hidden, behind functions, from these methods alone.
    fn implement_public(&self, methods: TokenStream) -> TokenStream {
        let methods = self.implement(methods);
        code!(const _: () = { const fn input() {} const fn parser() {} #methods };)
    }

    /// `taken` has the names so far. One that comes again has been reported, and is left out.
    fn methods(
        &self,
        entry: &Entry,
        value_type: &TokenStream,
        start: Option<&Start>,
        taken: &mut BTreeSet<String>,
    ) -> TokenStream {
        let Self { crate_path, error_type, input_lifetime, .. } = self;
        let (rule, docs) = (unraw(&entry.name), &entry.docs);
        let input_type = self.interface.input_type();
        let result = code!(::core::result::Result<#value_type, #crate_path::Error<#error_type>>);
        let recovered = code!(#crate_path::Recovered<#value_type, #error_type>);
        let blank = Start { index: code!(), value: code!(), kind: code!() };
        let Start { index, value, kind } = start.unwrap_or(&blank);

        // With our span a name raises no lint, and needs no `allow` that a crate might forbid. With
        // the rule's own, an editor renames the two together.
        let span = if editor::is_host() { entry.name.span() } else { at(entry.name.span()) };
        let visibility = with_our_keyword(&entry.visibility);
        // `#[inline]` leaves a method that is never called out of the user's code generation.
        let mut method =
            |name: String, docs: TokenStream, signature: TokenStream, call: TokenStream| {
                if !taken.insert(name.clone()) {
                    return code!();
                }
                let name = Ident::new(&name, span);
                let call = if start.is_some() { call } else { code!(broken_invariant()) };
                code! {
                    #docs
                    #[inline]
                    #visibility fn #name #signature { __grammar::#call }
                }
            };
        let summary = |text: String| code!(#[doc = #text]);
        let after_docs = |text: String| code!(#docs #[doc = #text]);
        let (input, parse, recover) = match &self.interface.token_type {
            Some(Code { tokens: token, .. }) => (
                code!(impl ::core::iter::IntoIterator<Item: #crate_path::IntoToken<#token>>),
                code!(parse_tokens),
                code!(recover_tokens),
            ),
            None => (code!(&'input #input_type), code!(parse_text), code!(recover_text)),
        };
        let parse = method(
            format!("parse_{rule}"),
            after_docs(format!(
                "\nParses the whole input as `{rule}`.\n\n# Errors\n\nStops at the first error."
            )),
            code!(<#input_lifetime>(&mut self, input: #input) -> #result),
            code!(#parse::<__Grammar, Self, _>(self, #index, input, #value)),
        );
        let recover = method(
            format!("recover_{rule}"),
            after_docs(format!("\nParses the whole input as `{rule}`, and goes on after errors.")),
            code!(<#input_lifetime>(&mut self, input: #input) -> #recovered),
            code!(#recover::<__Grammar, Self, _>(self, #index, input, #value)),
        );
        let (signature, call) = self.parser_object(value_type, index, value);
        let object = method(
            format!("{rule}_parser"),
            after_docs(format!("\nA parser for `{rule}` that is fed its input piece by piece.")),
            signature,
            call,
        );
        let methods = code!(#parse #recover #object);
        if self.interface.token_type.is_some() {
            return methods;
        }

        // Fed text is finished by a method of the user's type, where the value's type can name the
        // text's lifetime, and `self` is at hand for the actions.
        let of_bytes = self.interface.byte_input.as_ref().map(|_| code!(, #input_type));
        let parser = code!(&'input #crate_path::TextParser<impl ::core::ops::FnMut(#crate_path::Step) #of_bytes>);
        let arguments = code!(::<__Grammar, Self, _>(self, #index, parser, #value, __RULE_NAMES));
        let finish = method(
            format!("finish_{rule}"),
            summary(format!(
                "Parses the text fed to `parser` as `{rule}`.\n\n# Errors\n\nStops at the first error."
            )),
            code!(<#input_lifetime>(&mut self, parser: #parser) -> #result),
            code!(finish_text #arguments),
        );
        let finish_recovering = method(
            format!("finish_{rule}_recovering"),
            summary(format!(
                "Parses the text fed to `parser` as `{rule}`, and goes on after errors."
            )),
            code!(<#input_lifetime>(&mut self, parser: #parser) -> #recovered),
            code!(finish_text_recovering #arguments),
        );
        let tree = self.interface.options.tree.as_ref().map(|kinds| {
            method(
                format!("tree_{rule}"),
                summary(format!(
                    "The syntax tree of the input as `{rule}`, whatever its errors. No action runs."
                )),
                code!(<#input_lifetime>(&self, input: #input) -> #crate_path::Tree<'input, #kinds #of_bytes>),
                code!(tree_text::<__Grammar, Self, _>(&__RECIPES, #index, #kind, input)),
            )
        });
        code!(#methods #finish #finish_recovering #tree)
    }

    /// The signature of `NAME_parser`, and its call into the runtime.
    fn parser_object(
        &self,
        value_type: &TokenStream,
        index: &TokenStream,
        value: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let Self { crate_path, error_type, input_lifetime, .. } = self;
        let Some(Code { tokens: token, .. }) = &self.interface.token_type else {
            let input_type = self.interface.input_type();
            let of_bytes = self
                .interface
                .byte_input
                .as_ref()
                .map(|_| code!(<fn(#crate_path::Step), #input_type>));
            return (
                code!((&mut self) -> #crate_path::TextParser #of_bytes),
                code!(text_parser::<__Grammar, Self>(#index)),
            );
        };
        let types = code!(#token, #value_type, #error_type);
        // A unit struct is made anew, so that the parser borrows nothing.
        let (signature, actions) = match self.header.declaration {
            Some(_) => (
                code!(<'input>(&mut self) -> #crate_path::TokenParser<'input, #types>),
                code!(Self),
            ),
            None => (
                code! {
                    <'__parser, #input_lifetime>(&'__parser mut self)
                        -> #crate_path::TokenParser<'__parser, #types> where 'input: '__parser
                },
                code!(self),
            ),
        };
        (
            signature,
            code!(token_parser::<__Grammar, Self, _>(#actions, #index, #value, __RULE_NAMES)),
        )
    }
}

/// Lints take an item for the user's own if its first token is.
fn with_our_keyword(visibility: &TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = visibility.clone().into_iter().collect();
    if let Some(keyword) = tokens.first_mut() {
        keyword.set_span(at(keyword.span()));
    }
    tokens.into_iter().collect()
}
