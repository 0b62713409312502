//! Guards on tokens, and `#[scan_at]`.

use crate::ways_in::{WaysIn, check};
use grammar::{At, grammar};
use std::cell::RefCell;

grammar! {
    /// Go's semicolons, and JavaScript's two meanings of `/`.
    struct Go;

    token EOL: () = r"\n" if |at| ends_operand(at.previous());
    skip r"[ \n]";
    token REGEX = r"/[^/\n]+/" if is_before_operand;
    token NAME = r"[a-z]+";

    left "+" "/";

    pub(self) all: String { lines:(expr EOL)* => lines.join("; ") }
    expr: String {
        name:NAME => name.into(),
        regex:REGEX => format!("regex({regex})"),
        name:NAME "(" argument:expr ")" => format!("{name}({argument})"),
        a:expr "+" b:expr => format!("{a}+{b}"),
        a:expr "/" b:expr => format!("{a}÷{b}"),
    }
}

fn ends_operand(token: &str) -> bool {
    token.ends_with(|last: char| last.is_alphanumeric() || last == ')') || token.len() > 2
}

fn is_before_operand(at: At) -> bool {
    !ends_operand(at.previous()) || at.before().ends_with('\n')
}

const GO: WaysIn = ways_in!(Go);

#[test]
fn the_next_best_match_wins_if_a_guard_says_no() {
    check(
        |text| GO.read(text),
        &[
            ("\n\na +\n\nb\nf(\nc)\n", "a+b; f(c)"),
            ("a /b/ c\n", "a÷b÷c"),
            ("a + /b/ / c\n", "a+regex(/b/)÷c"),
            ("f(a\n)\n", "3..4 expected `(`, `)`, `+` or `/`, found EOL"),
        ],
    );
}

#[test]
fn after_a_repair_the_text_is_lexed_as_the_repair_implies() {
    check(
        |text| GO.repaired(text),
        &[
            ("f(a\nb\n", "f(a); b | 3..4 inserted `)`"),
            ("a $\nb\n", "a; b | 2..3 deleted `$`"),
            ("a + )\nb\n", "a+b | 4..5 deleted `)`"),
        ],
    );
}

thread_local! {
    static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn note(at: At) -> bool {
    let parts = [at.before(), at.previous(), at.gap(), at.text(), at.after()];
    SEEN.with_borrow_mut(|seen| seen.push(parts.join("|")));
    true
}

#[test]
fn a_guard_sees_the_text_around_its_match() {
    grammar! {
        struct Watched;
        skip r"\s+";
        token NAME = r"[a-z]+";
        token MARK: () = "!" if note;
        layout NEWLINE;
        pub(self) all { ((NAME | "(" NAME ")")? MARK? NEWLINE)* }
    }
    let last_seen = |text: &str| {
        _ = Watched.recover_all(text);
        SEEN.take().pop().unwrap()
    };
    check(
        last_seen,
        &[
            (" ! ", " || |!| "),
            ("\u{FEFF} !", "\u{FEFF} || |!|"),
            ("ab  !\nc", "ab  |ab|  |!|\nc"),
            ("ab\n !", "ab\n |ab|\n |!|"),
            ("(ab !", "(ab |)| |!|"),
        ],
    );
}

#[test]
fn a_literal_in_a_rule_never_means_a_guarded_token() {
    grammar! {
        struct Calls;
        skip " ";
        token NAME = r"[a-z]+";
        token CALL = "(" if |at| at.gap().is_empty() && !at.previous().is_empty();
        pub(self) all: String { items:item* => items.join(" ") }
        item: &str { NAME, CALL => "call", "(" => "group" }
    }
    assert_eq!(ways_in!(Calls).read("(f( ("), "group f call group");
}

grammar! {
    struct Shell;

    skip " ";
    token NAME = r"[A-Za-z]+";
    #[scan_at(here_document)] token BODY = "\n" if |at| delimiter(at).is_some();
    /// All but its last digit.
    #[scan_at(all_but_one)] token HEAD = r"[0-9]{2,}";
    token DIGIT = r"[0-9]";

    pub(self) all: String { items:item* => items.join("|") }
    item: &str { NAME, text:BODY => text, HEAD, DIGIT, text:("<<" | "\n") => text }
}

fn delimiter(at: At<'_>) -> Option<&str> {
    let line = at.before().rsplit('\n').next()?;
    line.split_once("<<")?.1.split(' ').next().filter(|word| !word.is_empty())
}

fn here_document(at: At) -> Option<usize> {
    let last_line = format!("\n{}\n", delimiter(at)?);
    Some(at.text().len() + at.after().find(&last_line)? + last_line.len())
}

fn all_but_one(at: At) -> Option<usize> {
    Some(at.text().len() - 1)
}

const SHELL: WaysIn = ways_in!(Shell);

#[test]
fn a_scan_function_may_look_back_and_may_give_less_than_was_matched() {
    assert_eq!(SHELL.read("cat <<E x\na $\nE\nb\n"), "cat|<<|E|x|\na $\nE\n|b|\n");
    assert_eq!(SHELL.read("1234"), "123|4");
    assert_eq!(SHELL.status("cat <<E\na $\n"), "incomplete");
}

#[test]
fn status_judges_a_guard_on_the_text_so_far_and_finish_lexes_again() {
    grammar! {
        struct Far;
        skip " ";
        token ASKED = r"[a-z]+" if |at| at.after().ends_with('?');
        token NAME = r"[a-z]+";
        pub(self) all: String { _:ASKED "?" => "asked".into(), _:NAME => "told".into() }
    }
    let far: WaysIn = ways_in!(Far);
    assert_eq!([far.read("a  "), far.read("a  ?")], ["told", "asked"]);

    // Past 64 bytes, `status()` keeps its answer.
    for (spaces, is_complete) in [(63, true), (64, false)] {
        let mut parser = Far.all_parser();
        parser.feed(&format!("a{:spaces$}", ""));
        parser.status();
        parser.feed("?");
        assert_eq!(parser.status() == grammar::Status::Complete, is_complete);
        assert_eq!(Far.finish_all(&parser).unwrap(), "asked");
    }
}

#[test]
fn the_ways_in_agree() {
    let long = "a".repeat(70);
    GO.check_random_texts(&["a", "a\n", "f(", ")", "+", "/", " ", "\n", "$", &long], false);
    SHELL.check_random_texts(&["E", "<<E\n", "\n", " ", "12", "3", "\nE\n", "$", "<"], false);
}
