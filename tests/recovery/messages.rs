//! What an error says.

use crate::{Lang, sorted};
use grammar::{Error, ErrorKind, grammar};

fn message(source: &str) -> String {
    Lang.parse_program(source).unwrap_err().to_string()
}

#[test]
fn says_what_was_expected_and_found() {
    assert_eq!(message("let 1"), "expected a name, found `1`");
    assert_eq!(message("let x"), "expected `=`, found end of input");
    assert_eq!(message("let x $"), "expected `=`, found invalid token `$`");
    assert_eq!(message("print ;"), "expected a name, a number, a string, `(` or `[`, found `;`");
}

#[test]
fn a_long_list_keeps_only_what_ends_the_phrase() {
    assert_eq!(message("print [1 2];"), "expected `,` or `]`, found `2`");
    assert_eq!(Lang.parse_program("print [1 2];").unwrap_err().expected().len(), 9);
}

#[test]
fn is_one_short_line_whatever_was_found() {
    assert_eq!(message("let \"a\n\x1b[2J\""), "expected a name, found `\"a\\n\\u{1b}[2J\"`");
    let long = format!("let \"{}\"", "é".repeat(1000));
    assert_eq!(message(&long), format!("expected a name, found `\"{}…`", "é".repeat(29)));
}

#[test]
fn an_action_speaks_for_itself() {
    let error = Lang.parse_expr("1 + 256").unwrap_err();
    assert_eq!(error.to_string(), "256".parse::<u8>().unwrap_err().to_string());
    assert_eq!((error.span(), error.expected().len()), (4..7, 0));
}

#[test]
fn nonassoc_is_not_expected() {
    let error = Lang.parse_expr("1 < 2 < 3").unwrap_err();
    assert_eq!(error.span(), 6..7);
    assert_eq!(sorted(error.expected()), ["%", "*", "+", "-", "/", "end of input"]);
}

#[test]
fn needs_nothing_of_the_actions_error() {
    struct Opaque;
    grammar! {
        struct Strict;
        type Error = Opaque;
        pub(self) word { "a" => return Err(Opaque) }
    }
    assert!(matches!(Strict.recover_word("a").errors[0].kind(), ErrorKind::Action(Opaque)));
}

#[test]
fn goes_into_a_boxed_error() {
    fn parse() -> Result<String, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Lang.parse_expr(&String::from("("))?)
    }
    assert!(parse().unwrap_err().is::<Error>());
}

#[cfg(feature = "miette")]
#[test]
fn is_a_miette_diagnostic() {
    let error = Lang.parse_program("let\n12").unwrap_err();
    let report = miette::Report::new(error).with_source_code("let\n12");
    let mut text = String::new();
    miette::NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.starts_with("expected a name, found `12`"), "{text}");
    assert!(text.contains("label at line 2, columns 1 to 2: unexpected token"), "{text}");
}

/// The padding is zeroed memory that is never written, so it takes up none.
#[cfg(target_pointer_width = "64")]
#[test]
#[ignore = "needs 4 GiB of address space"]
fn offsets_pass_4_gib() {
    const PADDING: usize = 1 << 32;
    grammar! {
        struct Padded;
        #[scan(padding)] skip r"\x00";
        pub(self) pair: std::ops::Range<usize> { "(" ")" @span }
    }
    fn padding(_: &str) -> Option<usize> {
        Some(PADDING)
    }
    let mut bytes = vec![0; PADDING + 3];
    bytes[PADDING..].copy_from_slice(b"())");
    let text = String::from_utf8(bytes).unwrap();
    assert_eq!(Padded.parse_pair(&text[..PADDING + 2]).unwrap(), PADDING..PADDING + 2);
    assert_eq!(Padded.parse_pair(&text).unwrap_err().span(), PADDING + 2..PADDING + 3);
    let recovered = Padded.recover_pair(&text);
    assert_eq!(recovered.value, Some(PADDING..PADDING + 2));
    assert_eq!(recovered.errors[0].span(), PADDING + 2..PADDING + 3);
}
