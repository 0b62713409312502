//! Recovery in a grammar with no `error` alternative.

use crate::{Lang, assumed};
use grammar::{ErrorKind, Repair, grammar};

#[track_caller]
fn check(source: &str, value: &str, errors: &[&str]) {
    let recovered = Lang.recover_program(source);
    assert_eq!(assumed(&recovered), errors);
    assert_eq!(recovered.value.as_deref(), Some(value));
}

#[test]
fn valid_input_has_no_errors() {
    check("let x = 1 + 2 * 3;", "let x = (1 + (2 * 3));", &[]);
}

#[test]
fn inserts_deletes_and_replaces() {
    check("print 1 print 2;", "print 1; print 2;", &["8..13 inserted `;`"]);
    check("print 1);", "print 1;", &["7..8 deleted `)`"]);
    check("let x < 1;", "let x = 1;", &["6..7 replaced `<` with `=`"]);
    check("{ print (1", "{print 1;}", &["10..10 inserted `)`, inserted `;`, inserted `}`"]);
}

#[test]
fn reports_every_error() {
    let errors = ["4..5 inserted a name", "17..22 inserted `;`", "29..30 deleted `]`"];
    check("let = 1; print 2 print 3 + 4 ];", "let ? = 1; print 2; print (3 + 4);", &errors);
}

#[test]
fn gives_the_repairs_as_data() {
    let recovered = Lang.recover_program("let x  < 1;");
    let repairs = recovered.errors[0].repairs();
    assert!(
        matches!(repairs, [Repair::Insert { token: "=", at: 5, .. }, Repair::Delete { span, .. }]
            if *span == (7..8)),
        "{repairs:?}"
    );
}

/// Both `(` and `[` get three tokens further.
#[test]
fn prefers_the_repair_that_gets_furthest() {
    grammar! {
        struct Call;
        pub(self) call { "f" "(" "a"* ")", "f" "[" "a"* "]" }
    }
    let many = "a".repeat(500);
    assert_eq!(assumed(&Call.recover_call(&format!("f{many})"))), ["1..2 inserted `(`"]);
    assert_eq!(assumed(&Call.recover_call(&format!("f{many}]"))), ["1..2 inserted `[`"]);
}

#[test]
fn a_tie_goes_to_the_token_used_most() {
    check("print [1, 2 3];", "print [1, 2, 3];", &["12..13 inserted `,`"]);
    check("print 1 * 2 3;", "print ((1 * 2) * 3);", &["12..13 inserted `*`"]);
}

#[test]
fn a_missing_value_is_not_a_literal() {
    grammar! {
        struct Sum;
        #[missing(0)] token NUM: u8 = r"[0-9]" => |text| text.parse()?;
        pub(self) sum: u8 { term "+" term => |a, b| a + b }
        term: u8 { "..." => 100, "ten" => 10, NUM }
    }
    assert_eq!(Sum.recover_sum("...+").value, Some(100));
}

grammar! {
    struct Numbers;
    skip r" +";
    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;
    pub(self) all: Vec<u32> { NUM* }
    pub(self) one: u32 { "(" NUM ")" }
    pub(self) groups: Vec<u32> { one* }
}

#[test]
fn makes_up_no_value() {
    let recovered = Numbers.recover_one("()");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

#[test]
fn an_invalid_token_is_reported_and_skipped() {
    let recovered = Numbers.recover_all("4 $ 5");
    assert_eq!(assumed(&recovered), ["2..3 deleted `$`"]);
    assert!(matches!(recovered.errors[0].kind(), ErrorKind::InvalidToken { .. }));
    assert_eq!(recovered.value, Some(vec![4, 5]));
    let errors = ["8..13 inserted `;`", "14..15 deleted `$`"];
    check("print 1 print $ 2;", "print 1; print 2;", &errors);
}

#[test]
fn panic_mode_takes_over_from_the_search() {
    let source = format!("print 1; print 2 + {} print 3;", "= ) ] ".repeat(20));
    check(&source, "print 1; print 3;", &["19..20 resumed at `print`"]);
    let repairs = Lang.recover_program(&source).errors.remove(0).repairs().to_vec();
    assert!(
        matches!(&repairs[..], [Repair::Skip { span, .. }] if *span == (9..138)),
        "{repairs:?}"
    );

    let recovered = Numbers.recover_groups("(1) (");
    assert_eq!(assumed(&recovered), ["5..5 resumed at end of input"]);
    assert_eq!(recovered.value, Some(vec![1]));
}

#[test]
fn a_text_that_was_cut_off_is_closed() {
    let recovered = Lang.recover_program(&format!("{{ print {}1 +", "[(".repeat(50)));
    let value = format!("{{print {}(1 + ?){};}}", "[".repeat(50), "]".repeat(50));
    assert_eq!((recovered.errors.len(), recovered.value), (1, Some(value)));
}

#[test]
fn an_inserted_token_adds_nothing_to_a_span() {
    grammar! {
        struct Spans;
        skip r" +";
        pub(self) all: Vec<std::ops::Range<usize>> { ("(" "x" "x" "x" ")" @span)* }
    }
    assert_eq!(Spans.recover_all("  x x x)  (x x x  ").value, Some(vec![2..8, 10..16]));
}

#[test]
fn a_failed_action_leaves_no_value_but_later_errors_are_found() {
    let recovered = Lang.recover_program("print 1 print 2 + 256; print");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 3));
    assert!(matches!(recovered.errors[2].kind(), ErrorKind::UnexpectedEnd { .. }));
    assert!(matches!(recovered.errors[1].kind(), ErrorKind::Action(_)));
    assert_eq!(recovered.errors[1].span(), 18..21);
}

#[test]
fn the_depth_limit_ends_it() {
    let source = "(".repeat(100_000);
    let recovered = Lang.recover_expr(&source);
    assert!(matches!(&recovered.errors[..], [e] if matches!(e.kind(), ErrorKind::TooDeep { .. })));
    assert_eq!(recovered.errors[0].span(), Lang.parse_expr(&source).unwrap_err().span());
    assert_eq!(recovered.value, None);
}

#[test]
fn the_hundredth_error_ends_it() {
    let recovered = Numbers.recover_all(&"1 $".repeat(99));
    assert_eq!((recovered.errors.len(), recovered.value), (99, Some(vec![1; 99])));
    let recovered = Numbers.recover_all(&"1 $".repeat(1000));
    assert_eq!((recovered.errors.len(), recovered.value), (100, None));
}

#[test]
fn each_action_runs_once() {
    struct Log(Vec<String>);
    grammar! {
        impl Log;
        skip r" +";
        token ID: () = r"[a-z]+" => |text| self.0.push(text.to_owned());
        pub(self) all { item* }
        item { ID "=" ID ";" => self.0.push("item".to_owned()) }
    }
    let mut log = Log(Vec::new());
    assert_eq!(log.recover_all("a b; c = d e; f = g").errors.len(), 3);
    assert_eq!(log.0.join(" "), "a b item c d item f g item");
}
