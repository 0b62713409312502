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
        let check = run(&["check", &scratch("module.rs", &module.out)]);
        assert_eq!((check.status, &*check.err), (0, ""));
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
