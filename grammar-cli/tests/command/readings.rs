//! Guards on alternatives, and `#[try]`.

use crate::{assert_has, facts, rules, run};

const ARROWS: &str =
    r#"pub e { "x", "(" e ")", #[try] "(" name ")" "=>" "x" }  #[try] name { "x" }"#;
const TYPES: &str = r#"pub s { ty "*" "y" ";", var "*" "y" "!" }
    ty { "x" if self.is_type() }  var { "x" }"#;

#[test]
fn check_counts_marked_conflicts_apart_and_does_not_blame_precedence() {
    for (grammar, means) in [(ARROWS, "`#[try]`"), (TYPES, "guards")] {
        let file = rules(grammar);
        let summary = format!("no conflicts but 1 settled by {means}. It is not LR(1)");
        assert_has(run(&["check", &file]).exits(0), &summary);
        let facts = facts(&file, &[]);
        assert_eq!([&facts["marked"], &facts["shift_reduce"], &facts["reduce_reduce"]], [1, 0, 0]);
    }
}

#[test]
fn a_report_lists_the_moves_in_order() {
    let report = run(&["report", &rules(TYPES)]);
    assert_has(report.exits(0), "Marked conflicts");
    assert_has(&report.out, r#"1. reduce ty → "x" 2. reduce var → "x""#);
    assert_has(&report.out, r#"a guard decides on "*": reduce ty → "x", or reduce var → "x""#);
}

#[test]
fn a_trace_reads_ahead_and_then_makes_the_moves_that_won() {
    let file = rules(ARROWS);
    let arrow = run(&["trace", &file, "(x) => x"]);
    assert_has(arrow.exits(0), r#"on 2 readings: reduce name → "x"; or reduce e → "x""#);
    assert_has(&arrow.out, r#"(by #[try], over: reduce e → "x")"#);
    assert_has(run(&["trace", &file, "(x)"]).exits(0), r#"(by #[try], over: reduce name → "x")"#);
    run(&["trace", &file, "(x) x"]).fails(1, r#"expected "=>" or end of input --> input:1:5"#);

    let soft =
        r#"#[try] token "match"; token ID = r"[a-z]+"; pub s { "match" _:ID ":", _:ID _:ID }"#;
    let outcome = run(&["trace", &rules(soft), "match a"]);
    assert_has(outcome.exits(0), r#"on 2 readings: "match"; or ID"#);
    assert_has(&outcome.out, r#"ID "match""#);
}

#[test]
fn a_guard_goes_either_way() {
    let file = rules(TYPES);
    for input in ["x * y ;", "x * y !"] {
        assert_has(run(&["trace", &file, input]).exits(0), "a guard decides");
        assert_has(run(&["correct", &file, input]).exits(0), "0 edits");
    }
    assert_has(run(&["correct", &file, "x y !"]).exits(0), "x * y ! 1 edit");
}

#[test]
fn sentences_take_every_reading() {
    for grammar in [ARROWS, TYPES] {
        let outcome = run(&["generate", &rules(grammar)]);
        assert_eq!((outcome.status, &*outcome.err), (0, ""));
    }
}
