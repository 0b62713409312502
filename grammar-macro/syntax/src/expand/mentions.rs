//! Shows rustc the user's Rust in a grammar that has errors, so that the imports which only the
//! grammar uses are not reported as unused.
//!
//! The types of labels may be unknown, so every value gets a type that does not exist. rustc does
//! not mention that beside a `compile_error!`, and says nothing of code whose types are in error.

use super::Target;
use super::actions::receiver;
use super::names::code;
use super::outline::Outline;
use crate::tree::Snippet;
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

pub(super) fn mentions(outline: &Outline, target: &Target) -> TokenStream {
    let snippets = outline.snippets.iter().enumerate();
    let methods = snippets.map(|(index, snippet)| method(index, snippet, target));
    let methods = target.implement(methods.collect());
    code! {
        type __Unknown = __UnreadableType;
        #[allow(warnings)]
        #methods
    }
}

fn method(index: usize, snippet: &Snippet, target: &Target) -> TokenStream {
    let Snippet { parameters, labels, pattern, value_type, action } = snippet;
    let parameters: BTreeSet<&Ident> = parameters.iter().collect();
    let closure = action.as_ref().and_then(|action| action.closure.as_ref());
    let types = value_type.iter().chain(closure.and_then(|closure| closure.output.as_ref()));
    let types = types.map(|written| &written.tokens);
    let bindings = closure.iter().flat_map(|closure| &closure.parameters);
    let bindings = bindings.map(|parameter| &parameter.tokens);
    let body = action.iter().map(|action| &action.body.tokens);
    let pattern = pattern.as_ref().map_or(code!(_), |pattern| pattern.tokens.clone());
    let receiver = action.iter().map(|action| receiver(&action.body));
    let name = target.private_method("mention", index);
    let lifetime = &target.input_lifetime;
    code! {
        fn #name<#lifetime>(#(&mut #receiver,)* __unknown: __Unknown) -> __Unknown {
            #(type #parameters = __Unknown;)*
            #(let _: #types = __unknown;)*
            #(let #labels = __unknown;)*
            #(let #bindings = __unknown;)*
            match __unknown {
                #pattern => { #(let _: __Unknown = #body;)* }
            }
            __unknown
        }
    }
}
