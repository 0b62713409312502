mod acorn;

use crate::ast::*;
use crate::syntax::{Goal, parse};

fn statements(source: &str) -> Vec<&str> {
    let script = parse(source, Goal::Script).unwrap();
    script.iter().map(|statement| &source[statement.span.clone()]).collect()
}

fn expression(source: &str) -> ExprKind<'_> {
    match *parse(source, Goal::Script).unwrap().remove(0).kind {
        StmtKind::Expr(expr) => *expr.kind,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_line_break_ends_a_statement_only_where_it_cannot_go_on() {
    assert_eq!(statements("a\n(b)\nc"), ["a\n(b)", "c"]);
    assert_eq!(statements("a\n++\nb"), ["a", "++\nb"]);
    assert_eq!(statements("return /*\n*/ a"), ["return", "a"]);
    assert_eq!(statements("a\n/b/g"), ["a\n/b/g"]);
    assert_eq!(statements("var a\n/b/g"), ["var a", "/b/g"]);
    assert_eq!(statements("async\nfunction f() {}"), ["async", "function f() {}"]);
    assert_eq!(statements("{}\n[a] = b"), ["{}", "[a] = b"]);
    assert_eq!(statements(include_str!("../sample.js")).len(), 3);
}

#[test]
fn what_follows_says_what_a_phrase_is() {
    assert!(matches!(expression("(a, {b})"), ExprKind::Parenthesized(_)));
    assert!(matches!(expression("(a, {b}) => c"), ExprKind::Arrow(_)));
    assert!(matches!(expression("async (a)"), ExprKind::Call(..)));
    assert!(matches!(expression("async (a) => b"), ExprKind::Arrow(_)));
    assert!(matches!(expression("[a, b.c]"), ExprKind::Array(_)));
    assert!(matches!(expression("[a, b.c] = d"), ExprKind::Assign(..)));
    assert!(matches!(expression("await (a)"), ExprKind::Call(..)));
    assert!(matches!(expression("yield * a"), ExprKind::Binary(..)));
}

#[test]
fn only_a_module_imports_and_only_a_script_has_html_comments() {
    let import = "import a, * as as from 'b'; export default class {}";
    assert!(parse(import, Goal::Module).is_ok() && parse(import, Goal::Script).is_err());
    let comment = "a <!-- ?\n--> ?";
    assert!(parse(comment, Goal::Script).is_ok() && parse(comment, Goal::Module).is_err());
    assert_eq!(Goal::of("a.module.js".as_ref()), Goal::Module);
    assert_eq!(Goal::of("module.js".as_ref()), Goal::Script);
}

/// Acorn is asked about these two lists too.
const VALID: &[&str] = &[
    "if (a) /b/.test(c); else (d) / e / f",
    "`a${ {b: `c${d}`}.b }$ $${e}$`",
    "function* f() { yield /a/; yield\nb; yield* c }",
    "async function f() { await a * b; return async x => await x }",
    "let\nlet_, of; for (let of of of) ; for (let in of) ; let = 1",
    "({ get, set: 1, get get() {}, async, async async() {}, *class() {} })",
    "class A { static static() {} static() {}; get set() {} }",
    "({ a = 1, b: [c.d, , ...e] } = f)",
    "for (var a = (b in c), d;;) do ; while (a) e",
    "new new a().b`c`(); a.if.function; 1..e; 010.e",
    "a ? (b) : c => d",
    "x = a => {}\n/b/",
];

const INVALID: &[&str] = &[
    "a b",
    "if (a) else b",
    "for (a\nb\n) ;",
    "throw\na",
    "(a)\n=> b",
    "async\n(a) => b",
    "(a.b) => c",
    "({ a = 1 })",
    "[a + b] = c",
    "{ a: 1, b: 2 }",
    "function () {}",
    "x = () => {} + 1",
    "function f() { yield a }",
    "function* f() { () => yield a }",
    "function f() { await a }",
    "-a ** b",
    "for (a in b;;) ;",
    "var [a];",
    "if (a) class B {}",
    "while (a) function f() {}",
    "3in a",
    "1.e",
    "'\\u{110000}'",
    "`${a`",
];

#[test]
fn the_tables_of_cases_are_judged_rightly() {
    for source in VALID {
        assert!(parse(source, Goal::Script).is_ok(), "{source}: {:?}", parse(source, Goal::Script));
    }
    for source in INVALID {
        assert!(parse(source, Goal::Script).is_err(), "{source}");
    }
}

#[test]
fn every_error_is_found() {
    let source = "let a = 1 + * 2\nf(`${a}`)\nconst g = (x, y) => x y\nif (a) { g(1;  }";
    let errors = parse(source, Goal::Script).unwrap_err();
    let lines = errors.iter().map(|error| source[..error.span().end].lines().count());
    assert_eq!(lines.collect::<Vec<_>>(), [1, 3, 4], "{errors:?}");
}
