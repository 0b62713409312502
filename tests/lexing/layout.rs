//! `layout` and `brackets`.

use crate::ways_in::{WaysIn, check};
use grammar::{ErrorKind, grammar};
use grammar_testkit::{Rng, cases};

grammar! {
    struct Blocks;

    skip r"\s+";
    skip r"#[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    #[joins] skip r"\\\r?\n";
    token NAME = r"[a-z]+";
    token STRING = r#""[^"]*""#;
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")", "[" "]";

    pub(crate) all: String { all:stmt* => all.join(" ") }
    stmt: String {
        expr NEWLINE,
        head:expr ":" NEWLINE INDENT body:stmt+ DEDENT => format!("{head}{{{}}}", body.join(" ")),
        "@" ":" NEWLINE INDENT _:stmt+ DEDENT span:@span => format!("{span:?}"),
    }
    pub(self) expr: String { terms:sep1<term, "+"> => terms.join("+") }
    term: String {
        name:NAME => name.into(),
        _:STRING => "string".into(),
        name:NAME "(" inner:expr ")" => format!("{name}({inner})"),
        "[" inner:expr "]" => format!("[{inner}]"),
    }
}

pub const BLOCKS: WaysIn = ways_in!(Blocks);

#[test]
fn lines_and_levels_become_tokens() {
    check(
        |text| BLOCKS.read(text),
        &[
            ("", ""),
            ("a\nb", "a b"),
            ("a\r\nb\rc\n", "a b c"),
            ("a:\n  b:\n    c\n  d\ne", "a{b{c} d} e"),
            ("a:\n b:\n  c\nd", "a{b{c}} d"),
            ("a:\r b:\r\n  c", "a{b{c}}"),
            ("\n  \na: # x\n\n# y\n  b\n      # z\n  c\n ", "a{b c}"),
            ("a:\n\tb:\n\t c\n\td", "a{b{c} d}"),
            ("a:\n  b\n  \x0Cc", "a{b} c"),
            ("\u{FEFF}a\nb", "a b"),
            ("a /*\n*/ b", "a b"),
            ("@:\n  a # x\n\nb", "0..6 b"),
        ],
    );
}

#[test]
fn some_line_breaks_do_not_count() {
    check(
        |text| BLOCKS.read(text),
        &[
            ("a:\n  f(\n[b\n] +\n      c)\n  d", "a{f([b]+c) d}"),
            ("a:\n  b + \\\nc \\\r\n   + d\n  e", "a{b+c+d e}"),
            ("a:\n  \"\n\" + b\n  c", "a{string+b c}"),
        ],
    );
}

#[test]
fn the_last_newline_is_left_out_where_the_entry_can_end() {
    for text in ["a + b", "a + b\n", "a + b # c\n\n  "] {
        assert_eq!(Blocks.parse_expr(text).unwrap(), "a+b");
    }
    assert_eq!(Blocks.parse_expr("a\n+ b").unwrap_err().span(), 1..1);

    // The `/` may yet start a comment, and leave that line break the last.
    let mut parser = Blocks.expr_parser();
    parser.feed("a\n/");
    assert_eq!(parser.status(), grammar::Status::Incomplete);
    parser.feed("**/");
    assert_eq!(parser.status(), grammar::Status::Complete);
}

#[test]
fn errors_say_what_is_wrong_with_a_line() {
    let tabs = "this indentation mixes tabs and spaces, so it depends on the width of a tab";
    check(
        |text| BLOCKS.read(text),
        &[
            (" a", "1..1 expected NAME, STRING, `@`, `[` or end of input, found an indented line"),
            ("a:\nb", "3..4 expected an indented line, found `b`"),
            ("a:\n", "3..3 expected an indented line, found end of input"),
            ("a +\nb", "3..3 expected NAME, STRING or `[`, found end of line"),
            ("a:\n    b\n  c", "9..11 this indentation matches no outer level"),
            ("a:\n\tb\n        c", &format!("6..14 {tabs}")),
            ("a:\n  b:\n\tc", &format!("8..9 {tabs}")),
        ],
    );
    for text in ["a:\n    b\n  c", "a:\n\tb\n        c"] {
        let error = Blocks.parse_all(text).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Indentation { .. }));
    }
}

