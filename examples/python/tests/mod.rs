mod cpython;
mod outline;

use crate::ast::*;
use crate::syntax::parse;

const VALID: &[&str] = &[
    include_str!("../sample.py"),
    "",
    "x",
    "if x:\r\n\ty\r\n\r\n  # comment\r\nz = \\\r\n  1",
    "match (x)\nmatch [x]: int\nmatch -x:\n case case: match = case",
    "match *a, b:\n case (1 |\n  2): pass\n case {None: _, -1-2j: [*_]}: pass\n case C(_=1,): pass",
    "with (a, b): pass\nwith (a, b) as c: pass\nwith (a), (b): pass\nwith (a, *b): pass",
    "with (yield): pass\nwith (a for a in b): pass\nwith (a := 1): pass\nwith (): pass",
    "() = [] = (a) = *b, = [c.d, (e[0], *f)] = g",
    "(a) += 1; (a.b): int = yield; del (), [a], (b, (c)),",
    "for x in *a, *b: x[*a], x[a:=1], x[::, ...]",
    "x = 1if 0_0else 0o7, 1.e1_0, .5J, 09.5, 18446744073709551616",
    "from ....a import *; from . import b",
    r#"'\x41\101\u0041\q\
' r'\'' """a"b""c""" '', b'\xFF\u0041\777'"#,
    r#"f'{x:=5}{x!=y}{(x:=5)}{ {1: 2}[1] }{x,}{x=!r:{y}}{{}}\N{EM DASH}\{x}' rf"\N{x}{f'{y}'}""#,
    "f'''{\nx\n}'\n''' f'{x for x in y}' f'{yield}' f''",
    "é = ℘",
];

/// Each with the start of its first message.
const INVALID: &[(&str, &str)] = &[
    ("f() = 1", "expected"),
    ("a, b += 1", "expected"),
    ("del *a", "expected"),
    ("a + not b", "expected"),
    ("x = 012", "expected"),
    ("f(x for x in y, 1)", "expected"),
    ("try: pass\nexcept A: pass\nexcept* B: pass", "expected"),
    ("f(a=1, b)", "a positional argument must come before"),
    ("f(**a, *b)", "this argument must come before `**`"),
    ("def f(a=1, b): pass", "this parameter needs a default"),
    ("def f(*, **k): pass", "a bare `*` needs"),
    ("lambda *a, /: 0", "`/` must come before"),
    ("lambda **a, b: 0", "the `**` parameter must come last"),
    ("match x:\n case a as _: pass", "`_` cannot be bound"),
    ("'a' b'b'", "bytes and text cannot be joined"),
    ("b'é'", "a bytes literal can only contain ASCII"),
    (r"'\x4'", "an escape in this string has too few"),
    ("f'{a['b']}'", "a field cannot use the quotes"),
    ("f'{a\n}'", "an f-string of several lines"),
    (r#"f'{"\n"}'"#, "a field of an f-string cannot contain a backslash"),
    ("f'{*a}'", "a starred field"),
];

#[test]
fn valid_programs_parse() {
    for source in VALID {
        assert!(parse(source).is_ok(), "{source}\n{:?}", parse(source));
    }
}

#[test]
fn invalid_programs_are_explained() {
    for (source, expected) in INVALID {
        let message = parse(source).expect_err(source)[0].to_string();
        assert!(message.starts_with(expected), "{source}\n{message}");
    }
}

#[test]
fn one_run_finds_every_error() {
    let source = "def f(a=1, b):\n    x = (1 +)\n  y = 2\nclass C\n    pass\n";
    let line = |offset| source[..offset].matches('\n').count() + 1;
    let lines: Vec<_> =
        parse(source).unwrap_err().iter().map(|error| line(error.span().start)).collect();
    assert_eq!(lines, [1, 2, 3, 4]);
}

#[test]
fn an_f_string_has_text_and_fields() {
    let source = r#"'a\t' f"{{{x + 1=!r:>{w}}\n" rf'\n'"#;
    let [Stmt { node: StmtKind::Expr(Expr { node: ExprKind::JoinedStr(pieces), .. }), .. }] =
        &parse(source).unwrap()[..]
    else {
        panic!("it is one f-string");
    };
    fn spell(source: &str, pieces: &[Piece]) -> String {
        let spell_one = |piece: &Piece| match piece {
            Piece::Text(text) => text.to_string(),
            Piece::Field(field) => {
                let Field { value, shows_source, conversion, format } = &**field;
                let format = spell(source, format.as_deref().unwrap_or_default());
                format!("<{}|{shows_source}|{conversion:?}|{format}>", &source[value.span.clone()])
            }
        };
        pieces.iter().map(spell_one).collect()
    }
    assert_eq!(spell(source, pieces), "a\t{<x + 1|true|Some('r')|><w|false|None|>>\n\\n");
}
