//! What the expansion adds for rust-analyzer. rustc gets none of it, and so pays nothing for it.
//!
//! An editor knows a token of the grammar by where its span turns up in the expansion. So each rule
//! and token becomes a variant of an enum, with its type and its doc comment, and each use of one
//! becomes an import of that variant:
//!
//! ```text
//! point: Point { "(" NUM "," NUM ")" }      enum __Symbol { point(Point), NUM(i64) }
//!                                           use __Symbol::NUM as _; use __Symbol::NUM as _;
//! ```
//!
//! To complete a word, rust-analyzer expands the macro twice, as it stands and with a made-up name
//! at the cursor, and expects the cursor at the same offset in both. One of the two often has an
//! error that the other lacks. So the names and the actions come first, and are written alike with
//! and without errors; all that an error changes comes after them.

use super::Target;
use super::names::code;
use super::outline::{Declaration, Namespace, Outline};
use crate::rust::{can_be_raw, is_keyword, unraw};
use proc_macro2::{Ident, TokenStream};
use std::sync::LazyLock;

/// Whether rust-analyzer's macro server is running us. It tells macros so in no other way.
pub(super) fn is_host() -> bool {
    static IS_HOST: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_HOST
}

/// An attribute that keeps an item out of completions. `#[doc(hidden)]` does so only in other crates.
pub(super) fn hidden() -> Option<TokenStream> {
    is_host().then(|| code!(#[unstable(feature = "grammar_private", issue = "none")]))
}

/// The items that stand for the grammar's own names.
pub(super) fn names(outline: &Outline, target: &Target) -> TokenStream {
    let symbols = namespace(&code!(__Symbol), &outline.symbols, target);
    let modes = namespace(&code!(__Mode), &outline.modes, target);
    code! {
        #[allow(warnings, non_camel_case_types)]
        const _: () = { #symbols #modes };
    }
}

fn namespace(enum_name: &TokenStream, names: &Namespace, target: &Target) -> TokenStream {
    let variants =
        names.declarations.iter().filter_map(|Declaration { name, docs, value_type }| {
            let name = as_rust(name)?;
            let value_type = value_type.iter().map(|written| &written.tokens);
            Some(code!(#docs #name #((#value_type))*,))
        });
    let uses = names.uses.iter().filter_map(as_rust);
    let lifetime = &target.input_lifetime;
    let generics = &target.header.generics;
    code! {
        enum #enum_name<#lifetime #generics> { #(#variants)* }
        #(use #enum_name::#uses as _;)*
    }
}

/// A keyword may name a rule. Most can name a variant too, if they are raw.
fn as_rust(name: &Ident) -> Option<Ident> {
    match unraw(name).as_str() {
        word if !can_be_raw(word) => None,
        word if is_keyword(name) => Some(Ident::new_raw(word, name.span())),
        _ => Some(name.clone()),
    }
}

/// The message for a host that puts every token on line 1. A line that is only an aside is left out.
pub(super) fn without_lines(message: &str) -> String {
    const ASIDES: [&str; 4] = ["  (line 1)", ": first on line 1", ", line 1", "line 1: "];
    let message = ASIDES.iter().fold(message.to_owned(), |text, aside| text.replace(aside, ""));
    message.replace(" line 1", " the line that `cargo check` names")
}
