//! Finds out from rustc which options are set, since a macro cannot see them.
//!
//! A grammar that tests options expands to two calls of the macro, of which rustc keeps one:
//!
//! ```text
//! #[cfg(unix)]      grammar! { @cfg [::grammar] [(unix)] [(feature = "x")] { BODY } }
//! #[cfg(not(unix))] grammar! { @cfg [::grammar] []       [(feature = "x")] { BODY } }
//! ```
//!
//! The brackets hold our crate's path, the options found to be set, and those yet to ask about. Each
//! call asks about one more, without looking into the body, and the last builds the one parser.

use crate::Configuration;
use crate::rust::{is_punct, is_word};
use crate::tree::TestedOption;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// A grammar on its way through the questions.
pub(super) struct Inquiry {
    crate_path: TokenStream,
    /// Each an option in parentheses.
    set: Vec<TokenTree>,
    open: Vec<TokenTree>,
    pub(super) body: TokenStream,
}

impl Inquiry {
    pub(super) fn new(crate_path: TokenStream, tested: &[TestedOption], body: TokenStream) -> Self {
        let open =
            tested.iter().flat_map(|TestedOption { tokens, .. }| quote!((#tokens))).collect();
        Self { crate_path, set: Vec::new(), open, body }
    }

    /// `None` unless the input is what [`Self::ask`] wrote. No grammar starts with `@`.
    pub(super) fn resume(input: &TokenStream) -> Option<Self> {
        let mut tokens = input.clone().into_iter();
        if !is_punct(&tokens.next()?, "@") || !is_word(&tokens.next()?, &["cfg"]) {
            return None;
        }
        let mut next = || contents(&tokens.next()?);
        Some(Self {
            crate_path: next()?,
            set: next()?.into_iter().collect(),
            open: next()?.into_iter().collect(),
            body: next()?,
        })
    }

    /// The two calls for the next option, if one is left.
    pub(super) fn ask(&self) -> Option<TokenStream> {
        let Self { crate_path, set, open, body } = self;
        let (option, open) = open.split_first()?;
        let call = |answer: Option<&TokenTree>| {
            let state = quote!([#crate_path] [#(#set)* #answer] [#(#open)*]);
            quote!(#crate_path::grammar! { @cfg #state { #body } })
        };
        let if_set = call(Some(option));
        let if_not = call(None);
        Some(quote!(#[cfg #option] #if_set #[cfg(not #option)] #if_not))
    }

    /// The options found to be set.
    pub(super) fn configuration(&self) -> Configuration {
        let written = self.set.iter().filter_map(contents);
        written.filter_map(|option| option.to_string().parse().ok()).collect()
    }
}

fn contents(token: &TokenTree) -> Option<TokenStream> {
    let TokenTree::Group(group) = token else { return None };
    Some(group.stream())
}
