//! The runtime's `Tables`.

use super::Parser;
use super::names::{at, code, number};
use crate::checked::Scan;
use crate::packed::Packed;
use crate::rust::Code;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote_spanned;

/// Declares a static with these bytes.
pub(super) fn byte_string(name: &Ident, bytes: &[u8]) -> TokenStream {
    let length = number(bytes.len());
    let bytes = Literal::byte_string(bytes);
    code!(static #name: [::core::primitive::u8; #length] = *#bytes;)
}

impl Parser<'_> {
    /// A constant expression, so that sizes and addresses fold into the machine's code. It reads the
    /// static `__CELLS`, of which there is one copy.
    pub(super) fn tables(&self, packed: &Packed) -> TokenStream {
        let Packed { token_names, mode_names, hooks, .. } = packed;
        let max_depth = self.target.interface.options.depth_limit();
        let literals = packed.literals.iter().map(|bytes| Literal::byte_string(bytes));
        let guarded = packed.guarded.iter().map(|(production, rule)| {
            let production = number(production.index());
            code!((__grammar::ProductionId(#production), #rule))
        });
        let scans = hooks.scans.iter().map(|scan| self.scan_function(scan));
        let guards =
            hooks.guards.iter().map(|guard| self.hook(guard, code!(::core::primitive::bool)));
        code! {
            __grammar::Tables::new(&__CELLS, __grammar::Attachments {
                max_depth: #max_depth,
                token_names: &[#(#token_names),*],
                literals: &[#(#literals),*],
                mode_names: &[#(#mode_names),*],
                guarded: &[#(#guarded),*],
                scans: &[#(#scans),*],
                guards: &[#(#guards),*],
            })
        }
    }

    fn scan_function(&self, Scan { function, takes_at }: &Scan) -> TokenStream {
        let length = code!(__grammar::Option<::core::primitive::usize>);
        if *takes_at {
            return self.hook(function, length);
        }
        let input = self.target.interface.input_type();
        let function = coerced(function, code!(fn(&#input) -> #length));
        code!(|__site| { #function __function(__grammar::At::<#input>::new(__site).rest()) })
    }

    /// Calls a function of the user's that takes an `At`.
    fn hook(&self, function: &Code, output: TokenStream) -> TokenStream {
        let input = self.target.interface.input_type();
        let function = coerced(function, code!(fn(__grammar::At<'_, #input>) -> #output));
        code!(|__site| { #function __function(__grammar::At::new(__site)) })
    }
}

/// Gives a closure the types of its parameters, and blames a function of the wrong type.
fn coerced(function: &Code, pointer: TokenStream) -> TokenStream {
    let semicolon = quote_spanned!(at(function.location.last)=> ;);
    let function = &function.tokens;
    code!(let __function: #pointer = #function #semicolon)
}
