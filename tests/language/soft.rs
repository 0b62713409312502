//! `#[soft]` tokens, which match only where the parser can take them.

use crate::support::Failed;
use grammar::grammar;

#[test]
fn a_soft_keyword_is_a_name_elsewhere() {
    grammar! {
        struct Keywords;
        skip " ";
        #[soft] token "from" "import";
        token ID = r"[a-z]+";
        pub import: (&str, &str) { "import" ID "from" ID }
    }
    assert_eq!(Keywords.parse_import("import from from import").unwrap(), ("from", "import"));
    assert_eq!(
        Keywords.parse_import("import a import").described(),
        "UnexpectedToken 9..15 [from]"
    );
}

#[test]
fn a_soft_keyword_wins_where_a_name_fits_too() {
    grammar! {
        struct Statements;
        skip " ";
        #[soft] token "call";
        token ID = r"[a-z]+";
        pub stmt: &str { "call" ID, _:ID "=" ID }
    }
    assert_eq!(Statements.parse_stmt("x = call").unwrap(), "call");
    assert_eq!(Statements.parse_stmt("call = x").described(), "UnexpectedToken 5..6 [ID]");
}

#[test]
fn a_shift_operator_splits_to_close_generics() {
    grammar! {
        struct Generics;
        skip " ";
        #[soft] token ">>";
        token ID = r"[A-Za-z]+";
        left ">>";
        pub binding: (String, String) { "let" ty "=" expr }
        ty: String { ID => |id| id.into(), ID "<" ty ">" => |id, inner| format!("{id}[{inner}]") }
        expr: String { ID => |id| id.into(), expr ">>" expr => |a, b| format!("({a} shr {b})") }
    }
    let (ty, expr) = Generics.parse_binding("let Vec<Vec<Box<T>>>= a >> b>>c").unwrap();
    assert_eq!((&*ty, &*expr), ("Vec[Vec[Box[T]]]", "((a shr b) shr c)"));
}

#[test]
fn a_soft_pattern_takes_the_rest_of_a_line_and_shadows_nothing() {
    grammar! {
        struct Ini;
        skip r" +";
        #[soft] token TEXT = r"[^ \n][^\n]*";
        token KEY = r"[a-z]+";
        pub all: Vec<(&str, &str)> { sep_end<(KEY "=" TEXT), "\n"> }
    }
    let pairs = Ini.parse_all("a = b = c d\nkey=word\n").unwrap();
    assert_eq!(pairs, [("a", "b = c d"), ("key", "word")]);
    assert!(Ini.parse_all("$").is_err());
}

#[test]
fn softness_is_judged_exactly_and_before_any_reduction() {
    struct Count(u8);
    grammar! {
        impl Count;
        skip " ";
        #[soft] token "end";
        token ID = r"[a-z]+";
        pub s: Option<&str> { "(" word "end" => None, "[" word ID => |id| Some(id) }
        word { "w" => self.0 += 1 }
    }
    let mut count = Count(0);
    assert_eq!(count.parse_s("( w end").unwrap(), None);
    // The merged state after `w` reduces on `end` too.
    assert_eq!(count.parse_s("[ w end").unwrap(), Some("end"));
    assert_eq!(count.0, 2);
}

#[test]
fn a_soft_token_changes_mode_only_when_it_matches() {
    grammar! {
        struct Regex;
        skip " ";
        token ID = r"[a-z]+";
        #[soft] #[push(regex)] token OPEN = r"/";
        token DIVIDE = r"/";
        mode regex { token BODY = r"[^/]+"; #[pop] token CLOSE: () = r"/"; }
        pub quotient: Vec<&str> { sep1<(ID | _:OPEN BODY CLOSE), DIVIDE> }
    }
    assert_eq!(Regex.parse_quotient("a / /b c/ / d").unwrap(), ["a", "b c", "d"]);
}

#[test]
fn a_soft_token_falls_back_to_a_skip_or_another_soft_token() {
    grammar! {
        struct Lines;
        #[soft] token NL: () = r"\n";
        skip r"[ \n]";
        #[soft] token ">>>" ">>";
        pub all: Vec<u8> { (line NL)* }
        line: u8 { "a" "+" "a" => 0, "b" ">>>" => 3, "c" ">>" ">" => 2 }
    }
    assert_eq!(Lines.parse_all("\na +\n a\n\nb>>>\nc>>>\n").unwrap(), [0, 3, 2]);
}

#[test]
fn a_named_soft_token_leaves_its_literal_to_a_later_token() {
    grammar! {
        struct Braces;
        #[soft] token BLOCK = "{";
        token "{";
        pub statement: &str { BLOCK statement? "}" => "block", value => "value" }
        value { "1", "{" value "}", "(" value ")" }
    }
    assert_eq!(Braces.parse_statement("{1}").unwrap(), "block");
    assert_eq!(Braces.parse_statement("({1})").unwrap(), "value");
    assert_eq!(Braces.parse_statement("({})").unwrap_err().span(), 2..3);
}
