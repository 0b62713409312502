//! Recovery and reading ahead take linear time, counted in steps, even with no limit on errors.

use crate::subject::{Subject, load, table, text};
use grammar_core::{Algorithm, TokenId};
use grammar_runtime::{__private::count_steps, ErrorKind, Status};
use grammar_testkit::{Rng, read_grammar, read_tokens, run_text};

const STATEMENTS: &str = "%left + ¦ S → S T / ε ¦ T → E ; / { S } / if E T \
    ¦ E → E + E / ( E ) / n";

/// `input` gives about as many tokens as it is asked for.
fn assert_linear(notation: &str, insertable: bool, input: impl Fn(usize, &mut Rng) -> String) {
    let grammar = &read_grammar(notation);
    let tables = load(grammar, &table(grammar, Algorithm::Lalr), true, |_| insertable);
    let steps = |size| {
        let tokens: Vec<TokenId> = read_tokens(grammar, &input(size, &mut Rng::new(1)));
        count_steps(tables, &text(&tokens))
    };
    let [small, middle, large] = [1_000, 3_000, 10_000].map(steps);
    let counts = format!("{small}, {middle} and {large} steps");
    println!("{counts}");
    // Ten times the input. Quadratic growth would give a hundred times the steps.
    assert!(small > 0 && large <= 12 * small, "{counts}");
    // A fixed cost could hide that, but drops out of the cost of one more token. Quadratic growth
    // would more than treble this.
    let early = middle.saturating_sub(small) / 2_000;
    let late = large.saturating_sub(middle) / 7_000;
    assert!(late <= early + early / 2 + 1, "{counts}");
}

/// One stretch over and over, so that the last error, which may be a hard one, is alike at each size.
fn garbage(size: usize, rng: &mut Rng) -> String {
    let tokens = ["+ ", "; ", "{ ", "} ", "if ", "( ", ") ", "n "];
    (0..1_000).map(|_| rng.pick(&tokens)).collect::<String>().repeat(size / 1_000)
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

/// `input` is a sentence, which no repair and no limit may cut short.
fn assert_reads_linearly(notation: &str, input: impl Fn(usize) -> String) {
    let grammar = &read_grammar(notation);
    let table = table(grammar, Algorithm::Lalr);
    assert!(table.conflicts.is_empty() && !table.forks.is_empty(), "{:?}", table.conflicts);
    load(grammar, &table, true, |_| false);
    let mut parser = Subject(grammar).text_parser(0, &[]).max_depth(usize::MAX);
    parser.feed(&text(&read_tokens(grammar, &input(10_000))));
    assert_eq!(parser.status(), Status::Complete);
    assert_linear(notation, false, |size, _| input(size));
}

const ARROWS: &str = "%right = > ¦ E → n / n = E / ( Es ) / ( Ps ) > E ¦ Es → E / Es , E \
    ¦ Ps → P / Ps , P ¦ P → %try n / %try n = E";

#[test]
fn nested_defaults_or_assignments() {
    let nested = |size, end: &str| "( n = ".repeat(size / 4) + "n " + &end.repeat(size / 4);
    assert_reads_linearly(ARROWS, |size| nested(size, ") "));
    assert_reads_linearly(ARROWS, |size| nested(size, ") > n "));
}

#[test]
fn nested_patterns_or_parentheses() {
    let patterns = "S → E / P = E ¦ E → n / ( E ) ¦ P → %try n / ( P )";
    let nested = |size| "( ".repeat(size / 2) + "n " + &") ".repeat(size / 2);
    assert_reads_linearly(patterns, nested);
    assert_reads_linearly(patterns, |size| nested(size) + "= n");
}

#[test]
fn comparisons_or_generic_arguments() {
    let generics = "%left < > ¦ E → A / E < E / E > E ¦ A → n / n ( Es ) / %try n < Ts > ( Es ) \
        ¦ Es → E / Es , E ¦ Ts → T / Ts , T ¦ T → %try n / %try n < Ts >";
    assert_reads_linearly(generics, |size| format!("n ( {} n )", "n < n , ".repeat(size / 4)));
}

#[test]
fn a_long_tuple_of_targets_or_values() {
    let tuples = "S → Es / Ps = Es ¦ Es → E / Es , E ¦ E → n ¦ Ps → P / Ps , P ¦ P → %try n";
    assert_reads_linearly(tuples, |size| "n , ".repeat(size / 2) + "n");
    assert_reads_linearly(tuples, |size| "n , ".repeat(size / 2) + "n = n");
}

#[test]
fn many_short_stretches_on_a_deep_stack() {
    let list = "L → S L / ε ¦ S → A n a / B n b ¦ A → %try n ¦ B → n";
    assert_reads_linearly(list, |size| "n n a n n b ".repeat(size / 6));
}

#[test]
fn many_errors_in_one_undecided_stretch() {
    let tuples = "S → Es / Ps = Es ¦ Es → E / Es , E ¦ E → n ¦ Ps → P / Ps , P ¦ P → %try n";
    assert_linear(tuples, true, |size, _| "n , n , n , n n , ".repeat(size / 9));
}

#[test]
fn dense_ambiguity_is_refused_after_a_fixed_number_of_steps() {
    let grammar = &read_grammar("S → E ; ¦ E → %try n E E n / %try n E n / %try n");
    let table = table(grammar, Algorithm::Lalr);
    assert!(table.conflicts.is_empty());
    let tables = load(grammar, &table, true, |_| false);
    let input = |size| text(&read_tokens(grammar, &("n ".repeat(size) + ";")));
    run_text(tables, input(30).as_str()).1.unwrap();
    let error = run_text(tables, input(100_000).as_str()).1.unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooAmbiguous { .. }), "{error}");
    let steps = count_steps(tables, &input(100_000));
    println!("{steps} steps, to {:?}", error.span());
    // Each step makes at most a node, an edge and a few joins of logs, so this bounds memory too.
    assert!(steps < 4_000_000, "{steps} steps");
}
