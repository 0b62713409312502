//! One private method for each guard of an alternative.

use super::actions::{Functions, receiver};
use super::editor;
use super::names::{at, code};
use crate::lower::{Guard, GuardParameter};
use proc_macro2::TokenStream;

impl Functions<'_> {
    pub(super) fn guard_functions(&self) -> TokenStream {
        let guards = self.values.guards.iter().enumerate();
        guards.map(|(index, guard)| self.guard_function(index, guard)).collect()
    }

    fn guard_function(&self, index: usize, guard: &Guard) -> TokenStream {
        let Guard { alternative, condition, parameters } = guard;
        let parameters =
            parameters.iter().map(|GuardParameter { name, value_type, is_text, .. }| {
                let value_type = &self.values.types.all[*value_type].tokens;
                let dereference = is_text.then(|| code!(&));
                code!(#[allow(unused_variables)] #dereference #name: &#value_type,)
            });
        let name = self.target.private_method("guard", index);
        let lifetime = &self.target.input_lifetime;
        let receiver = receiver(condition);
        let allowed = &self.checked.alternatives[*alternative].allow.others;
        let hidden = editor::hidden();
        // If the condition is unfinished, rustc complains of this semicolon.
        let semicolon = quote::quote_spanned!(at(condition.location.last)=> ;);
        let condition = &condition.tokens;
        code! {
            #hidden
            #[inline]
            #[allow(unused_braces, unused_parens, clippy::let_and_return, #(#allowed),*)]
            fn #name<#lifetime>(&#receiver, #(#parameters)*) -> ::core::primitive::bool {
                let __holds: ::core::primitive::bool = #condition #semicolon
                __holds
            }
        }
    }
}
