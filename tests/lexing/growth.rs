//! Time stays linear. Each input is so long that quadratic work on it would take hours.

use crate::layout::BLOCKS;
use grammar::{Status, TextParser, grammar};

const COUNT: usize = 100_000;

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
    #[soft] token "end";

    pub(self) list { (), item list }
    pub(self) block { "{" list "}" "end" }
    item { NAME, STRING, NEVER, BEFORE_DOT, "/", "*", "=", "-", "(" NAME AUTO NAME ")" }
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
    assert_eq!(feed(List.list_parser(), "a \"", "some text\n"), Status::Incomplete);
    assert_eq!(feed((BLOCKS.parser)(), "a:\n  b\n  /*", "some text\n"), Status::Incomplete);
}

#[test]
fn feeding_an_open_comment_that_is_also_valid_as_it_stands() {
    assert_eq!(feed(List.list_parser(), "a /*", " a\n"), Status::Complete);
}

#[test]
fn feeding_blank_lines() {
    assert_eq!(feed(List.list_parser(), "a", "        \n"), Status::Complete);
    assert_eq!(feed(List.list_parser(), "(a", "        \n"), Status::Incomplete);
    assert_eq!(feed((BLOCKS.parser)(), "a:\n  b", "        \n"), Status::Complete);
}

#[test]
fn feeding_one_long_skip_under_layout() {
    assert_eq!(feed((BLOCKS.parser)(), "a # ", "some text "), Status::Complete);
}

#[test]
fn feeding_a_right_recursive_list() {
    assert_eq!(feed(List.list_parser(), "", "a\n"), Status::Complete);
}

#[test]
fn a_soft_word_as_a_name_in_a_right_recursive_list() {
    let text = format!("{{ {} }} end", "end ".repeat(3 * COUNT));
    assert!(List.parse_block(&text).is_ok());
    assert!(List.recover_block(&text).errors.is_empty());
    assert_eq!(feed(List.block_parser(), "{", " end"), Status::Incomplete);
}

/// As above, but the word could follow the list in another place, so only the whole stack tells.
#[test]
fn a_soft_word_that_is_refused_far_down_the_stack() {
    grammar! {
        #![max_depth(1_000_000)]
        struct Deep;
        skip " ";
        token NAME = r"[a-z]+";
        #[soft] token "end";
        pub(self) all { "(" list "end", "[" list "]" }
        list { (), NAME list }
    }
    let text = format!("[ {}]", "end ".repeat(3 * COUNT));
    assert!(Deep.parse_all(&text).is_ok());
    assert!(Deep.recover_all(&text).errors.is_empty());
    assert_eq!(feed(Deep.all_parser(), "[", " end"), Status::Incomplete);
}

#[test]
fn long_matches_that_a_guard_or_a_lookahead_refuses() {
    for piece in ["=", "-"] {
        assert!(List.parse_list(&piece.repeat(3 * COUNT)).is_ok());
    }
}

#[test]
fn many_empty_tokens() {
    assert!(List.parse_list(&"(a\nb)".repeat(COUNT)).is_ok());
}
