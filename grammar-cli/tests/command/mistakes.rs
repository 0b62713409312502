//! What an `#[error]` alternative matches is not valid, for any subcommand.

use crate::{assert_has, facts, rules, run};

const TESTS: &str = r##"
    #[error("a name cannot start with a digit")] token BAD = r"[0-9]x";
    pub test { "x" "==" "x", #[error("use `==`")] "x" "=" "x", "(" inner ")", "!" wrong }
    inner { "x", #[error("nothing is here")] () }
    wrong { #[error("there is no `!`")] "x" }"##;

#[test]
fn every_trace_rejects_a_mistake() {
    let file = rules(TESTS);
    for algorithm in ["lalr", "ll1", "backtrack"] {
        let trace = |input| run(&["trace", &file, input, "--algorithm", algorithm]);
        trace("x == x").exits(0);
        trace("x = x").fails(1, r#"unexpected "="; expected "==""#);
        trace("( )").exits(1);
        trace("! x").exits(1);
    }
    run(&["trace", &file, "x = x"]).fails(1, "goes on from here: use `==`");
    run(&["trace", &file, "( )"]).fails(1, "goes on from here: nothing is here");
    run(&["trace", &file, "x == 5x"]).fails(1, "a name cannot start with a digit");
}

#[test]
fn a_correction_mends_a_mistake_and_makes_none() {
    let file = rules(TESTS);
    for (input, corrected) in [
        ("x = x", "x == x 1 edit"),
        ("x == 5x", "x == x 1 edit"),
        ("( )", "( x ) 1 edit"),
        ("! x", "2 edits"),
    ] {
        assert_has(run(&["correct", &file, input]).exits(0), corrected);
    }
}

#[test]
fn no_sentence_has_a_mistake_or_is_expected_to() {
    let outcome = run(&["generate", &rules(TESTS)]);
    assert!(outcome.exits(0).lines().all(|line| matches!(line, "x == x" | "( x )")));
    assert_eq!(outcome.err, "");
}

#[test]
fn top_down_a_mistake_does_not_exist() {
    let file = rules(TESTS);
    assert_eq!(facts(&file, &[])["ll1"], true);
    let module = run(&["descent", &file]);
    assert!(!module.exits(0).contains(r#"take("=")"#) && !module.out.contains(r#"take("!")"#));
    run(&["report", &file, "--format", "html"]).exits(0);
}
