mod luac;

use crate::ast::*;
use crate::syntax::parse;

fn exp(source: &str) -> Exp<'_> {
    match parse(source).unwrap().pop().unwrap().node {
        StatKind::Return(mut values) => values.pop().unwrap(),
        other => panic!("{other:?}"),
    }
}

/// The expression with each operation in parentheses, put together from the tree's spans.
fn grouped(source: &str, exp: &Exp) -> String {
    match &exp.node {
        ExpKind::Unary(_, operand) => {
            format!("({}{})", &source[exp.span.start..operand.span.start], grouped(source, operand))
        }
        ExpKind::Binary(left, _, right) => {
            let operator = &source[left.span.end..right.span.start];
            format!("({}{operator}{})", grouped(source, left), grouped(source, right))
        }
        _ => source[exp.span.clone()].to_owned(),
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    for expected in [
        "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * (-(k ^ l))))))))))))",
        "((((((((((((-a) % b) - c) .. d) >> e) & f) ~ g) | h) == i) ~= j) and k) or l)",
        "((a - b) - ((c // d) / e))",
        "(a .. (b .. (c ^ (d ^ (-e)))))",
        "((not (#t.x[1])) >= (~f{}))",
    ] {
        let source = format!("return {}", expected.replace(['(', ')'], ""));
        assert_eq!(grouped(&source, &exp(&source)), expected);
    }
}

#[test]
fn statements_have_their_spans() {
    let source = "f() (g)()  a = b\n(c).d = 1 ;";
    assert!(parse(source).is_err(), "`b (c).d` is one expression");
    let source = " f() (g)() --c\n local const <close>, x ; do end return ";
    let block = parse(source).unwrap();
    let texts: Vec<_> = block.iter().map(|stat| &source[stat.span.clone()]).collect();
    assert_eq!(texts, ["f() (g)()", "local const <close>, x", ";", "do end", "return"]);
    assert_eq!(parse(include_str!("../sample.lua")).unwrap().len(), 4);
}

const NUMERALS: &[(&str, Number)] = &[
    ("345", Number::Integer(345)),
    ("0xBEBADA", Number::Integer(0xBEBADA)),
    ("0x1ffffffffffffffff", Number::Integer(-1)),
    ("9223372036854775808", Number::Float(9223372036854775808.0)),
    ("3.", Number::Float(3.0)),
    (".5e+1", Number::Float(5.0)),
    ("34E1", Number::Float(340.0)),
    ("0x0.1E", Number::Float(0.1171875)),
    ("0xA23p-4", Number::Float(162.1875)),
    ("0X1.921FB54442D18P+1", Number::Float(std::f64::consts::PI)),
    ("0x1.00000000000008000001", Number::Float(1.0 + f64::EPSILON)),
    ("0x1p-1074", Number::Float(5e-324)),
    ("0x0p99999999999999999999", Number::Float(0.0)),
];

const STRINGS: &[(&str, &[u8])] = &[
    (r#"'\a\b\f\n\r\t\v\\\"\'"'"#, b"\x07\x08\x0C\n\r\t\x0B\\\"'\""),
    (r#""\97\0651\xfF\0""#, b"aA1\xFF\0"),
    (r"'\u{7F}\u{80}\u{7FF}\u{800}\u{00001F600}'", "\u{7F}\u{80}\u{7FF}\u{800}😀".as_bytes()),
    (r"'\u{D800}\u{7FFFFFFF}'", b"\xED\xA0\x80\xFD\xBF\xBF\xBF\xBF\xBF"),
    ("'\\z \r\n\x0B a\\\r\nb\\\nc'", b"a\nb\nc"),
    ("[[\r\na\\n\n\rb\r\r]]", b"a\\n\nb\n\n"),
    ("[==[]]]=]]==]", b"]]]=]"),
];

#[test]
fn literals_have_their_values() {
    for (text, value) in NUMERALS {
        let source = format!("return {text}");
        assert!(matches!(&exp(&source).node, ExpKind::Number(found) if found == value), "{text}");
    }
    for (text, value) in STRINGS {
        let source = format!("return {text}");
        assert!(matches!(&exp(&source).node, ExpKind::String(found) if found == value), "{text}");
    }
}

#[rustfmt::skip]
const VALID: &[&str] = &[
    "", "#!lua", "\u{FEFF}#!lua\nx = #y", "\u{FEFF}x = 1", "--", "--[", "--[==", "--[=x[\nf()",
    "--[[\n]] f()", "---[[\nf()", "-- a\rf()", "x = 0xe+1", "x = 1 .. 2", "x = a.b.c:d'e'[[f]]{}",
    "x = {a, b = 1; [c] = 2,}", "function a.b:c(d, ...) end", "return;", "(f)().x, y[1] = 1",
    "for i = 1, 2, 3 do break end", "repeat until x", "if a then elseif b then else end",
    "close = const < close",
];

#[rustfmt::skip]
const INVALID: &[&str] = &[
    " #!lua", "\n#!lua", "--[[ ]=]", "x = [=[ ]]", "x = 1y = 2", "x = 1..2", "x = 1e", "x = 1e+5e",
    "x = 0x", "x = 0x.p1", "x = 0x1p", "x = 0x1p1.5", "x = 0x1pinf", "x = 1_0", "x = 'a\nb'",
    r"x = 'a\'", r"x = '\256'", r"x = '\xf'", r"x = '\q'", r"x = '\é'", r"x = '\u{}'",
    r"x = '\u{80000000}'", r"x = '\u{1'", "x", "f() = 1", "(a) = 1", "a:b = 1", "x = {,}",
    "return return", "return 1;;", "function f(..., a) end", "function f(a,) end", "é = 1",
    "local x <other> = 1", "local x <const>= 1", "goto = 1", "x = 'a':len()", "x = a != b",
];

#[test]
fn corner_cases_are_judged_rightly() {
    for source in VALID {
        assert!(parse(source).is_ok(), "{source:?} is rejected");
    }
    for source in INVALID {
        assert!(parse(source).is_err(), "{source:?} is accepted");
    }
}

#[test]
fn one_run_finds_every_error() {
    let source = "if a print(a) end\nb = 3x\nc = f(1, 2\nlocal d = 'e\\400'\ng = {1 2}\nh = 1 $";
    let errors = parse(source).unwrap_err();
    let faults: Vec<_> = errors.iter().map(|error| &source[error.span()]).collect();
    assert_eq!(faults, ["print", "3x", "local", r"\400", "2", "$"]);
}
