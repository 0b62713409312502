//! What a grammar with no annotation on its rules says, and how it repairs.

use grammar::{ErrorKind, grammar};

grammar! {
    /// Writes the program back.
    struct Plain;

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    #[missing("?")] token ID = r"[a-z_]+";
    token NUM = r"[0-9]+";
    #[missing("\"\"")] token STR = r#""([^"\\\n]|\\["\\nt])*""#;

    left "==" "<";
    left "+" "-";
    left "*" "/";
    precedence "(" "[" ".";

    pub(self) program: String { all:statement* => all.join(" ") }

    statement: String {
        "let" name:ID "=" value:expression ";" => format!("let {name} = {value};"),
        name:ID "=" value:expression ";" => format!("{name} = {value};"),
        value:expression ";" => format!("{value};"),
        "return" value:expression ";" => format!("return {value};"),
        "if" test:expression ":" body:statement => format!("if {test}: {body}"),
        "while" test:expression "{" body:program "}" => format!("while {test} {{{body}}}"),
        "do" body:program "end" => format!("do {body} end"),
        "def" name:ID "(" sep<(_:ID (":" _:ID)?), ","> ")" ";" => format!("def {name};"),
    }

    expression: String {
        text:(ID | NUM | STR) => text.to_owned(),
        text:("true" | "false") => text.to_owned(),
        "[" all:sep_end<expression, ","> "]" => format!("[{}]", all.join(", ")),
        f:expression "(" all:sep<expression, ","> ")" => format!("{f}({})", all.join(", ")),
        a:expression "[" i:expression "]" => format!("{a}[{i}]"),
        a:expression "." field:ID => format!("{a}.{field}"),
        a:expression "==" b:expression => format!("{a} == {b}"),
        a:expression "<" b:expression => format!("{a} < {b}"),
        a:expression "+" b:expression => format!("{a} + {b}"),
        a:expression "-" b:expression => format!("{a} - {b}"),
        a:expression "*" b:expression => format!("{a} * {b}"),
        a:expression "/" b:expression => format!("{a} / {b}"),
    }
}

/// The message of the one error in `source`, and the program as repaired. `parse_` must agree.
#[track_caller]
fn one_error(source: &str) -> (String, String) {
    let (first, recovered) =
        (Plain.parse_program(source).unwrap_err(), Plain.recover_program(source));
    let [error] = &recovered.errors[..] else { panic!("{:#?}", recovered.errors) };
    assert!(error.to_string().starts_with(&format!("{first} (")), "{error}\n{first}");
    assert_eq!(
        (error.span(), error.notes(), error.hint()),
        (first.span(), first.notes(), first.hint())
    );
    (first.to_string(), recovered.value.unwrap())
}

fn rendered(source: &str) -> String {
    Plain.parse_program(source).unwrap_err().render(source).to_string()
}

/// The line of the note, and its message.
fn note(source: &str) -> Option<(usize, String)> {
    let error = Plain.parse_program(source).unwrap_err();
    let note = error.notes().first()?;
    Some((grammar::Lines::new(source).line_column(note.span().start).0, note.message().into()))
}

#[test]
fn a_rule_is_named_in_place_of_a_long_list() {
    assert_eq!(one_error("let a = ;").0, "expected an expression, found `;`");
    assert_eq!(one_error("do a; ) end").0, "expected a statement or `end`, found `)`");
    assert_eq!(Plain.parse_program("let a = ;").unwrap_err().expected().len(), 6);
}

