//! Empty tokens, `@end` and `@rest`.

use crate::ways_in::{WaysIn, check};
use grammar::grammar;

grammar! {
    /// JavaScript's semicolons. Each statement is shown with its span.
    struct Script;

    skip r"\s+";
    token NAME = r"[a-z]+";
    token AUTO = () if |at| at.gap().contains('\n') || at.after().starts_with('}') || at.after().is_empty();

    pub(self) all: String { all:stmt* => all.join(" ") }
    stmt: String {
        text:expr (";" | AUTO) span:@span => format!("{text}@{span:?}"),
        "{" inner:all "}" => format!("{{{inner}}}"),
    }
    expr: String {
        name:NAME => name.into(),
        callee:expr "(" argument:expr ")" => format!("{callee}({argument})"),
    }
}

const SCRIPT: WaysIn = ways_in!(Script);

#[test]
fn one_is_made_only_where_the_real_token_cannot_be_taken() {
    check(
        |text| SCRIPT.read(text),
        &[
            ("a \n b ;c ", "a@0..1 b@4..7 c@7..8"),
            ("a\n(b)", "a(b)@0..5"),
            ("{ a } b", "{a@2..3} b@6..7"),
            ("a\n;", "a@0..3"),
        ],
    );
}

#[test]
fn it_is_in_no_message_but_what_may_follow_it_is() {
    check(
        |text| SCRIPT.read(text),
        &[
            ("a b", "2..3 expected `;` or `(`, found `b`"),
            ("a\n)", "2..3 expected `;`, NAME, `{` or end of input, found `)`"),
            ("{ a", "3..3 expected `}`, `;`, NAME or `{`, found end of input"),
        ],
    );
    assert_eq!(SCRIPT.expected("a\n"), ["(", ";", "NAME", "end of input", "{"]);
    assert_eq!(SCRIPT.expected("a("), ["NAME"]);
}

#[test]
fn repair_never_inserts_one_but_counts_on_those_that_are_made() {
    check(
        |text| SCRIPT.repaired(text),
        &[
            ("a b", "a@0..1 b@2..3 | 2..3 inserted `;`"),
            ("a(b\nc\nd", "a(b)@0..3 c@4..5 d@6..7 | 4..5 inserted `)`"),
            ("{ a", "{a@2..3} | 3..3 inserted `}`"),
        ],
    );
}

#[test]
fn several_are_tried_in_the_order_declared() {
    grammar! {
        struct Gaps;
        skip " ";
        token WIDE = () if |at| at.gap().len() > 1;
        token NARROW = ();
        pub(self) all: String { "a" gap:gap "b" => gap.into() }
        gap: &str { NARROW => "narrow", WIDE => "wide" }
    }
    let gaps: WaysIn = ways_in!(Gaps);
    assert_eq!([gaps.read("a b"), gaps.read("a  b")], ["narrow", "wide"]);
}

#[test]
fn no_grammar_can_loop_on_them() {
    grammar! {
        struct Loops;
        skip r"\s+";
        token ONE = ();
        token TWO = ();
        layout NEWLINE INDENT DEDENT;
        pub(self) all: String { items:item* "." NEWLINE => items.concat() }
        item: &str {
            ONE => "1",
            TWO => "2",
            @end => "e",
            _:@rest => "r",
            NEWLINE => "n",
            INDENT => "i",
            DEDENT => "d",
            "a" => "a",
        }
    }
    let loops: WaysIn = ways_in!(Loops);
    assert_eq!(loops.read("a\n a\n."), "aniand");
    assert_eq!(
        loops.read("a"),
        "1..1 expected end of line, an indented line, end of block, `.` or `a`, found end of input"
    );
    assert_eq!(loops.repaired("a"), "an | 1..1 inserted `.`");
    loops.check_random_texts(&["a", ".", "\n", " ", "$"], false);

    grammar! {
        struct Twice;
        token ONE = ();
        pub(self) all: String { ONE "a" ONE ("b" | ONE "c") => "fine".into() }
    }
    let twice: WaysIn = ways_in!(Twice);
    assert_eq!(twice.read("ab"), "fine");
    assert_eq!(twice.read("ac"), "1..2 expected `b`, found `c`");
}

grammar! {
    struct Header;

    skip " ";
    token NAME = r"[a-z]+";

    pub(self) all: String {
        names:("use" NAME ("\n" | @end))* rest:@rest => format!("{} [{rest}]", names.join(" ")),
    }
}

const HEADER: WaysIn = ways_in!(Header);

#[test]
fn end_holds_only_at_the_end_and_rest_takes_what_nothing_else_can() {
    check(
        |text| HEADER.read(text),
        &[
            ("", " []"),
            ("use a\nuse b ", "a b []"),
            ("use a\n  b $ use", "a [b $ use]"),
            ("use a\n$é", "a [$é]"),
            ("use a b", "6..7 expected `\\n` or end of input, found `b`"),
        ],
    );
    assert_eq!(HEADER.expected("use a"), ["\n", "end of input"]);
}

#[test]
fn under_layout_an_entry_can_end_by_them() {
    grammar! {
        struct Last;
        skip r"\s+";
        token NAME = r"[a-z]+";
        layout NEWLINE;
        pub(self) all: String {
            "=" name:NAME @end => name.into(),
            "#" NEWLINE rest:@rest => rest.into(),
        }
    }
    let last: WaysIn = ways_in!(Last);
    check(|text| last.read(text), &[("= a", "a"), ("= a\n\n", "a"), ("#\n (a\nb", "(a\nb")]);
    last.check_random_texts(&["=", "a", "#", "\n", " "], false);
}

#[test]
fn the_ways_in_agree() {
    let long = " ".repeat(70);
    SCRIPT.check_random_texts(&["a", "(", ")", ";", "{", "}", " ", "\n", "$", &long], true);
    HEADER.check_random_texts(&["use ", "use a", "a", " ", "\n", "$"], false);
}
