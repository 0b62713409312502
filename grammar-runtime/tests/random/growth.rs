//! Recovery takes linear time, counted in steps, even with no limit on errors.

use crate::subject::{load, table, text};
use grammar_core::{Algorithm, TokenId};
use grammar_runtime::__private::count_steps;
use grammar_testkit::{Rng, read_grammar, read_tokens};

const STATEMENTS: &str = "%left + ¦ S → S T / ε ¦ T → E ; / { S } / if E T \
    ¦ E → E + E / ( E ) / n";

/// Whether the last error is a hard one is down to chance.
const ONE_SEARCH: u64 = 300_000;

/// `input` gives about as many tokens as it is asked for.
fn assert_linear(notation: &str, insertable: bool, input: impl Fn(usize, &mut Rng) -> String) {
    let grammar = &read_grammar(notation);
    let tables = load(grammar, &table(grammar, Algorithm::Lalr), true, |_| insertable);
    let steps = |size| {
        let tokens: Vec<TokenId> = read_tokens(grammar, &input(size, &mut Rng::new(1)));
        count_steps(tables, &text(&tokens))
    };
    let (small, large) = (steps(2_000), steps(8_000));
    println!("{small} steps, then {large}");
    // Four times the input. Quadratic growth would give sixteen times the steps.
    assert!(large < 5 * small + ONE_SEARCH, "{small} steps, then {large}");
}

fn garbage(size: usize, rng: &mut Rng) -> String {
    (0..size).map(|_| rng.pick(&["+ ", "; ", "{ ", "} ", "if ", "( ", ") ", "n "])).collect()
}

#[test]
fn random_tokens() {
    assert_linear(STATEMENTS, true, garbage);
    assert_linear(STATEMENTS, false, garbage);
    assert_linear(&STATEMENTS.replace("/ if", "/ error ; / if"), true, garbage);
}

#[test]
fn one_wrong_token_over_and_over() {
    assert_linear(STATEMENTS, true, |size, _| ") ".repeat(size));
}

#[test]
fn many_errors_on_a_deep_stack() {
    let deep =
        |size: usize, _: &mut Rng| "( ".repeat(size / 2) + &"n + } n + n + ".repeat(size / 14);
    assert_linear(STATEMENTS, true, deep);
    assert_linear(STATEMENTS, false, deep);
    assert_linear(&STATEMENTS.replace("/ if", "/ ; error ; / if"), false, deep);
}

/// Each error tries the `)`, which would reduce the whole list.
#[test]
fn many_errors_in_a_right_recursive_list() {
    let list = "S → L / ( L ) / x x ¦ L → n L / ε";
    assert_linear(list, true, |size, _| "n n n ) ".repeat(size / 4));
    assert_linear(list, false, |size, _| "n n n x ".repeat(size / 4));
}

#[test]
fn brackets_that_are_never_closed() {
    assert_linear(STATEMENTS, true, |size, _| "( ".repeat(size));
    assert_linear(STATEMENTS, false, |size, _| "{ ".repeat(size / 2));
}
