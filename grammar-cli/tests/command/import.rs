#[expect(dead_code, reason = "the test gives it only some of its tokens")]
#[rustfmt::skip]
#[path = "../grammars/desk.rs"]
mod desk;

use serde_json::json;

use crate::{DESK, assert_has, facts, run, scratch};

/// States and both counts of conflicts.
pub(crate) fn size(file: &str, options: &[&str]) -> serde_json::Value {
    let found = facts(file, options);
    json!([found["states"], found["shift_reduce"], found["reduce_reduce"]])
}

/// Saves a module, checks that it gets no error and no warning, and gives its path.
#[track_caller]
pub(crate) fn assert_checks_clean(module: &str) -> String {
    let file = scratch("module.rs", module);
    let check = run(&["check", &file]);
    assert_eq!((check.status, &*check.err), (0, ""), "{file}");
    file
}

/// Another project's file, as `.ci/get-imports` names it.
pub(crate) fn outside(name: &str) -> String {
    let folder = std::env::var("GRAMMAR_IMPORT_DIR").expect("GRAMMAR_IMPORT_DIR names a folder");
    format!("{folder}/{name}")
}

fn yacc(text: &str) -> String {
    scratch("input.y", text)
}

#[test]
fn the_module_is_the_one_compiled_into_this_test() {
    assert_eq!(run(&["import", DESK]).exits(0), include_str!("../grammars/desk.rs"));
    // Bison 3.8.2 has one state more.
    assert_eq!(size(DESK, &[]), json!([31, 1, 0]));
    assert_eq!(size("tests/grammars/desk.rs", &[]), json!([31, 1, 0]));

    use desk::Token::{Equals, Id, Less, Newline, Num};
    assert!(desk::Parser.parse_lines([Id, Equals, Num, Less, Num, Newline]).is_ok());
    assert!(desk::Parser.parse_lines([Id, Equals, Num, Less, Num, Less, Num, Newline]).is_err());
}

#[test]
fn conflicts_fail_a_check_unless_expected_and_an_import_accepts_them() {
    let ambiguous = "%%\ne: e '+' e | 'n';";
    run(&["check", &yacc(ambiguous)]).fails(1, "input.y:2:");
    run(&["check", &yacc(&format!("%expect 1\n{ambiguous}"))]).exits(0);
    run(&["check", &yacc(&format!("%expect 2\n{ambiguous}"))]).exits(1);
    for expect in ["", "%expect 2\n"] {
        let module = run(&["import", &yacc(&format!("{expect}{ambiguous}"))]);
        assert_has(module.exits(0), "#![conflicts(shift_reduce = 1, reduce_reduce = 0)]");
        assert_checks_clean(&module.out);
    }
}

#[test]
fn errors_point_into_the_yacc_file() {
    for (text, message, place) in [
        ("%%\ns: missing;", "is not a token, and has no rules", "2:4"),
        ("%%\ns: 'a' { \"}\" ;", "no closing `}`", "2:8"),
        ("%token A\n%%\nA: 'a';", "both a token and a rule", "3:1"),
        ("s: 'a';", "`%%` before the first rule", "1:1"),
        ("%%\ns: s 'a';", "derives no sentence", "2:1"),
        ("%left 'a'\n%right 'a'\n%%\ns: 'a';", "already has a precedence", "2:8"),
    ] {
        for subcommand in ["check", "import", "report"] {
            let outcome = run(&[subcommand, &yacc(text)]);
            outcome.fails(1, message);
            assert_has(&outcome.err, &format!("input.y:{place}"));
        }
    }
}

#[test]
fn what_would_change_the_parser_gets_a_warning_and_what_is_for_c_does_not() {
    run(&["import", &yacc("%glr-parser\n%%\ns: 'a';")]).fails(0, "`%glr-parser` is ignored");
    run(&["import", &yacc("%%\ns: 'a'; t: 'b';")]).fails(0, "no sentence uses `t`");
    let quiet = "%pure_parser\n%name-prefix=\"x\"\n%parse-param {int *p}\n%locations\n%%\ns: 'a';";
    assert_eq!(run(&["import", &yacc(quiet)]).err, "");
}

/// Names, literals and comments that mean something in Rust or in the grammar language.
pub(crate) const AWKWARD: &str =
    "%token Self self type token_ Token a-b a.b _ sep X \"*/ \\\" \\\\\"
%no-default-prec
%left '+'
%%
crate: Self self type token_ Token a-b a.b _ sep X pub | fn '+' fn { */ \u{202e} \r /* \" */ } ;
pub: struct impl super left skip mode token spanned ;
fn: '\\'' | '\"' | '\\\\' { //! inner\n } 'z' ;
struct: 'a'; impl: 'A'; super: \"a\"; left: ; skip: ; mode: ; token: ; spanned: true; true: r; r: ;
";

