mod gcc;

use crate::scopes::Kind::{self, *};
use crate::syntax::parse;

fn names(source: &str) -> Vec<(&str, Kind)> {
    parse(source).unwrap().iter().map(|declared| (declared.name, declared.kind)).collect()
}

#[test]
fn the_sample_declares_its_names() {
    let expected = [
        ("node", Type),
        ("list", Parameter),
        ("sum", Function),
        ("total", Variable),
        ("at", Variable),
        ("node", Variable),
        ("unused", Variable),
    ];
    assert_eq!(names(include_str!("../sample.c")), expected);
}

#[test]
fn what_is_applied_first_says_what_a_name_is() {
    assert_eq!(
        names("int *f(void), (*p)(void), (g)(void), *a[2], (*h(void))[2]; enum { E };"),
        [
            ("f", Function),
            ("p", Variable),
            ("g", Function),
            ("a", Variable),
            ("h", Function),
            ("E", Enumerator)
        ]
    );
}

/// gcc is asked about these two lists too.
const VALID: &[&str] = &[
    "typedef int T; void f(int T) { T = 1; } T x;",
    "typedef int T; void f(int (T), T x);",
    "typedef int T; void f(void) { for (int T;;) if (T) ; T x; }",
    "typedef int T; void f(void) { T: goto T; } struct T { T T; }; T x;",
    "typedef int T; void f(void) { T T = sizeof T; }",
    "int f(a, b) int a; char *b; { return a; }",
    "int a<:2:> = <% [1] = 0x1p-2f, %>;",
    "  # pragma x \\\n y\nint é, \\u00e8; /* * */ // z",
    "_Static_assert(_Generic(1, int: 1, default: 0), u8\"a\" \"b\");",
    "void f(int a[static const 1], int [*], ...); int *p = &(int){1};",
];

const INVALID: &[&str] = &[
    "",
    "T x;",
    "typedef int T; int x = T;",
    "typedef int T; void f(int T) { T x; }",
    "void f(void) { { typedef int T; } T x; }",
    "int x { }",
    "int (*f)(void) { }",
    "void f(void) { a: int x; }",
    "void f(int a) { a + a = 1; }",
    "int x = 08;",
    "int x = 0xe+1;",
    "char *s = \"\\q\";",
    "int a[1] = {};",
    "int x; # pragma y",
];

#[test]
fn the_tables_of_cases_are_judged_rightly() {
    for source in VALID {
        assert!(parse(source).is_ok(), "{source}: {:?}", parse(source));
    }
    for source in INVALID {
        assert!(parse(source).is_err(), "{source}");
    }
}

#[test]
fn every_error_is_found_and_scopes_outlive_them() {
    let source = "typedef int T\nint f(int T) {\nreturn T +;\n}\nT x = 1 2;\nT y;";
    let errors = parse(source).unwrap_err();
    let lines = errors.iter().map(|error| source[..error.span().end].lines().count());
    assert_eq!(lines.collect::<Vec<_>>(), [2, 3, 5], "{errors:?}");
}