#[test]
fn the_next_item_of_a_list_is_not_left_out_as_an_operator_is() {
    grammar! {
        struct Known;
        skip " ";
        pub(self) block { "{" statement* "}" }
        statement { "a", "b", "c", "d", "e", #[error("no")] "f" }
    }
    grammar! {
        struct Marked;
        skip " ";
        pub(self) block { "{" statement* "}" }
        statement { marks ("a" | "b" | "c" | "d" | "e") }
        marks { "@"* }
    }
    for error in [Known.parse_block("{ a {").unwrap_err(), Marked.parse_block("{ a {").unwrap_err()]
    {
        assert_eq!(error.to_string(), "expected a statement or `}`, found `{`");
    }
}

#[test]
fn operators_are_left_out_and_marks_are_not() {
    assert_eq!(one_error("if a == b f(x);").0, "expected `:`, found `f`");
    assert_eq!(one_error("f(a b);").0, "expected `,` or `)`, found `b`");
    let message = one_error("def f(x y);").0;
    assert!(message.contains("`:`") && message.contains("`,`"), "{message}");
}

#[test]
fn shows_what_is_still_open() {
    assert_eq!(
        rendered(&format!("t = [\n{}def f();", "  1,\n".repeat(30))),
        "\
error: expected an expression or `]`, found `def`
  --> 32:1
   |
 1 | t = [
   |     - this `[` is still open
...
32 | def f();
   | ^^^"
    );
    assert_eq!(note("a;\ndo\n  b;\n"), Some((2, "this `do` is still open".into())));
    assert_eq!(note("f(g(a),\n  b;"), Some((1, "this `(` is still open".into())));
    assert_eq!(note("do\n  a b;\nend"), None);
    assert_eq!(note("f(a b);"), None);
}

#[test]
fn indentation_shows_which_closer_is_missing() {
    let source = "do\n  do a; end\n  do\n    b;\n  c;\nend\n";
    assert_eq!(note(source), Some((3, "by the indentation, this `do` has no `end`".into())));
    let source = "while a {\n  while f(a,\n      b) {\n    c;\n  }\n";
    assert_eq!(note(source), Some((1, "this `{` is still open".into())));
}

#[test]
fn the_end_of_the_input_is_shown_after_the_last_token() {
    let source = "a = b;\nc = d\n";
    assert_eq!(
        rendered(source),
        "error: expected `;`, found end of input\n --> 2:6\n  |\n2 | c = d\n  |      ^"
    );
    let error = Plain.parse_program(source).unwrap_err();
    assert_eq!((error.span(), error.line_column(source)), (13..13, (3, 1)));
}

#[test]
fn a_string_or_comment_that_is_never_closed_is_one_error() {
    let (message, program) = one_error("a = \"hello, big world;\nb = \"x\";");
    assert_eq!(message, "this `\"` is never closed");
    assert!(program.ends_with("\"x\";"), "{program}");
    for source in ["a = 1; /* one, two\nthree; four", "a = 1 /* one, two\nthree; four"] {
        assert_eq!(one_error(source).0, "this `/*` is never closed");
    }
}

#[test]
fn a_bad_escape_is_blamed_and_not_its_quote() {
    let source = r#"a = "long text \q, \" more"; b;"#;
    let (message, program) = one_error(source);
    assert_eq!(message, r#"expected `"`, `\`, `n` or `t` after `"long text \`, found `q`"#);
    assert_eq!(program, "a = ?; b;");
    let error = Plain.parse_program(source).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidToken { .. }));
    assert_eq!(&source[error.span()], r#""long text \q"#);
}

#[test]
fn says_which_token_took_the_text() {
    grammar! {
        struct Keys;
        skip " ";
        token KEY = r"[a-z0-9]+";
        token INT = r"-?[0-9]+";
        pub(self) pair { KEY "=" INT }
    }
    let error = Keys.parse_pair("a = 1").unwrap_err();
    assert_eq!(error.to_string(), "expected INT, found `1`, which was read as KEY");
}

#[test]
fn a_line_of_invalid_characters_is_one_error() {
    assert_eq!(one_error(&format!("a;\n{}\nb;", "漢".repeat(100))).1, "a; b;");
    assert_eq!(Plain.recover_program("漢漢\n漢漢").errors.len(), 2);
}

#[test]
fn repairs_as_a_person_would() {
    assert_eq!(one_error("b = this.name\nlist.add(b);").1, "b = this.name; list.add(b);");
    assert_eq!(one_error("f(a));").1, "f(a);");
    assert_eq!(one_error("f(a[i));").1, "f(a[i]);");
    let errors = Plain.recover_program("f(a[i));").errors;
    assert!(errors[0].to_string().ends_with("(replaced `)` with `]`)"), "{errors:?}");
    assert_eq!(Plain.recover_program("f(a b);\ng(c;\nd;").errors.len(), 2);
}

#[test]
fn a_misspelt_keyword_is_named_and_read_as_one() {
    for (source, keyword, program) in [
        ("whille x { }", "while", "while x {}"),
        ("a; retrun x;", "return", "a; return x;"),
        ("do a; edn b;", "end", "do a; end b;"),
        ("lte a = 1;", "let", "let a = 1;"),
    ] {
        assert_eq!(one_error(source).1, program);
        let error = Plain.parse_program(source).unwrap_err();
        assert_eq!(error.hint(), Some(&*format!("did you mean `{keyword}`?")));
    }
    assert!(rendered("whille x { }").ends_with("\n  = hint: did you mean `while`?"));
    assert_eq!(Plain.parse_program("f(lets x);").unwrap_err().hint(), None);
}

#[test]
fn only_what_could_open_a_comment_where_it_stands_is_blamed() {
    grammar! {
        struct Quoted;
        skip " ";
        skip r"(?s)/\*.*?\*/";
        token ID = r"[a-z]+";
        #[push(text)] token OPEN = "'";
        mode text {
            token TEXT = r"[^']+";
            #[pop] token CLOSE = "'";
        }
        pub(self) line { OPEN TEXT CLOSE ";", ID "/" ID }
    }
    let message = |source| Quoted.parse_line(source).unwrap_err().to_string();
    assert_eq!(message("'/* a' b"), "expected `;`, found `b`");
    assert_eq!(message("a /* b"), "this `/*` is never closed");
}

#[test]
fn an_opener_that_its_line_closes_is_not_blamed() {
    assert_eq!(note("x = f(g(a) ; b);"), None);
    assert_eq!(note("x = f(g(a) ; b;"), Some((1, "this `(` is still open".into())));
}

#[test]
fn of_two_near_keywords_the_one_that_gets_further_is_named() {
    grammar! {
        struct Near;
        skip " ";
        token ID = r"[a-z]+";
        pub(self) statement { ID, "del" ID "(" ")", "def" ID "(" ")" ":" }
    }
    let hint = |source| Near.parse_statement(source).unwrap_err().hint().map(str::to_owned);
    assert_eq!(hint("de f():").unwrap(), "did you mean `def`?");
    assert_eq!(hint("de f()").unwrap(), "did you mean `del`?");
}

#[test]
fn a_keyword_is_named_though_the_word_has_made_a_reduction() {
    grammar! {
        struct Tests;
        skip " ";
        token ID = r"[a-z]+";
        pub(self) test: bool { _:ID is:operator _:ID => is }
        operator: bool { "is" => true, "is" "not" => false }
    }
    assert_eq!(Tests.parse_test("a is nto b").unwrap_err().hint(), Some("did you mean `not`?"));
}

#[test]
fn two_wrong_tokens_in_a_row_are_two_replacements() {
    grammar! {
        struct Fixed;
        pub(self) word { "a" "b" "c" "d" }
    }
    let errors = Fixed.recover_word("addd").errors;
    let message = errors[0].to_string();
    assert!(message.ends_with("(replaced `d` with `b`, replaced `d` with `c`)"), "{message}");
}

#[test]
fn repair_inserts_no_opener_that_is_never_closed() {
    // After `[` or `(` there would be three good tokens, and then a second error.
    let (message, _) = one_error("a b, c; d;");
    assert!(message.ends_with("found `b`"), "{message}");
    assert_eq!(one_error("a b, c, d); e;").1, "a(b, c, d); e;");
}

#[cfg(feature = "miette")]
#[test]
fn miette_has_the_note_and_the_hint() {
    use miette::Diagnostic;
    let error = Plain.parse_program("retrun x;").unwrap_err();
    assert_eq!(error.help().unwrap().to_string(), "did you mean `return`?");
    assert_eq!(error.labels().unwrap().map(|label| label.offset()).collect::<Vec<_>>(), [7, 0]);
}
