//! `parse_NAME` and its errors.

use crate::support::Failed;
use grammar::{Error, ErrorKind, grammar};

grammar! {
    struct Lists;
    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM: u8 = r"[0-9]+" => |text| text.parse()?;

    /// One number in brackets.
    pub list: u8 { "[" NUM "]", "[" error "]" => 0 }
    pub s { word ";", "<" word ">" }
    pub word: &str { ID }
}

#[test]
fn all_input_must_be_consumed() {
    assert_eq!(Lists.parse_list("[7]]").described(), "UnexpectedToken 3..4 [end of input]");
    assert_eq!(Lists.parse_list("[7] é").placed(), "InvalidToken 4..6");
    assert_eq!(Lists.parse_list("[7  ").described(), "UnexpectedEnd 4..4 []]");
}

#[test]
fn parse_never_uses_error_alternatives() {
    assert_eq!(Lists.parse_list("[a]").described(), "UnexpectedToken 1..2 [NUM]");
}

#[test]
fn expected_is_exact_in_merged_states_and_for_each_entry() {
    assert_eq!(Lists.parse_s("a").described(), "UnexpectedEnd 1..1 [;]");
    assert_eq!(Lists.parse_s("a>").described(), "UnexpectedToken 1..2 [;]");
    assert_eq!(Lists.parse_word("a;").described(), "UnexpectedToken 1..2 [end of input]");
}

#[test]
fn an_error_outlives_the_input_and_crosses_threads() {
    fn parse(input: String) -> Result<u8, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Lists.parse_list(&input)?)
    }
    let error = std::thread::spawn(|| parse("[256]".into())).join().unwrap().unwrap_err();
    assert!(error.to_string().contains("number too large"), "{error}");
    let error: Box<Error> = error.downcast().unwrap();
    let ErrorKind::Action(cause) = error.into_kind() else { panic!("not an action's error") };
    assert!(cause.is::<std::num::ParseIntError>());
}

#[test]
fn render_shows_the_place_and_takes_any_source() {
    let source = "[\n  12 34]";
    let error = Lists.parse_list(source).unwrap_err();
    let shown = error.render(source).to_string();
    assert!(["2:6", "  12 34]", "^^"].iter().all(|part| shown.contains(part)), "{shown}");
    for wrong in ["", "éééééé", "\n\n\n\n\n\n\n\n\n\n"] {
        assert!(!error.render(wrong).to_string().is_empty());
    }
}

#[test]
fn methods_are_ordinary_functions() {
    let parse: fn(&mut Lists, &str) -> Result<u8, Error> = Lists::parse_list;
    assert_eq!(parse(&mut Lists, "[1]").unwrap(), 1);
    let word: for<'a> fn(&mut Lists, &'a str) -> Result<&'a str, Error> = Lists::parse_word;
    assert_eq!(word(&mut Lists, &String::from("a")).unwrap(), "a");
}
