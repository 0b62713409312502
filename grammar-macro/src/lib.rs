//! The `grammar!` macro. Use it through the `grammar` crate, which documents it.

mod expand;
mod report;
#[cfg(test)]
mod tests;

#[expect(missing_docs, reason = "rustdoc would add them to those of the re-export")]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