#[test]
fn awkward_names_keep_the_automaton() {
    let file = yacc(AWKWARD);
    let module = scratch("awkward.rs", run(&["import", &file]).exits(0));
    run(&["check", &module]).exits(0);
    assert_eq!(size(&module, &[]), size(&file, &[]));
}

#[test]
fn expect_on_an_alternative_is_checked_as_in_bison() {
    // Bison 3.8.2 accepts and refuses the same.
    let check = |rules: &str| run(&["check", &yacc(&format!("%expect 4\n%%\n{rules}"))]);
    check("e: e '+' e %expect 2 | e '*' e %expect 2 | 'n' %expect 0;").exits(0);
    let wrong = check("e: e '+' e\n | e '*' e %expect 7 | 'n';");
    wrong.fails(1, "2 shift/reduce and 0 reduce/reduce conflicts, where 7 and 0 are expected");
    assert_has(&wrong.err, "input.y:4:4");
    check("e: e '+' e %expect-rr 1 | e '*' e | 'n';").fails(0, "`%expect-rr` is ignored");

    let check = |rules: &str| run(&["check", &yacc(&format!("%expect 1\n%%\n{rules}"))]);
    check("s: 'a' %expect 1 {} 'b' 'c' | 'a' 'b';").exits(0);
    check("s: 'a' {} 'b' 'c' %expect 1 | 'a' 'b';").fails(1, "where 1 and 0 are expected");

    let glr = "%glr-parser\n%expect-rr 2\n%%\ns: a | b | c; b: 'x'; c: 'x'; a: 'x' %expect-rr";
    run(&["check", &yacc(&format!("{glr} 2;"))]).exits(0);
    run(&["check", &yacc(&format!("{glr} 1;"))]).fails(1, "where 0 and 1 are expected");
}

#[test]
fn bison_has_one_state_more_for_each_start_symbol_and_one_to_choose_among_several() {
    // Bison 3.8.2 has 9, 13 and 16 states.
    for (starts, states) in [("a", 8), ("a b", 10), ("a b c", 12)] {
        let file = yacc(&format!("%start {starts}\n%%\na: 'x' b c; b: 'y' | b 'y'; c: 'z';"));
        assert_eq!(size(&file, &[]), json!([states, 0, 0]));
    }
}

#[test]
fn an_error_in_a_very_long_line_has_its_place_and_no_excerpt() {
    let outcome = run(&["import", &yacc(&format!("%%\ns:{}missing;", " ".repeat(200_000)))]);
    outcome.fails(1, "input.y:2:200003");
    assert_eq!(outcome.err.trim().lines().count(), 2);
}

#[test]
fn the_error_token_takes_no_alias() {
    for name in ["YYerror", "error"] {
        let file = yacc(&format!("%token {name} \"oops\"\n%%\ns: \"oops\" 'a' | error 'a';"));
        run(&["check", &file]).fails(0, "the token already has one");
        // Bison 3.8.2 has one state more.
        assert_eq!(size(&file, &[]), json!([6, 0, 0]));
    }
}

#[test]
fn a_dialect_that_is_not_read_is_named() {
    for (name, text, dialect, status) in [
        ("a.y", "%start E\n%%\nE -> Result<u64, ()>:\n 'n' { Ok(1) };", "grmtools", 1),
        ("a.y", "%lex\n%%\n\\s+ /* skip */\n/lex\n%%\ne: 'n';", "Jison", 1),
        ("a.mly", "%token <int> N\n%%\ne: n = N* { n }", "Menhir", 1),
        ("a.y", "%token N\n%rule pair(X): X X;\n%%\ns: pair(N);", "Lrama", 1),
        ("a.y", "%token N\n%%\ns: option(N);", "Lrama", 1),
        ("A.g4", "grammar A;\ns: 'a'+ EOF;", "ANTLR", 2),
        ("a.txt", "parser grammar A;\ns: B+ EOF;", "ANTLR", 2),
        ("a.pest", "s = { \"a\"+ }", "pest", 2),
    ] {
        for subcommand in ["check", "import"] {
            let outcome = run(&[subcommand, &scratch(name, text)]);
            outcome.fails(status, &format!("this is a grammar for {dialect}"));
            assert_has(&outcome.err, "docs/migrating.md");
        }
    }
    run(&["import", &scratch("plain.mly", "%token N\n%%\ns: N { () };")]).exits(0);
}