#[test]
fn a_growing_text_is_wrong_only_once_nothing_can_mend_it() {
    check(
        |text| BLOCKS.status(text).into(),
        &[
            ("a:", "incomplete"),
            ("a:\n", "incomplete"),
            ("a:\n  b", "complete"),
            ("a:\n    b\n  ", "complete"),
            ("a:\n    b\n  /", "incomplete"),
            ("a:\n    b\n  c", "wrong"),
            ("a\n  b", "wrong"),
            ("a\n)", "wrong"),
            ("f(a +\n", "incomplete"),
            ("a + \\", "incomplete"),
            ("a +\n", "wrong"),
        ],
    );
    assert_eq!(BLOCKS.expected("a:"), ["NEWLINE"]);
    assert_eq!(BLOCKS.expected("a:\n"), ["INDENT"]);
    assert_eq!(BLOCKS.expected("f(a\n"), ["(", ")", "+"]);
}

#[test]
fn after_a_repair_the_lines_are_as_the_repair_implies() {
    check(
        |text| BLOCKS.repaired(text),
        &[
            ("a:\n  f(b\n  c\nd\n", "a{f(b) c} d | 11..12 inserted `)`"),
            ("a:\n  f([b\nc\nd\n", "a{f([b])} c d | 10..11 inserted `]`, inserted `)`"),
            ("a:\n  b (\n  c:\n    d\ne\n", "a{b(c){d}} e | 12..13 inserted `)`"),
            ("a)\nb\nc\n", "a b c | 1..2 deleted `)`"),
            ("a\n  b\n  c\nd\n", "a b c d | 4..4 deleted an indented line"),
            ("a:\nb\nc\n", "a{b} c | 3..4 inserted an indented line"),
            (
                "a:\n    b\n   c\n    d\ne",
                "a{b c d} e | 9..12 this indentation matches no outer level",
            ),
            ("a:\n    b\n c\nd", "a{b} c d | 9..10 this indentation matches no outer level"),
        ],
    );
}

/// The lines of a block at `depth`, each with its indentation.
fn random_block(rng: &mut Rng, depth: usize, lines: &mut Vec<(String, &'static str)>) {
    for _ in 0..=rng.below(3) {
        let is_head = depth < 3 && rng.percent(45);
        lines.push(("    ".repeat(depth), if is_head { "f(a):" } else { "a + b" }));
        if is_head {
            random_block(rng, depth + 1, lines);
        }
    }
}

#[test]
fn one_wrong_indentation_is_one_error() {
    let mut wrong = 0;
    for seed in cases(1500) {
        let (rng, mut lines) = (&mut Rng::new(seed), Vec::new());
        random_block(rng, 0, &mut lines);
        let line = rng.below(lines.len());
        let width = lines[line].0.len();
        lines[line].0 = match rng.below(8) {
            0 => "\t".repeat(width.div_ceil(8)),
            _ => " ".repeat((width + rng.below(9)).saturating_sub(4)),
        };
        let text: String = lines.iter().flat_map(|(margin, line)| [margin, *line, "\n"]).collect();
        let recovered = Blocks.recover_all(&text);
        assert!(recovered.errors.len() <= 1 && recovered.value.is_some(), "{text}{recovered:?}");
        wrong += recovered.errors.len();
    }
    assert!(wrong > 500, "the generator misses its cases");
}

#[test]
fn two_wrong_indentations_in_one_block_are_two() {
    for text in [
        "a:\n  b\n    c\n  d\n    e\n",
        "a:\n    b:\n        c\n      d\n    e\n    f\n  g\n",
        "a:\n  b:\n  c\n  d\n  e:\n  f\n",
    ] {
        assert_eq!(Blocks.recover_all(text).errors.len(), 2, "{text}");
    }
}

#[test]
fn newline_alone_ignores_indentation() {
    grammar! {
        struct Lines;
        skip r"\s+";
        token NAME = r"[a-z]+";
        layout END_OF_LINE;
        pub(self) all: String { lines:line* => lines.join(" ") }
        line: String { key:NAME "=" value:NAME END_OF_LINE => format!("{key}={value}") }
    }
    let lines: WaysIn = ways_in!(Lines);
    assert_eq!(lines.read("   a = b\n\n\tc = d\n e = f"), "a=b c=d e=f");
    assert_eq!(lines.read("a = b c = d"), "6..7 expected end of line, found `c`");
    lines.check_random_texts(&["a", "a = b", "=", " ", "\n", "\r"], false);
}

#[test]
fn the_ways_in_agree() {
    let lines = "a + abcdefghijklmnopqrstuvwxyz\n".repeat(10);
    let fragments = [
        "a", "a", ":\n ", ":\n\t", "\n", "\n ", "\n  ", "\r", "+", "(", ")", "[", "]", "#", "/",
        "*", "/*", "*/", "\\", "\"", &lines,
    ];
    BLOCKS.check_random_texts(&fragments, false);
}
