//! Recovery by `error` alternatives.

use crate::assumed;
use grammar::grammar;

grammar! {
    struct Statements;
    skip r" +";
    token ID = r"[a-z]+";

    pub(self) all: String { all:stmt* => all.join(" ") }

    stmt: String {
        a:ID "=" b:ID ";" => format!("{a}={b}"),
        "{" all:all "}" => format!("{{{all}}}"),
        error ";" span:@span => format!("error@{span:?}"),
    }
}

#[track_caller]
fn check(source: &str, value: &str, errors: &[&str]) {
    let recovered = Statements.recover_all(source);
    assert_eq!(assumed(&recovered), errors);
    assert_eq!(recovered.value.as_deref(), Some(value));
}

#[test]
fn comes_before_repair() {
    check("a = b; c d; e = f;", "a=b error@7..11 e=f", &["9..10 resumed at `;`"]);
}

#[test]
fn uses_the_innermost() {
    check("{ a = = b; c = d; }", "{error@2..10 c=d}", &["6..7 resumed at `;`"]);
}

#[test]
fn keeps_a_finished_statement() {
    check("a = b; = c;", "a=b error@7..11", &["7..8 resumed at `;`"]);
}

#[test]
fn reports_the_next_error_after_one_token() {
    check("=;=;", "error@0..2 error@2..4", &["0..1 resumed at `;`", "2..3 resumed at `;`"]);
}

#[test]
fn may_stand_for_nothing() {
    check("a = b;  ;", "a=b error@8..9", &["8..9 resumed at `;`"]);
}

#[test]
fn reports_invalid_tokens_in_what_it_drops() {
    check("a b $ c;", "error@0..8", &["2..3 resumed at `;`", "4..5 deleted `$`"]);
}

#[test]
fn is_completed_at_the_end_of_the_input() {
    let errors = ["11..12 resumed at end of input, inserted `;`, inserted `}`"];
    check("{ a = b; c d", "{a=b error@9..12}", &errors);
}

#[test]
fn parse_never_uses_it() {
    let error = Statements.parse_all("a b;").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["="]);
    assert!(error.repairs().is_empty());
}

#[test]
fn always_ends() {
    grammar! {
        struct Nested;
        skip r" +";
        token NUM: i32 = r"[0-9]+" => |text| text.parse()?;
        pub(self) s: Vec<i32> { (e ";")* }
        e: i32 { NUM, "(" e ")", error => -1 }
    }
    for (source, value) in [("1 )", &[-1][..]), ("( 1", &[-1]), ("1 ) ; 2 ;", &[-1, 2])] {
        let recovered = Nested.recover_s(source);
        assert_eq!((recovered.errors.len(), recovered.value.as_deref()), (1, Some(value)));
    }
}

#[test]
fn repair_serves_where_none_applies() {
    grammar! {
        struct Partial;
        skip r" +";
        pub(self) call: bool { "f" "(" "x" ")" ";" => true, "f" "(" error ")" ";" => false }
    }
    let recovered = Partial.recover_call("f (x x) ;");
    assert_eq!(recovered.value, Some(false));
    let recovered = Partial.recover_call("f x) ;");
    assert_eq!(
        (assumed(&recovered), recovered.value),
        (vec!["2..3 inserted `(`".into()], Some(true))
    );
}
