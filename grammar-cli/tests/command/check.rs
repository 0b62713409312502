use serde_json::json;

use crate::{CALC, assert_has, command, facts, rules, run, scratch, textbook};

#[test]
fn classic_grammars_have_their_known_sizes_and_classes() {
    for (name, ll1, class, lalr, conflicts, lr1) in [
        ("two-c", true, Some("LR(0)"), 7, [0, 0], 10),
        ("sums", false, Some("SLR(1)"), 12, [0, 0], 22),
        ("ambiguous-sum", false, None, 8, [1, 0], 14),
        ("lvalue", false, Some("LALR(1)"), 10, [0, 0], 14),
        ("not-lalr-1", false, Some("LR(1)"), 13, [0, 2], 14),
        ("sub-sup", false, None, 12, [6, 4], 22),
        ("csx-lite", false, Some("SLR(1)"), 21, [0, 0], 26),
        ("csx-lite-ll", true, Some("SLR(1)"), 22, [0, 0], 28),
        ("members", false, None, 17, [2, 0], 17),
        ("optional-bd", true, Some("SLR(1)"), 8, [0, 0], 8),
        ("brackets", false, Some("LR(0)"), 7, [0, 0], 12),
    ] {
        let file = textbook(name);
        let found = facts(&file, &[]);
        let found =
            ["ll1", "class", "states", "shift_reduce", "reduce_reduce"].map(|key| &found[key]);
        assert_eq!(json!(found), json!([ll1, class, lalr, conflicts[0], conflicts[1]]), "{name}");
        assert_eq!(facts(&file, &["--algorithm", "lr1"])["states"], lr1, "{name}");
        run(&["check", &file]).exits(i32::from(conflicts != [0, 0]));
        run(&["check", &file, "--json"]).exits(i32::from(conflicts != [0, 0]));
    }
}

#[test]
fn shorthands_are_loops_and_choices_to_ll1() {
    for (body, ll1) in [
        (r#"pub s { "a"* "b"+ "c"? }"#, true),
        (r#"pub s { "a" "b"? "c"? "d" }"#, true),
        (r#"pub s { "[" sep_end<s, ","> "]", "(" sep<s, ","> ")", "x" }"#, true),
        (r#"pub s { t (("+" | "-") t)* }  t { "x", wrap<s> }  wrap<X> { "(" X ")" }"#, true),
        // One repetition in two places: what follows the first is nothing to the second.
        (r#"pub s { "a"* "m" "a"* }"#, true),
        (r#"pub s { "a"* "a" "b" }"#, false),
        (r#"pub s { sep1<"a", ","> "," "b" }"#, false),
        (r#"pub s { "a" }  unused { "b", "b" "c" }"#, true),
    ] {
        assert_eq!(facts(&rules(body), &[])["ll1"], ll1, "{body}");
    }
}

#[test]
fn only_the_options_given_are_set() {
    let file =
        rules(r#"pub s { "a", #[cfg(feature = "b")] "b", #[cfg(all(unix, feature = "b"))] "c" }"#);
    let productions = |options: &[&str]| facts(&file, options)["productions"].clone();
    assert_eq!(productions(&[]), 1);
    assert_eq!(productions(&["--cfg", "unix"]), 1);
    assert_eq!(productions(&["--cfg", r#"feature="b""#]), 2);
    assert_eq!(productions(&["--cfg", "feature=b", "--cfg", "unix"]), 3);
    run(&["trace", &file, "b"]).exits(1);
    run(&["trace", &file, "b", "--cfg", "feature=b"]).exits(0);
    run(&["check", &file, "--cfg", "b"]).fails(0, "no `#[cfg]` in a grammar tests `b`");
    run(&["check", &file, "--cfg", "not(unix)"]).fails(2, "write it like `unix`");
}

#[test]
fn a_clean_grammar_gets_one_line_whether_or_not_cargo_calls() {
    for outcome in [run(&["check", CALC]), run(&["grammar", "check", CALC])] {
        assert_has(outcome.exits(0), "Calc: 7 tokens, 1 rule, 7 productions, 16 LALR(1) states");
        assert_eq!((outcome.out.lines().count(), &*outcome.err), (1, ""));
    }
}

#[test]
fn an_error_shows_its_source_and_still_gets_an_object() {
    let file = rules("pub s { \"é\" missing }");
    let outcome = run(&["check", &file]);
    outcome.fails(1, "rules.rs:4:13");
    assert!(
        outcome.err.contains("pub s { \"é\" missing }\n  |             ^^^^^^^"),
        "{outcome:?}"
    );
    assert!(!outcome.err.contains('\x1b'));
    let found = facts(&file, &[]);
    assert_eq!(json!([found["name"], found["errors"], found["states"]]), json!(["G", 1, null]));

    let coloured = command(&["check", &file]).env("CLICOLOR_FORCE", "1").output().unwrap();
    assert!(coloured.stderr.contains(&0x1b));
}

const SEVERAL: &str = r#"#!/usr/bin/env cargo
    use grammar::grammar as parser;
    /// grammar! { struct InComment; }
    grammar! { struct A; pub a { "a" } }
    mod inner {
        fn f() {
            let text = "grammar! { struct InString; }";
            ::grammar::grammar!(impl<'a, T: Into<u8>> path::B<'a, T>; pub b { "b" }  pub c { "c" });
        }
    }
    macro_rules! make { ($name:ident) => { grammar! { struct $name; } } }
    parser! { #![algorithm(lr1)] #[derive(Clone)] pub(crate) struct C; pub d { "d" } }
"#;

#[test]
fn every_block_is_found_and_one_can_be_picked() {
    let file = scratch("several.rs", SEVERAL);
    let outcome = run(&["check", &file]);
    let names: Vec<_> = outcome.exits(0).lines().map(|line| &line[..2]).collect();
    assert_eq!(names, ["A:", "B:", "C:"]);
    assert_has(&outcome.err, "uses the parameters of the macro around it");

    assert_eq!(facts(&file, &["--grammar", "C"])["algorithm"], "lr1");
    assert_eq!(facts(&file, &["--grammar", "2"])["name"], "B");
    run(&["check", &file, "--grammar", "D"]).fails(2, "A, B or C");
    run(&["report", &file]).fails(2, "--grammar");
    run(&["trace", &file, "b", "--grammar", "B"]).exits(0);
    run(&["trace", &file, "c", "--entry", "c"]).exits(0);
    run(&["trace", &file, "c", "--grammar", "B", "--entry", "x"]).fails(2, "b or c");
}

#[test]
fn a_wrong_call_exits_with_2() {
    run(&[]).exits(2);
    run(&["check", CALC, "--algorithm", "ll1"]).fails(2, "lalr");
    run(&["check", "absent.rs"]).fails(2, "cannot read absent.rs");
    run(&["check", "tests"]).fails(2, "cannot read tests");
    run(&["check", "src/main.rs"]).fails(2, "no `grammar!` block");
    run(&["import", CALC]).fails(2, "Yacc");
}

#[test]
fn a_file_that_is_not_rust_is_an_error_at_the_place() {
    run(&["check", &scratch("open.rs", "grammar! {\n struct A;")]).fails(1, "open.rs:1:10");
}
