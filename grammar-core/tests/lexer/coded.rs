//! Which words the coded states cross as one run, and look up afterwards.

use grammar_core::TokenId;
use grammar_core::pack::coded::{Edge, Mode, Plan};
use grammar_core::pack::{Lexer, Meaning};

use crate::rules::build;
use crate::runtime::FIRST_TOKEN;

/// The bytes that start such a word.
fn first_bytes_of_words(tokens: &[&str]) -> String {
    let dfa = build(tokens).unwrap();
    let meaning = |token| Meaning { token: Some(TokenId(token as u32)), ..Meaning::default() };
    let meanings = (FIRST_TOKEN..).take(tokens.len()).map(meaning).collect();
    let plan = Plan::new(&Lexer::new(&dfa, meanings));
    let mode = &plan.modes[0];
    let index = mode.common.iter().position(|edge| matches!(edge, Edge::Word(_))).unwrap();
    let bit = Mode::FIRST_COMMON << index;
    (0..0x80_u8)
        .filter(|&byte| mode.first_bytes[usize::from(byte)] & bit != 0)
        .map(char::from)
        .collect()
}

#[test]
fn a_kind_of_name_inside_another_is_no_list_of_keywords() {
    for constant in ["[A-Z][A-Z0-9_]*", "([A-Z][A-Z0-9])+", "[A-Z]{2,8}", "[A-Z]_*"] {
        let tokens = ["'if", constant, "[a-zA-Z_][a-zA-Z0-9_]*"];
        assert_eq!(first_bytes_of_words(&tokens), "_abcdefghijklmnopqrstuvwxyz", "{constant}");
    }
}
