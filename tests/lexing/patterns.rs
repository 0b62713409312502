//! Named patterns, anchors and lookahead.

use crate::ways_in::{WaysIn, check};
use grammar::grammar;

grammar! {
    struct Numbers;

    pattern DIGITS = r"{DIGIT}(_?{DIGIT})*";
    pattern DIGIT = r"[0-9]";
    skip r"\s+";
    skip r"^#[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    token SHEBANG = r"\A#![^\r\n]*(\r|\n)";
    token INT = r"{DIGITS}";
    token FLOAT = r"{DIGITS}\.({DIGITS}|(?![.a-z]))";
    token LABEL = r"[a-z]+(?= {0,2}:)";
    token NAME = r"[a-z]+";
    token UNIT = r"%[a-z]\b";
    token LAST = r"!$";
    token BANG = r"!";
    token FINAL = r"\?\z";

    pub(self) all: String { items:item* => items.join(" ") }
    item: String {
        _:SHEBANG => "shebang".into(),
        text:INT => format!("int({text})"),
        text:FLOAT => format!("float({text})"),
        text:LABEL ":" => format!("label({text})"),
        text:NAME => text.into(),
        text:UNIT => text.into(),
        _:LAST => "last".into(),
        _:FINAL => "final".into(),
        text:BANG => text.into(),
        text:("." | ".." | "/" | "*") => text.into(),
    }
}

const NUMBERS: WaysIn = ways_in!(Numbers);

#[test]
fn what_is_looked_at_is_no_part_of_the_token() {
    check(
        |text| NUMBERS.read(text),
        &[
            ("1.5 1_0. 1..2 1.e", "float(1.5) float(1_0.) int(1) .. int(2) int(1) . e"),
            ("1.", "float(1.)"),
            ("a b  : c", "a label(b) c"),
            ("%m %s", "%m %s"),
            ("! !\n!\r\n!\r!", "! last last last last"),
            ("a ?", "a final"),
        ],
    );
    for (text, start) in [("a   :", "4..5 "), ("%mm", "0..1 "), ("%mé", "0..1 "), ("?\n", "0..1 ")]
    {
        assert!(NUMBERS.read(text).starts_with(start), "{text}");
    }
}

#[test]
fn anchors_hold_at_the_start_of_a_line_or_the_input() {
    check(
        |text| NUMBERS.read(text),
        &[
            ("# a\n1\r\n# b\r# c\n2", "int(1) int(2)"),
            ("#!sh\n#!sh\na", "shebang a"),
            ("\u{FEFF}#!sh\na", "shebang a"),
            ("\u{FEFF}# a", ""),
        ],
    );
    assert!(NUMBERS.read("a\n # b").starts_with("3..4 "));
}

#[test]
fn a_lazy_pattern_stops_at_its_first_end() {
    assert_eq!(NUMBERS.read("/* a */ b /* c */ /* d"), "b / * d");
}

#[test]
fn a_lookahead_that_the_text_cuts_short_may_yet_hold() {
    assert_eq!(NUMBERS.expected("a:"), NUMBERS.expected("1 "));
    assert_eq!(NUMBERS.status("a   :"), "wrong");
}

#[test]
fn the_ways_in_agree() {
    let (word, words) = ("a".repeat(40), "abcdefghijklmnopqrstuvwxyz 1 ".repeat(10));
    let fragments =
        ["1", ".", "a", " ", ":", "\n", "\r", "#", "!", "%", "?", "/*", "*/", &word, &words];
    NUMBERS.check_random_texts(&fragments, false);
}
