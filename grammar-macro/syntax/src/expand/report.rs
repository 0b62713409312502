//! Hands diagnostics to rustc. This is the only file that uses `proc-macro-error2`.

use crate::Diagnostic;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// Items that make rustc show the diagnostic.
pub(crate) fn report(diagnostic: &Diagnostic) -> TokenStream {
    let Some(lint) = diagnostic.lint else { return error(diagnostic) };
    // Stable Rust gives a macro no way to warn but to use something deprecated.
    let name = Ident::new(lint.name(), diagnostic.location.first);
    let note = &diagnostic.message;
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            macro_rules! #name { () => {} }
            #name! {}
        };
    }
}

#[cfg(feature = "proc-macro-error2")]
fn error(Diagnostic { location, message, .. }: &Diagnostic) -> TokenStream {
    use proc_macro_error2::{DiagnosticExt, Level, SpanRange};
    let range = SpanRange { first: location.first, last: location.last };
    proc_macro_error2::Diagnostic::spanned_range(range, Level::Error, message.clone())
        .into_token_stream()
}

#[cfg(not(feature = "proc-macro-error2"))]
fn error(Diagnostic { location, message, .. }: &Diagnostic) -> TokenStream {
    let ends = [location.first, location.last].map(|span| Ident::new("_", span));
    let ends: TokenStream = ends.iter().map(ToTokens::to_token_stream).collect();
    syn::Error::new_spanned(ends, message).into_compile_error()
}
