//! Any bytes are refused with a located error, or become a module that is made of Rust tokens.
#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../grammar-cli/src/source.rs"]
mod source;
#[path = "../../grammar-cli/src/import/yacc/mod.rs"]
mod yacc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = source::Source::decode(String::new(), bytes) else { return };
    let text = &source.text;
    let is_located = |problem: &yacc::Problem| text.get(problem.span.clone()).is_some();
    match yacc::read(text) {
        Err(errors) => assert!(!errors.is_empty() && errors.iter().all(is_located)),
        Ok(grammar) => {
            assert!(grammar.warnings.iter().all(is_located));
            let module = grammar.translate(&yacc::Options::default());
            assert!(
                (0..module.text.len()).step_by(7).all(|at| text.get(module.origin(at)).is_some())
            );
            // `use grammar::grammar;`, the enum and the block: no C has got out of its comment.
            let tokens: proc_macro2::TokenStream = module.text.parse().expect("Rust tokens");
            assert_eq!(tokens.into_iter().count(), 17, "{}", module.text);
        }
    }
});
