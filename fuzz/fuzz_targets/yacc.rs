//! The importers: any text, read as Yacc, CUP, Lex or LALRPOP, is refused with a located error, or
//! becomes a module that the macro's front end reads without a panic.
//!
//! An input with a NUL is a Yacc grammar and then its lexer. Any other is tried in every format.

#![no_main]

#[allow(dead_code, unused_imports, reason = "the command uses more of it")]
#[path = "../../grammar-cli/src/import/mod.rs"]
mod import;

use grammar_syntax::Analysis;
use import::module::{Module, Options};
use import::problem::Problem;
use import::{cup, lalrpop, lex, yacc};
use proc_macro2::{TokenStream, TokenTree};

/// The grammar for a lexer that comes without one.
const SOME_TOKENS: &str = "%token A B \"b\"\n%%\ns: A | B | '+' | '\\n';";

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.split('\0').collect::<Vec<_>>()[..] {
        [text] => {
            check_yacc_or_cup(yacc::read(text), text);
            check_yacc_or_cup(cup::read(text), text);
            check_lex(SOME_TOKENS, text);
            check_lalrpop(text);
        }
        [grammar, lexer] => check_lex(grammar, lexer),
        _ => {}
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});

fn check_yacc_or_cup(read: Result<yacc::YaccGrammar<'_>, Vec<Problem>>, text: &str) {
    let Some(grammar) = accepted(read, text) else { return };
    assert_located(&grammar.warnings, text);
    let module = grammar.translate(&Options::default(), None);
    check_origins(&module, text);
    let tokens: TokenStream = module.text.parse().expect("Rust tokens");
    // `use grammar::grammar;`, the enum and the block: no code has left its comment.
    assert_eq!(tokens.clone().into_iter().count(), 17, "{}", module.text);
    analyse(tokens);
}

fn check_lex(grammar: &str, text: &str) {
    let Ok(grammar) = yacc::read(grammar) else { return };
    let read = lex::read(String::new(), text, &grammar).map_err(|error| vec![error]);
    let Some(lexer) = accepted(read, text) else { return };
    assert_located(&lexer.warnings, text);
    let module = grammar.translate(&Options::default(), Some(&lexer));
    analyse(module.text.parse().expect("Rust tokens"));
}

fn check_lalrpop(text: &str) {
    let Some(grammar) = accepted(lalrpop::read(text), text) else { return };
    for is_drop_in in [false, true] {
        let style = lalrpop::Style { is_drop_in, ..lalrpop::Style::default() };
        let (module, warnings) = grammar.translate(&Options::default(), style);
        assert_located(&warnings, text);
        check_origins(&module, text);
        // The module has the input's own Rust, which may be anything.
        if let Ok(tokens) = module.text.parse() {
            analyse(tokens);
        }
    }
}

fn accepted<T>(read: Result<T, Vec<Problem>>, text: &str) -> Option<T> {
    if let Err(errors) = &read {
        assert!(!errors.is_empty());
        assert_located(errors, text);
    }
    read.ok()
}

fn assert_located(problems: &[Problem], text: &str) {
    for problem in problems {
        assert!(text.get(problem.span.clone()).is_some(), "{problem:?}");
    }
}

fn check_origins(module: &Module, text: &str) {
    for offset in (0..module.text.len()).step_by(7) {
        assert!(text.get(module.origin(offset)).is_some());
    }
}

/// Gives the module's `grammar!` block to the front end.
fn analyse(module: TokenStream) {
    for call in Vec::from_iter(module).windows(3) {
        if let [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Group(body)] = call
            && name == "grammar"
        {
            Analysis::new(body.stream());
        }
    }
}
