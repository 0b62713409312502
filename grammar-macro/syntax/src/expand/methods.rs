//! The methods that users call.

use super::names::{at, code, number};
use super::{Parser, Target, editor};
use crate::rust::{Code, unraw};
use crate::tree::{Entry, Method};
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
        // With our span a name raises no lint, and needs no `allow` that a crate might forbid. With
        // the rule's own, an editor renames the two together.
        let span = if editor::is_host() { entry.name.span() } else { at(entry.name.span()) };
        let visibility = with_our_keyword(&entry.visibility);
        let methods = self.interface.methods().into_iter();
        let methods = methods.filter(|method| taken.insert(method.name(entry))).map(|method| {
            let docs = docs(method, entry);
            let name = Ident::new(&method.name(entry), span);
            let signature = self.signature(method, value_type);
            let call = start.map_or(code!(broken_invariant()), |start| self.call(method, start));
            // `#[inline]` leaves a method that is never called out of the user's code generation.
            code! {
                #docs
                #[inline]
                #visibility fn #name #signature { __grammar::#call }
            }
        });
        methods.collect()
    }

    /// All that follows the method's name.
    fn signature(&self, method: Method, value_type: &TokenStream) -> TokenStream {
        let Self { interface, crate_path, error_type, input_lifetime, .. } = self;
        let input_type = interface.input_type();
        let of_bytes = interface.byte_input.map(|_| code!(, #input_type));
        let input = match &interface.token_type {
            Some(Code { tokens: token, .. }) => {
                code!(input: impl ::core::iter::IntoIterator<Item: #crate_path::IntoToken<#token>>)
            }
            None => code!(input: &'input #input_type),
        };
        // Fed text is finished by a method of the user's type, where the value's type can name the
        // text's lifetime, and `self` is at hand for the actions.
        let tracer = code!(impl ::core::ops::FnMut(#crate_path::Step));
        let parser = code!(parser: &'input #crate_path::TextParser<#tracer #of_bytes>);
        let result = code!(::core::result::Result<#value_type, #crate_path::Error<#error_type>>);
        let recovered = code!(#crate_path::Recovered<#value_type, #error_type>);
        match method {
            Method::Parse => code!(<#input_lifetime>(&mut self, #input) -> #result),
            Method::Recover => code!(<#input_lifetime>(&mut self, #input) -> #recovered),
            Method::Parser => self.signature_of_parser(value_type),
            Method::Finish => code!(<#input_lifetime>(&mut self, #parser) -> #result),
            Method::FinishRecovering => code!(<#input_lifetime>(&mut self, #parser) -> #recovered),
            Method::Tree => {
                let kinds = &interface.options.tree;
                let tree = code!(#crate_path::Tree<'input, #kinds #of_bytes>);
                code!(<#input_lifetime>(&self, #input) -> #tree)
            }
        }
    }

    fn signature_of_parser(&self, value_type: &TokenStream) -> TokenStream {
        let Self { interface, crate_path, error_type, input_lifetime, .. } = self;
        let Some(Code { tokens: token, .. }) = &interface.token_type else {
            let input_type = interface.input_type();
            let of_bytes =
                interface.byte_input.map(|_| code!(<fn(#crate_path::Step), #input_type>));
            return code!((&mut self) -> #crate_path::TextParser #of_bytes);
        };
        let types = code!(#token, #value_type, #error_type);
        match self.header.declaration {
            Some(_) => code!(<'input>(&mut self) -> #crate_path::TokenParser<'input, #types>),
            None => code! {
                <'__parser, #input_lifetime>(&'__parser mut self)
                    -> #crate_path::TokenParser<'__parser, #types> where 'input: '__parser
            },
        }
    }

    /// The method's body: a call of one of the runtime's functions.
    fn call(&self, method: Method, Start { index, value, kind }: &Start) -> TokenStream {
        let has_tokens = self.interface.token_type.is_some();
        let types = code!(::<__Grammar, Self, _>);
        let whole = code!(#types(self, #index, input, #value));
        let fed = code!(#types(self, #index, parser, #value, __RULE_NAMES));
        match method {
            Method::Parse if has_tokens => code!(parse_tokens #whole),
            Method::Parse => code!(parse_text #whole),
            Method::Recover if has_tokens => code!(recover_tokens #whole),
            Method::Recover => code!(recover_text #whole),
            Method::Parser if has_tokens => {
                // A unit struct is made anew, so that the parser borrows nothing.
                let actions =
                    if self.header.declaration.is_some() { code!(Self) } else { code!(self) };
                code!(token_parser #types(#actions, #index, #value, __RULE_NAMES))
            }
            Method::Parser => code!(text_parser::<__Grammar, Self>(#index)),
            Method::Finish => code!(finish_text #fed),
            Method::FinishRecovering => code!(finish_text_recovering #fed),
            Method::Tree => code!(tree_text #types(&__RECIPES, #index, #kind, input)),
        }
    }
}

/// A line on what the method does. The three that every entry has start with the rule's own docs.
fn docs(method: Method, Entry { name, docs, .. }: &Entry) -> TokenStream {
    const STOPS: &str = "\n\n# Errors\n\nStops at the first error.";
    let rule = unraw(name);
    let whole = format!("Parses the whole input as `{rule}`");
    let fed = format!("Parses the text fed to `parser` as `{rule}`");
    let text = match method {
        Method::Parse => format!("\n{whole}.{STOPS}"),
        Method::Recover => format!("\n{whole}, and goes on after errors."),
        Method::Parser => format!("\nA parser for `{rule}` that is fed its input piece by piece."),
        Method::Finish => format!("{fed}.{STOPS}"),
        Method::FinishRecovering => format!("{fed}, and goes on after errors."),
        Method::Tree => {
            format!(
                "The syntax tree of the input as `{rule}`, whatever its errors. No action runs."
            )
        }
    };
    let own = matches!(method, Method::Parse | Method::Recover | Method::Parser).then_some(docs);
    code!(#own #[doc = #text])
}

/// Lints take an item for the user's own if its first token is.
fn with_our_keyword(visibility: &TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = visibility.clone().into_iter().collect();
    if let Some(keyword) = tokens.first_mut() {
        keyword.set_span(at(keyword.span()));
    }
    tokens.into_iter().collect()
}
