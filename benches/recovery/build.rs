//! Builds the race's `lang` grammar for lrpar, with CPCT+ turned on.

use std::{env, fs, path::PathBuf};

const SOURCES: &str = "../race/peers/lrpar/src";

/// Shadows the race's `leaf`, which needs text: an inserted token has none.
const LEAF: &str = "
fn leaf(kind: K, text: &str) -> u64 {
    if text.is_empty() { NIL } else { common::hash::leaf(kind, text) }
}";

fn main() {
    println!("cargo::rerun-if-changed={SOURCES}");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let grammar = fs::read_to_string(format!("{SOURCES}/lang.y")).unwrap();
    fs::write(out.join("lang.y"), grammar + LEAF).unwrap();
    lrlex::CTLexerBuilder::new()
        .lexer_path(format!("{SOURCES}/lang.l"))
        .output_path(out.join("lang.l.rs"))
        .lrpar_config(move |parser| {
            parser
                .yacckind(cfgrammar::yacc::YaccKind::Grmtools)
                .recoverer(lrpar::RecoveryKind::CPCTPlus)
                .grammar_path(out.join("lang.y"))
                .output_path(out.join("lang.y.rs"))
        })
        .build()
        .unwrap();
}
