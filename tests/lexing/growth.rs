//! Time stays linear. Each input is so long that quadratic work on it would take
//! minutes, in place of a second or two.

use crate::layout::BLOCKS;
use grammar::{Status, TextParser, grammar};

const COUNT: usize = 20_000;

grammar! {
    #![max_depth(1_000_000)]
    struct List;

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token NAME = r"[a-z]+";
    token STRING = r#""[^"]*""#;
    token NEVER = r"=+" if |_| false;
    token BEFORE_DOT = r"-+(?=\.)";
    token AUTO = () if |at| at.gap().ends_with('\n');

    pub(self) list { (), item list }
    item { NAME, STRING, NEVER, BEFORE_DOT, "/", "*", "=", "-", "(" NAME AUTO NAME ")" }
}

fn line() -> String {
    "some text ".repeat(4) + "\n"
}

/// Feeds `start`, and then `piece` again and again. Asks for the status each time, and gives the last.
fn feed(mut parser: TextParser, start: &str, piece: &str) -> Status {
    parser.feed(start);
    for _ in 0..COUNT {
        parser.feed(piece);
        parser.status();
    }
    parser.status()
}

#[test]
fn feeding_an_open_token() {
    assert_eq!(feed(List.list_parser(), "a \"", &line()), Status::Incomplete);
    assert_eq!(feed((BLOCKS.parser)(), "a:\n  b\n  /*", &line()), Status::Incomplete);
}

#[test]
fn feeding_an_open_comment_that_is_also_valid_as_it_stands() {
    assert_eq!(feed(List.list_parser(), "a /*", " a\n"), Status::Complete);
}

#[test]
fn feeding_blank_lines() {
    let blank = " ".repeat(40) + "\n";
    assert_eq!(feed(List.list_parser(), "a", &blank), Status::Complete);
    assert_eq!(feed(List.list_parser(), "(a", &blank), Status::Incomplete);
    assert_eq!(feed((BLOCKS.parser)(), "a:\n  b", &blank), Status::Complete);
}

#[test]
fn feeding_one_long_skip_under_layout() {
    assert_eq!(feed((BLOCKS.parser)(), "a # ", &line().replace('\n', " ")), Status::Complete);
}

#[test]
fn feeding_a_right_recursive_list() {
    assert_eq!(feed(List.list_parser(), "", "a\n"), Status::Complete);
}

/// The word could follow the list in another place, so only the bottom of the stack tells.
#[test]
fn a_soft_word_as_a_name_in_a_right_recursive_list() {
    grammar! {
        #![max_depth(1_000_000)]
        struct Deep;
        skip " ";
        token NAME = r"[a-z]+";
        #[soft] token "end";
        pub(self) all { "(" list "end", "[" list "]" }
        list { (), NAME list }
    }
    let text = format!("[ {}]", "end ".repeat(COUNT));
    assert!(Deep.parse_all(&text).is_ok());
    assert_eq!(feed(Deep.all_parser(), "[", " end"), Status::Incomplete);
}

#[test]
fn long_matches_that_a_guard_or_a_lookahead_refuses() {
    for piece in ["=", "-"] {
        assert!(List.parse_list(&piece.repeat(3 * COUNT)).is_ok());
    }
}
