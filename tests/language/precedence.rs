//! Precedence lines, `#[prec]` and `#[shift]`.

use crate::support::Failed;
use grammar::grammar;

grammar! {
    struct Operators;
    skip " ";
    token ATOM: String = r"[a-z0-9]" => |text| text.into();
    token CARET = "^";
    token CUSTOM = r"`[a-z]+`";

    right "?" ":";
    nonassoc "<";
    left "+" "-";
    left CUSTOM;
    precedence NEG;
    right CARET;
    precedence "!";

    pub e: String {
        ATOM,
        a:e op:("<" | "+" | "-" | "^") b:e => format!("({a}{op}{b})"),
        a:e op:CUSTOM b:e => format!("({a}{op}{b})"),
        a:e "?" b:e ":" c:e => format!("({a}?{b}:{c})"),
        #[prec(NEG)] "-" a:e => format!("(-{a})"),
        #[prec("<")] "~" a:e => format!("(~{a})"),
        a:e "!" => format!("({a}!)"),
    }
}

#[test]
fn later_lines_bind_tighter() {
    let tree = |input| Operators.parse_e(input).unwrap();
    assert_eq!(tree("a-b+c<d"), "(((a-b)+c)<d)");
    assert_eq!(tree("a^b^c"), "(a^(b^c))");
    assert_eq!(tree("-a^b!+c"), "((-(a^(b!)))+c)");
    assert_eq!(tree("a?b:c?d:e<f"), "(a?b:(c?d:(e<f)))");
    assert_eq!(tree("a+b`f`c`g`d"), "(a+((b`f`c)`g`d))");
    assert_eq!(tree("~a+b?c:d"), "((~(a+b))?c:d)");
}

#[test]
fn nonassoc_survives_table_compression() {
    let error = Operators.parse_e("1 < 2 < 3").described();
    assert_eq!(error, "UnexpectedToken 6..7 [!, +, -, ?, CUSTOM, ^, end of input]");
}

#[test]
fn the_dangling_else_three_ways() {
    grammar! {
        struct Nearest;
        pub shifted: String {
            "x" => "x".into(),
            #[shift("e")] "i" shifted => |a| format!("i({a})"),
            "i" shifted "e" shifted => |a, b| format!("i({a},{b})"),
        }
        pub optional: String {
            "x" => "x".into(),
            #[shift("e")] "i" a:optional b:("e" optional)? => match b {
                Some(b) => format!("i({a},{b})"),
                None => format!("i({a})"),
            },
        }
        precedence "t";
        precedence "l";
        pub ranked: String {
            "x" => "x".into(),
            "i" _:"a"? _:"b"? _:"c"? "t" a:ranked b:("l" ranked)? => match b {
                Some(b) => format!("i({a},{b})"),
                None => format!("i({a})"),
            },
        }
    }
    assert_eq!(Nearest.parse_shifted("iixex").unwrap(), "i(i(x,x))");
    assert_eq!(Nearest.parse_optional("iixex").unwrap(), "i(i(x,x))");
    assert_eq!(Nearest.parse_ranked("ibtiactxlx").unwrap(), "i(i(x,x))");
}

#[test]
fn attributes_cover_the_repetitions_in_their_alternative() {
    grammar! {
        struct Greedy;
        pub runs: Vec<usize> { run* }
        run: usize { #[shift("a")] "a"+, "," => 0 }

        left "+";
        left ARM;
        left "|";
        pub e: String {
            "x" => "x".into(),
            e "+" e => |a, b| format!("({a}+{b})"),
            #[prec(ARM)] "m" ("|" e)+ => |arms| format!("m[{}]", arms.join(" ")),
        }
    }
    assert_eq!(Greedy.parse_runs("aaa,aa").unwrap(), [3, 0, 2]);
    assert_eq!(Greedy.parse_e("m|m|x|x+x").unwrap(), "(m[m[x x]]+x)");
}

#[test]
fn application_by_juxtaposition() {
    grammar! {
        struct Lambda;
        token ID: String = r"[a-z]" => |text| text.into();
        precedence ".";
        precedence ID "(" "\\";
        precedence APPLY;
        pub term: String {
            ID,
            "(" term ")",
            "\\" ID "." term => |x, body| format!("[{x}.{body}]"),
            #[prec(APPLY)] term term => |f, x| format!("({f}{x})"),
        }
    }
    assert_eq!(Lambda.parse_term(r"\x.fx(gy)z").unwrap(), "[x.(((fx)(gy))z)]");
}
