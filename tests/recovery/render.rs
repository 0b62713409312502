//! An error with its line of the source.

use crate::Lang;
use grammar::{Error, Lines};
use std::ops::Range;

/// The place, the source line and the carets, without their margins.
fn excerpt(source: &str, span: Range<usize>) -> [String; 3] {
    let text = Error::action("wrong", span).render(source).to_string();
    let lines: Vec<&str> = text.split('\n').collect();
    assert_eq!(lines.len(), 5, "{text}");
    let after = |line: &str, margin| line.split_once(margin).map_or("", |parts| parts.1).to_owned();
    [after(lines[1], "--> "), after(lines[3], "| "), after(lines[4], "| ")]
}

#[test]
fn has_the_message_the_place_and_the_line() {
    let source = "\n".repeat(9) + "let 12 = 3;\nprint 4;";
    let error = Lang.parse_program(&source).unwrap_err();
    assert_eq!(
        error.render(&source).file_name("main.lang").to_string(),
        "error: expected a name, found `12`\n  --> main.lang:10:5\n   |\n10 | let 12 = 3;\n   |     ^^"
    );
    assert_eq!(error.line_column(&source), (10, 5));
}

#[test]
fn line_endings() {
    assert_eq!(excerpt("a\r\nb c\r\nd", 5..6), ["2:3", "b c", "  ^"]);
    assert_eq!(excerpt("ab\r\nc", 2..4), ["1:3", "ab", "  ^"]);
    assert_eq!(excerpt("ab\r\nc", 3..4), ["1:3", "ab", "  ^"]);
    assert_eq!(excerpt("a bc\nde", 2..7), ["1:3", "a bc", "  ^^"]);
}

#[test]
fn the_end_of_the_input() {
    assert_eq!(excerpt("ab", 2..2), ["1:3", "ab", "  ^"]);
    assert_eq!(excerpt("ab\n", 3..3), ["2:1", "", "^"]);
    assert_eq!(excerpt("", 0..0), ["1:1", "", "^"]);
}

#[test]
fn columns_count_characters_and_carets_count_cells() {
    assert_eq!(excerpt("\ta\tb", 3..4), ["1:4", "    a    b", "         ^"]);
    assert_eq!(excerpt("\u{FEFF}a b", 5..6), ["1:3", "a b", "  ^"]);
    assert_eq!(excerpt("é 東京 🙂x", 3..9), ["1:3", "é 東京 🙂x", "  ^^^^"]);
    assert_eq!(excerpt("é 東京 🙂x", 14..15), ["1:7", "é 東京 🙂x", "         ^"]);
    assert_eq!(excerpt("e\u{301}x", 3..4), ["1:3", "e\u{301}x", " ^"]);
}

#[test]
fn nothing_reaches_the_terminal_as_a_command() {
    assert_eq!(excerpt("\x1b[m\x08x", 4..5), ["1:5", "\\u{1b}[m\\u{8}x", "             ^"]);
    assert_eq!(excerpt("a\u{202E}", 1..4), ["1:2", "a\\u{202e}", " ^^^^^^^^"]);
    let text = Error::action("one\x07\ntwo", 0..0).render("").file_name("a\nb").to_string();
    assert!(text.starts_with("error: one\\u{7}\n       two\n --> a\\nb:1:1\n"), "{text}");
}

#[test]
fn a_long_line_is_shown_as_a_window() {
    let source = "a".repeat(5000) + "X" + &"b".repeat(5000);
    let line = format!("…{}X{}…", "a".repeat(40), "b".repeat(59));
    assert_eq!(excerpt(&source, 5000..5001), ["1:5001", &line, &(" ".repeat(41) + "^")]);
    assert_eq!(excerpt(&source, 0..10_001)[2], "^".repeat(100));
    assert_eq!(excerpt(&source, 10_001..10_001)[1], format!("…{}", "b".repeat(100)));
}

#[test]
fn any_span_in_any_source() {
    for source in ["", "\u{FEFF}", "\u{FEFF}é\r\n🙂\r", "\n\n", "\r"] {
        for start in (0..14).chain([usize::MAX]) {
            for end in (0..14).chain([usize::MAX]) {
                assert!(excerpt(source, start..end)[2].ends_with('^'));
            }
        }
    }
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    assert_eq!(excerpt("a;\rb;\r= ;\rc", 6..7), ["3:1", "= ;", "^"]);
    assert_eq!(excerpt("a\r\r\n\n\rb", 6..7), ["5:1", "b", "^"]);
}

#[test]
fn a_sequence_of_emoji_is_as_wide_as_one() {
    let source = "👩\u{200D}🔬x";
    assert_eq!(excerpt(source, source.len() - 1..source.len())[2], "  ^");
}

#[test]
fn bytes_that_are_not_utf8() {
    let (source, error) = (b"a\n\xC3\xA9\xE9\xFF b", Error::action("wrong", 5..6));
    assert_eq!(error.line_column_bytes(source), (2, 3));
    assert_eq!(
        error.render_bytes(source).to_string(),
        "error: wrong\n --> 2:3\n  |\n2 | é\\xe9\\xff b\n  |      ^^^^"
    );
}

#[test]
fn an_index_of_lines_changes_no_result() {
    let line = ["é🙂\r\n".as_bytes(), b"\xF0\x9F\r", "東".repeat(150).as_bytes(), b"\n"].concat();
    let source = ["\u{FEFF}".as_bytes(), &line.repeat(4), "\r\n".repeat(200).as_bytes()].concat();
    let lines = Lines::new(&source);
    for start in 0..source.len() + 2 {
        let error = Error::action("wrong", start..start + 2);
        assert_eq!(lines.line_column(start), error.line_column_bytes(&source));
        assert_eq!(lines.render(&error).to_string(), error.render_bytes(&source).to_string());
    }
    assert_eq!(lines.line_column(source.len()), (213, 1));
}
