//! The `grammar!` macro. Use it through the `grammar` crate, which documents it.

#[expect(missing_docs, reason = "rustdoc would add them to those of the re-export")]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    grammar_syntax::expand(input.into()).into()
}
