use super::{Json, parse};
use std::{borrow::Cow, env, fs};

/// The text under each error.
fn faults(source: &str) -> Vec<&str> {
    parse(source).unwrap_err().iter().map(|error| &source[error.span()]).collect()
}

#[test]
fn the_sample_becomes_a_tree() {
    let string = |text: &'static str| Json::String(text.into());
    let members = vec![
        ("name".into(), string("Café \"Zürich\"")),
        ("open".into(), Json::Bool(true)),
        ("rating".into(), Json::Number(4.5)),
        ("tags".into(), Json::Array(vec![string("coffee"), string("🍰")])),
        ("owner".into(), Json::Null),
    ];
    assert_eq!(parse(include_str!("sample.json")).unwrap(), Json::Object(members));
}

#[test]
fn escapes_are_decoded_and_plain_strings_borrowed() {
    let decoded = Json::String("\"\\/\u{8}\u{C}\n\r\t\0é".into());
    assert_eq!(parse(r#""\"\\\/\b\f\n\r\t\u0000\u00E9""#).unwrap(), decoded);
    assert!(matches!(parse(r#""é""#), Ok(Json::String(Cow::Borrowed("é")))));
}

#[test]
fn each_fault_in_a_string_is_placed() {
    assert_eq!(faults("\"\\é \\u+123 \\ud800 \t\""), [r"\é", r"\u", r"\ud800", "\t"]);
    assert_eq!(faults("[\"open\\\"\r\n]"), [r#""open\""#]);
}

#[test]
fn one_run_finds_every_error() {
    let source = r#"{"a": [1 2], "b": "\x", "c": [3, 4,], "d": 1e999, "e" true}"#;
    assert_eq!(faults(source), ["2", r"\x", "]", "1e999", "true"]);
    let source = "[{key: 1, \"b\": 2}, NaN, 3, 4, 'c d', 5, 6 // e\n]";
    assert_eq!(faults(source), ["key", "NaN", "'c d'", "// e"]);
}

#[test]
#[ignore = "needs JSONTestSuite's files in the folder GRAMMAR_JSON_SUITE"]
fn the_json_test_suite_is_judged_rightly() {
    let folder = env::var_os("GRAMMAR_JSON_SUITE").expect("GRAMMAR_JSON_SUITE is set");
    let (mut accepted, mut rejected) = (0, 0);
    for file in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        let parses = || {
            String::from_utf8(fs::read(file.path()).unwrap()).is_ok_and(|text| parse(&text).is_ok())
        };
        if name.starts_with("y_") {
            assert!(parses(), "{name} is rejected");
            accepted += 1;
        } else if name.starts_with("n_") {
            assert!(!parses(), "{name} is accepted");
            rejected += 1;
        }
    }
    assert_eq!((accepted, rejected), (95, 188));
}
