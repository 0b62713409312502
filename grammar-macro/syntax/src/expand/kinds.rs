//! The enum that `#![tree]` declares.

use super::names::code;
use crate::checked::Kinds;
use crate::rust::{flattened, is_word};
use crate::tree::Interface;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};

/// The enum with its conversions. It goes beside the parser, and is as visible as the most
/// visible entry.
pub(super) fn declaration(kinds: &Kinds, interface: &Interface) -> TokenStream {
    let name = &kinds.name;
    let variants: Vec<Ident> =
        kinds.variants.iter().map(|variant| Ident::new_raw(variant, Span::mixed_site())).collect();
    let docs = kinds.variants.iter().map(|variant| format!("`{variant}`."));
    let numbers = (0..variants.len()).map(Literal::usize_unsuffixed);
    let visibilities = interface.entries.iter().map(|entry| &entry.visibility);
    let visibility = visibilities.max_by_key(|visibility| reach(visibility));
    let conditions = interface.header.as_ref().map(|header| &header.conditions);
    code! {
        /// What a node of the grammar's trees is.
        #conditions
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #[repr(u16)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #visibility enum #name { #(#[doc = #docs] #variants,)* }

        #conditions
        impl ::core::convert::From<#name> for ::core::primitive::u16 {
            #[inline]
            fn from(__kind: #name) -> Self { __kind as Self }
        }

        #conditions
        impl ::core::convert::TryFrom<::core::primitive::u16> for #name {
            /// The number, which is that of no kind.
            type Error = ::core::primitive::u16;

            #[inline]
            fn try_from(__number: ::core::primitive::u16) -> ::core::result::Result<Self, ::core::primitive::u16> {
                match __number {
                    #(#numbers => ::core::result::Result::Ok(#name::#variants),)*
                    _ => ::core::result::Result::Err(__number),
                }
            }
        }
    }
}

/// Ranks visibilities: `pub(self)`, `pub(super)`, `pub(in crate::a)`, `pub(crate)`, `pub`. A macro
/// does not know its own module, so it takes a path from `crate` to reach further than one that is not.
fn reach(visibility: &TokenStream) -> isize {
    const CRATE: isize = isize::MAX - 1;
    let path: Vec<String> = flattened(visibility)
        .filter(|token| matches!(token, TokenTree::Ident(_)) && !is_word(token, &["pub", "in"]))
        .map(|word| word.to_string())
        .collect();
    let step = |word: &String| match word.as_str() {
        "crate" | "$crate" => CRATE,
        "super" => 1,
        "self" => 0,
        _ => -1,
    };
    if path.is_empty() { isize::MAX } else { path.iter().map(step).fold(0, isize::saturating_add) }
}
