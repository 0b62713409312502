//! Lexer modes.

use crate::support::Failed;
use grammar::grammar;

#[test]
fn interpolated_strings_nest() {
    grammar! {
        struct Strings;
        skip " ";
        token ID = r"[a-z]+";
        #[push(text)] token OPEN = "\"";
        #[push(main)] token "{";
        #[pop] token "}";
        mode text {
            token CHARS = r#"[^"$]+"#;
            #[push(main)] token "${";
            #[pop] token CLOSE = "\"";
        }
        pub value: String {
            ID => |id| id.to_uppercase(),
            "{" value "}",
            OPEN piece* CLOSE => |pieces| pieces.concat(),
        }
        piece: String { CHARS => |text| text.to_owned(), "${" value "}" }
    }
    let input = r#" "a {b} ${ { "c ${d}" } } e" "#;
    assert_eq!(Strings.parse_value(input).unwrap(), "a {b} c D e");
    assert_eq!(Strings.parse_value(r#""a$b""#).placed(), "InvalidToken 2..3");
    assert_eq!(Strings.parse_value(r#""a"#).described(), "UnexpectedEnd 2..2 [\", ${, CHARS]");
    assert_eq!(Strings.parse_value("a").unwrap(), "A", "each parse starts in `main`");
}

#[test]
fn pop_with_no_mode_before_stays() {
    grammar! { struct Flat; #[pop] token ")"; pub count: usize { (")" | "x")* } }
    assert_eq!(Flat.parse_count("))x)x").unwrap(), 5);
}

#[test]
fn a_block_may_name_several_modes_and_ties_are_judged_within_one() {
    grammar! {
        struct Tags;
        mode main, tag { skip " "; token NUM = r"[0-9]+"; }
        token TEXT = r"[a-z]+";
        #[push(tag)] token "<";
        mode tag { token NAME = r"[a-z]+"; token "if"; }
        mode tag { #[pop] token ">"; }
        pub all: String { item* => |items| items.into_iter().collect() }
        item: char { TEXT => |_| 't', NAME => |_| 'n', NUM => |_| '0', "if" => 'k', "<" => '<', ">" => '>' }
    }
    assert_eq!(Tags.parse_all("if 1 <if a 2> a").unwrap(), "t0<kn0>t");
    assert_eq!(Tags.parse_all(">").placed(), "InvalidToken 0..1");
}

#[test]
fn skips_change_modes() {
    grammar! {
        struct Comments;
        mode main, comment { #[push(comment)] skip "/*"; }
        mode comment { #[pop] skip "*/"; skip r"(?s)."; }
        pub count: usize { "x"* }
    }
    assert_eq!(Comments.parse_count("x/* x /* x */ x */x").unwrap(), 2);
    let deep = "/*".repeat(5_000) + &"*/".repeat(5_000) + "x";
    assert_eq!(Comments.parse_count(&deep).unwrap(), 1);
}
