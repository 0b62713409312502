//! Any bytes, in any format that `import` reads, are refused with a located error, or become a
//! module. Unless it has the input's own Rust, that is made of Rust tokens.
#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../grammar-cli/src/import/mod.rs"]
mod import;
#[path = "../../grammar-cli/src/load/source.rs"]
mod source;
#[path = "../../grammar-cli/src/terminal/mod.rs"]
mod terminal;

use import::module::Options;
use import::problem::Problem;
use import::{cup, lalrpop, lex, yacc};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = source::Source::decode(String::new(), bytes) else { return };
    let text = &source.text;
    let is_located = |problem: &Problem| text.get(problem.span.clone()).is_some();
    match lalrpop::read(text) {
        Err(errors) => assert!(!errors.is_empty() && errors.iter().all(is_located)),
        Ok(grammar) => {
            for is_drop_in in [false, true] {
                let style = lalrpop::Style { is_drop_in, ..lalrpop::Style::default() };
                let (module, warnings) = grammar.translate(&Options::default(), style);
                assert!(warnings.iter().all(is_located));
                let mut offsets = (0..module.text.len()).step_by(7);
                assert!(offsets.all(|at| text.get(module.origin(at)).is_some()));
            }
        }
    }
    let tokens = yacc::read("%token A B \"b\"\n%%\ns: A | B | '+' | '\\n';").expect("a grammar");
    match lex::read(String::new(), text, &tokens) {
        Err(error) => assert!(is_located(&error)),
        Ok(lexer) => {
            assert!(lexer.warnings.iter().all(is_located));
            let module = tokens.translate(&Options::default(), Some(&lexer));
            module.text.parse::<proc_macro2::TokenStream>().expect("Rust tokens");
        }
    }
    for read in [yacc::read, cup::read] {
        match read(text) {
            Err(errors) => assert!(!errors.is_empty() && errors.iter().all(is_located)),
            Ok(grammar) => {
                assert!(grammar.warnings.iter().all(is_located));
                let module = grammar.translate(&Options::default(), None);
                let mut offsets = (0..module.text.len()).step_by(7);
                assert!(offsets.all(|at| text.get(module.origin(at)).is_some()));
                // `use grammar::grammar;`, the enum and the block: no code has left its comment.
                let tokens: proc_macro2::TokenStream = module.text.parse().expect("Rust tokens");
                assert_eq!(tokens.into_iter().count(), 17, "{}", module.text);
            }
        }
    }
});
