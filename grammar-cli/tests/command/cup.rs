//! JavaCUP's grammars, and agreement with CUP on real ones and on random ones.

use std::path::Path;
use std::process::Command;

use grammar_testkit::{Rng, cases};
use serde_json::json;

use crate::import::{assert_checks_clean, outside, size};
use crate::{assert_has, run, scratch};

const LISTS: &str = "tests/grammars/lists.cup";

#[test]
fn the_module_keeps_types_labels_code_and_comments() {
    let outcome = run(&["import", LISTS]);
    outcome.fails(0, "this Java code is kept as a comment");
    assert_has(&outcome.err, "lists.cup:5:1");
    for piece in [
        "// import java.util.*; // // parser code {: int depth = 0; /* { */ :}",
        "// The operators. token PLUS = Token::Plus;",
        "token BANG = Token::Bang; // BANG has no precedence.",
        "Number, // java.lang.Integer",
        "left TIMES; // Binds tightest.",
        "pub list { // Map<String, List<? extends Sum>>[]",
        "sum /* a */ PLUS sum /* b */, // RESULT = a + b;",
        "#[prec(TIMES)] PLUS factor_, // RESULT = \"}\";",
        "OPEN { // depth++; } sum CLOSE, // depth--;",
    ] {
        assert_has(&outcome.out, piece);
    }
    assert_checks_clean(&outcome.out);
}

#[test]
fn a_side_with_a_precedence_beats_one_with_none() {
    let tree = |input: &str| {
        let outcome = run(&["trace", LISTS, &format!("{input} COMMA")]);
        let reduced =
            outcome.exits(0).lines().filter_map(|line| line.split("reduce sum → ").nth(1));
        let reduced = reduced.map(|rest| rest.split(',').next().unwrap().to_owned());
        reduced.filter(|symbols| symbols.contains(' ')).collect::<Vec<_>>()
    };
    assert_eq!(tree("NUMBER PLUS NUMBER BANG"), ["sum PLUS sum", "sum BANG"]);
    assert_eq!(tree("LET NUMBER PLUS NUMBER"), ["sum PLUS sum", "LET sum"]);
    // CUP 0.11b has one state more, and reports just `LET sum • BANG`, where neither side has one.
    assert_eq!(size(LISTS, &[]), json!([21, 1, 0]));
}

#[test]
fn errors_point_into_the_cup_file() {
    for (text, message, place) in [
        ("terminal A;\nnon terminal s;\ns ::= A B;", "`B` is not a token", "3:9"),
        ("terminal A\nnon terminal s;\ns ::= A;", "expected `,` or `;`", "2:1"),
        ("terminal A;\ns ::= A\nt ::= A;", "expected `|` or `;`", "3:1"),
        ("terminal A;\ns ::= A {: };", "no closing `:}`", "2:9"),
        ("terminal A;\n", "expected a declaration", "1:13"),
    ] {
        let outcome = run(&["import", &scratch("input.cup", text)]);
        outcome.fails(1, message);
        assert_has(&outcome.err, &format!("input.cup:{place}"));
    }
}

/// CUP's states less the one after the end marker, and its shift/reduce conflicts.
fn cup(file: &str) -> [usize; 2] {
    let output = scratch("output", "");
    let folder = Path::new(&output).parent().unwrap();
    let mut command = Command::new("cup");
    command.args(["-expect", "100000", "-destdir"]).arg(folder).arg(file);
    let output = command.output().expect("CUP is installed");
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let states = report.split(" unique parse states").next().unwrap().rsplit(' ').next().unwrap();
    let states: usize = states.parse().unwrap_or_else(|_| panic!("{file}: {report}"));
    // It reports each reduction that meets a shift. Here a state and a token count once.
    let conflicts = report.split("*** Shift/Reduce conflict found in state ").skip(1);
    let mut places: Vec<_> = conflicts
        .map(|text| {
            let token = text.split("under symbol ").nth(1).unwrap().lines().next();
            (text.lines().next(), token)
        })
        .collect();
    places.sort_unstable();
    places.dedup();
    [states - 1, places.len()]
}

#[test]
#[ignore = "needs CUP and GRAMMAR_IMPORT_DIR"]
fn real_grammars_have_the_states_and_conflicts_of_cup() {
    let real = ["cup.cup", "jflex.cup", "interpreter.cup", "xpath.cup"].map(outside);
    for file in real.iter().map(String::as_str).chain([LISTS]) {
        let [states, shift_reduce] = cup(file);
        let module = assert_checks_clean(run(&["import", file]).exits(0));
        assert_eq!(size(&module, &[]), json!([states, shift_reduce, 0]), "{file}");
    }
}

/// One ambiguous rule, in which any token or alternative may lack a precedence.
fn random_operators(rng: &mut Rng) -> String {
    let tokens = ["A", "B", "C", "D", "E", "F"];
    let mut text = format!("terminal N, {};\nnon terminal e;\n", tokens.join(", "));
    let mut rule = "e ::= N".to_owned();
    for token in tokens {
        if rng.percent(50) {
            text += &format!("precedence {} {token};\n", rng.pick(&["left", "right", "nonassoc"]));
        }
        rule += &format!("\n| {}", rng.pick(&["e T e", "T e", "e T"]).replace('T', token));
    }
    format!("{text}{rule};\n")
}

#[test]
#[ignore = "needs CUP"]
fn random_operators_have_the_conflicts_of_cup() {
    for seed in cases(6) {
        let file = scratch(&format!("seed-{seed}.cup"), random_operators(&mut Rng::new(seed)));
        let module = assert_checks_clean(run(&["import", &file]).exits(0));
        assert_eq!(size(&module, &[])[1], cup(&file)[1], "{file}");
    }
}
