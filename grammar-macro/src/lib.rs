//! The `grammar!` macro. Use it through the `grammar` crate, which documents it.

mod expand;
mod report;

/// Builds a parser from the grammar inside it.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
