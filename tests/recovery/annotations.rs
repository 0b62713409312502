//! `#[name]`, `#[missing]` and `#[error]`.

use grammar::{ErrorKind, Repair, grammar};

grammar! {
    /// Writes the program back.
    struct Marked;

    skip r"\s+";
    token ID = r"[a-z]+";
    #[missing(0)] token BYTE: u8 = r"[0-9]+" => |text| text.parse()?;
    token SIGNED: i8 = r"~[0-9]+" => |text| text[1..].parse()?;
    #[error("a name cannot start with a digit")] token DIGIT_NAME = r"[0-9]+[a-z]+";

    pub(self) program: String { all:stmt* => all.join(" ") }

    stmt: String {
        name:ID "=" value:expr ";" => format!("{name} = {value};"),
        "if" test:test ";" => format!("if {test};"),
        #[error("`go` needs a label")] "go" ";" => "go ?;".to_owned(),
        "go" label:ID ";" => format!("go {label};"),
    }

    test: String {
        expr,
        a:expr "==" b:expr => format!("{a} == {b}"),
        #[error("use `==` to compare")] a:expr "=" b:expr => format!("{a} == {b}"),
    }

    #[name = "an expression"]
    #[missing("BROKEN".to_owned())]
    expr: String {
        name:ID => name.to_owned(),
        byte:BYTE => byte.to_string(),
        signed:SIGNED => signed.to_string(),
        "(" a:expr "/" b:divisor c:expr ")" => format!("({a} / {b} {c})"),
    }

    #[inline]
    divisor: String { byte:BYTE => std::num::NonZeroU8::new(byte).ok_or("division by zero")?.to_string() }

    pub(self) odd: u8 { byte:BYTE => Some(byte).filter(|byte| byte % 2 == 1).ok_or("even")? }
}

/// The program as repaired, and the start of each error.
fn recover(source: &str) -> (Option<String>, Vec<usize>) {
    let recovered = Marked.recover_program(source);
    let first = Marked.parse_program(source).unwrap_err();
    assert!(recovered.errors[0].to_string().starts_with(&first.to_string()), "{first}");
    (recovered.value, recovered.errors.iter().map(|error| error.span().start).collect())
}

#[test]
fn a_rule_with_a_name_and_a_missing_value() {
    let recovered = Marked.recover_program("a = ; b = 1; if ;");
    assert_eq!(recovered.value.unwrap(), "a = BROKEN; b = 1; if BROKEN;");
    let error = &recovered.errors[0];
    assert_eq!(error.to_string(), "expected an expression, found `;` (inserted an expression)");
    assert!(matches!(error.repairs(), [Repair::Insert { token: "an expression", at: 3, .. }]));
    assert_eq!(error.expected().len(), 4);
}

#[test]
fn a_missing_value_stands_in_for_a_failed_action() {
    assert_eq!(
        recover("a = 300; b = 1 c = 2;"),
        (Some("a = 0; b = 1; c = 2;".into()), vec![4, 15])
    );
    // The inlined action fails while the values on both sides of it are still on the stack.
    assert_eq!(
        recover("a = (x / 1 (y / 0 z)); b = 300;"),
        (Some("a = (x / 1 BROKEN); b = 0;".into()), vec![16, 27])
    );
}

#[test]
fn with_no_missing_value_the_later_syntax_errors_are_still_found() {
    assert_eq!(recover("a = ~300; b = 1 c = 2;"), (None, vec![4, 16]));
}

#[test]
fn an_actions_error_does_not_hide_a_bad_token() {
    assert_eq!(Marked.parse_odd("2").unwrap_err().to_string(), "even");
    assert_eq!(
        Marked.parse_odd("2 ;").unwrap_err().to_string(),
        "expected end of input, found `;`"
    );
}

#[test]
fn a_known_mistake_is_reported_and_its_action_runs() {
    let error = Marked.parse_program("if a = 1;").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Mistake { .. }));
    assert_eq!((error.to_string(), error.span()), ("use `==` to compare".into(), 3..8));
    assert_eq!(
        recover("if a = 1; go; if b = (c / 2 d);"),
        (Some("if a == 1; go ?; if b == (c / 2 d);".into()), vec![3, 10, 17])
    );
}

#[test]
fn a_known_mistake_is_never_expected_and_fails_where_it_starts() {
    let error = Marked.parse_program("if a = ( ;").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::UnexpectedToken { .. }));
    assert_eq!((error.span(), crate::sorted(error.expected())), (5..6, vec![";", "=="]));
    assert_eq!(crate::sorted(Marked.parse_program("go 1").unwrap_err().expected()), ["ID"]);
    assert_eq!(recover("if a b;"), (Some("if a == b;".into()), vec![5]));
}

#[test]
fn a_token_that_is_a_known_mistake() {
    let error = Marked.parse_program("a = 5x;").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Mistake { .. }));
    assert_eq!(error.to_string(), "a name cannot start with a digit");
    assert_eq!(recover("a = 5x;"), (Some("a = BROKEN;".into()), vec![4]));
}
