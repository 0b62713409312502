//! Token declarations, and how text is cut into tokens.

use crate::support::Failed;
use grammar::grammar;
use std::ops::Range;

#[test]
fn each_form_of_declaration_has_its_value() {
    grammar! {
        struct Forms;
        skip r" +";
        skip r"#[^\n]*";
        skip "\t";
        token ID = r"[a-z]+";
        token NUM: u32 = r"[0-9]+" => |text| text.parse()?;
        token AT: (usize, Range<usize>) = r"@+" => |text, span| (text.len(), span);
        token NL: () = r"\n+";
        token ARROW = "->";
        token "async" "await";
        token YES: bool = "yes" => true;
        token TAG: &str = r"<[a-z]*>" => |text| &text[1..text.len() - 1];
        token WORD: &'input str = r"[A-Z]+";
        pub line: (&'input str, u32, (usize, Range<usize>)) { "async" ID ARROW NUM "->" AT "await" NL }
        pub more: (bool, bool, &str, &str) { YES "yes" TAG WORD }
    }
    let input = String::from("async f\t-> 12 -> @@ await # note\n\n");
    let (id, number, at) = Forms.parse_line(&input).unwrap();
    assert_eq!((id, number, at), ("f", 12, (2, 17..19)));
    assert!(std::ptr::eq(id, &input[6..7]));
    assert_eq!(Forms.parse_more("yes yes <b> OK").unwrap(), (true, true, "b", "OK"));
}

#[test]
fn a_token_action_runs_once_when_the_token_is_shifted() {
    struct Log(Vec<String>);
    grammar! {
        impl Log;
        token A: () = r"a" => |_, span| self.0.push(format!("a{}", span.start));
        token B: u8 = r"b" => { self.0.push("b".into()); 0 };
        pub list { first _:B A }
        first { A => self.0.push("first".into()) }
    }
    let mut log = Log(Vec::new());
    log.parse_list("aba").unwrap();
    assert_eq!(log.0, ["a0", "first", "b", "a2"]);
    log.0.clear();
    assert_eq!(log.parse_list("abb").placed(), "UnexpectedToken 2..3");
    assert_eq!(log.0, ["a0", "first", "b"]);
}

#[test]
fn a_failing_token_action_spans_the_token() {
    grammar! { struct Bytes; skip " "; token BYTE: u8 = r"[0-9]+" => |text| text.parse()?; pub all: Vec<u8> { BYTE* } }
    assert_eq!(Bytes.parse_all("1 300 2").placed(), "Action 2..5");
}

#[test]
fn longest_match_then_literal_then_earlier() {
    grammar! {
        struct Ties;
        skip " ";
        token HEX = r"[a-f]+";
        token ID = r"[a-z]+";
        pub all: String { kind* => |kinds| kinds.into_iter().collect() }
        kind: char { HEX => |_| 'h', ID => |_| 'i', "face" => 'k' }
    }
    assert_eq!(Ties.parse_all("face faced faces fac").unwrap(), "khih");
}

#[test]
fn the_lexer_backs_up_to_the_last_complete_match() {
    grammar! {
        struct Arrows;
        pub all: Vec<&str> { arrow* }
        arrow: &str { text:("-" | "->" | "->>>" | ">") }
    }
    assert_eq!(Arrows.parse_all("->>").unwrap(), ["->", ">"]);
    assert_eq!(Arrows.parse_all("->>>>-").unwrap(), ["->>>", ">", "-"]);
}

#[test]
fn a_lazy_pattern_matches_what_the_regex_crate_would() {
    grammar! {
        struct Strings;
        skip r"//[^\n]*|(?s:/\*.*?\*/)|\s";
        token STRING = r#""(\\.|.)*?""#;
        pub all: Vec<&str> { STRING* }
    }
    assert_eq!(Strings.parse_all(r#""a\"b" /**/ "" // "c""#).unwrap(), [r#""a\"b""#, r#""""#]);

    grammar! { struct Comments; skip r"(?s)/\*.*?\*/"; pub count: usize { ("x" | "*" | "/")* } }
    assert_eq!(Comments.parse_count("/* a\n */x/***/x*/").unwrap(), 4);
    assert_eq!(Comments.parse_count("/*x").unwrap(), 3);
}

#[test]
fn named_patterns_may_come_in_any_order() {
    grammar! {
        struct Numbers;
        skip " ";
        token FLOAT = r"{DIGITS}\.{DIGITS}(?i:{EXPONENT})?";
        pattern EXPONENT = r"e[+-]?{DIGITS}";
        pattern DIGITS = r"[0-9](_?[0-9])*";
        pub all: Vec<&str> { FLOAT* }
    }
    assert_eq!(Numbers.parse_all("1_0.5 2.0E-1_0").unwrap(), ["1_0.5", "2.0E-1_0"]);
    assert_eq!(Numbers.parse_all("1.0_").placed(), "InvalidToken 3..4");
}

#[test]
fn a_modes_own_pattern_beats_a_literal_that_it_inherits() {
    grammar! {
        struct Fields;
        #[push(field)] token ".";
        mode field: main { #[pop] token FIELD = r"[a-z]+"; }
        pub path: Vec<&str> { "self" ("." FIELD)* }
    }
    assert_eq!(Fields.parse_path("self.self.a").unwrap(), ["self", "a"]);
}

#[test]
fn literals_are_plain_text_and_patterns_know_unicode() {
    grammar! {
        struct Text;
        skip r"\s";
        token WORD = r"\p{Greek}+";
        token QUOTED = r#""[^"]*""#;
        pub s: (&str, &str) { ".*" "\\" "\"\"\"" "\u{2192}" "\0" WORD QUOTED }
    }
    assert_eq!(Text.parse_s(".*\\\"\"\"→\0\u{a0}λόγος\"🦀\"").unwrap(), ("λόγος", "\"🦀\""));
    assert_eq!(Text.parse_s(".*🦀").placed(), "InvalidToken 2..6");
}

#[test]
fn a_leading_byte_order_mark_is_skipped_unless_a_token_matches_it() {
    grammar! { struct Plain; pub s: Range<usize> { "x"? @span => |_, span| span } }
    grammar! { struct Wanted; pub s: bool { "\u{feff}"? "x" } }
    assert_eq!(Plain.parse_s("\u{feff}x").unwrap(), 3..4);
    assert!(Plain.parse_s("\u{feff}").is_ok());
    assert_eq!(Plain.parse_s("x\u{feff}").placed(), "InvalidToken 1..4");
    assert_eq!(Plain.parse_s("\u{feff}\u{feff}x").placed(), "InvalidToken 3..6");
    assert!(Wanted.parse_s("\u{feff}x").unwrap());
}

#[test]
fn errors_call_a_token_by_its_name() {
    grammar! {
        struct Named;
        #[name = "a number"] token NUM = r"[0-9]+";
        #[name = "a line break"] token "\n";
        token ID = r"[a-z]+";
        token ARROW = "->";
        pub s { NUM, ID, ARROW, "\n", () }
        pub other { "?" }
    }
    let expected = "[->, ID, a line break, a number, end of input]";
    assert_eq!(Named.parse_s("?").described(), format!("UnexpectedToken 0..1 {expected}"));
}

#[test]
fn huge_tokens_and_endless_comments() {
    grammar! { struct Big; skip r"//[^\n]*\n"; token STRING = r#""([^"\\]|\\.)*""#; pub s: &str { STRING } }
    let string = format!("\"{}\"", "ab\\\"".repeat(1 << 18));
    assert_eq!(Big.parse_s(&string).unwrap().len(), string.len());
    assert_eq!(Big.parse_s(&("// c\n".repeat(200_000) + "\"\"")).unwrap(), "\"\"");
}

fn nested_comment(rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match rest.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

mod long {
    pub fn bracket<const FILL: char>(rest: &str) -> Option<usize> {
        let level = rest[1..].find('[')?;
        let close = format!("]{}]", FILL.to_string().repeat(level));
        Some(rest.find(&close)? + close.len())
    }
}

#[test]
fn scan_functions_measure_tokens_and_skips() {
    grammar! {
        struct Scanned;
        skip " ";
        #[scan(nested_comment)] skip "(*";
        #[scan(long::bracket::<'='>)] token LONG = r"\[=*\[";
        pub all: Vec<&str> { LONG* }
    }
    assert_eq!(Scanned.parse_all("[=[ ]] ]=] (* (* *) [[ *)[[]]").unwrap(), ["[=[ ]] ]=]", "[[]]"]);
    assert!(Scanned.parse_all("[[]] (* (* *)").placed().starts_with("InvalidToken 5.."));
    assert!(Scanned.parse_all(" [=[ ]]").placed().starts_with("InvalidToken 1.."));
}

#[test]
fn scan_functions_may_be_local_or_associated() {
    struct Owner;
    impl Owner {
        fn to_end(rest: &str) -> Option<usize> {
            Some(rest.len())
        }
    }
    fn two(_: &str) -> Option<usize> {
        Some(2)
    }
    grammar! {
        impl Owner;
        #[scan(two)] token PAIR = r"p";
        #[scan(Self::to_end)] token REST = r"#";
        #[scan(Owner::to_end)] token "!";
        pub s: (&str, &str) { PAIR (REST | bang) }
        bang: &str { text:"!" }
    }
    assert_eq!(Owner.parse_s("pq# all").unwrap(), ("pq", "# all"));
    assert_eq!(Owner.parse_s("pq! all").unwrap(), ("pq", "! all"));
}

#[test]
fn a_bad_length_from_a_scan_function_is_an_invalid_token() {
    fn as_told(rest: &str) -> Option<usize> {
        Some(match rest.as_bytes()[1] {
            b'!' => usize::MAX,
            digit => usize::from(digit - b'0'),
        })
    }
    grammar! {
        struct Bad;
        #[scan(as_told)] token T = r"t";
        #[scan(as_told)] skip r"s";
        pub all: Vec<&str> { T* }
    }
    assert_eq!(Bad.parse_all("t4és2").unwrap(), ["t4é"]);
    for input in ["t0", "t3é", "t9", "t!", "s0", "s3é", "s9", "s!"] {
        assert!(Bad.parse_all(input).placed().starts_with("InvalidToken 0.."), "{input}");
        assert!(!Bad.recover_all(input).errors.is_empty(), "{input}");
    }
}
