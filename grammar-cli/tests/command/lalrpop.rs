//! LALRPOP's grammars. The modules here are imported with `--drop-in`. Each result that is expected
//! of them is also what the parser that LALRPOP 0.23.2 generates gives.

#[rustfmt::skip]
#[path = "../grammars/blocks.rs"]
mod blocks;
#[rustfmt::skip]
#[path = "../grammars/fields.rs"]
mod fields;
#[rustfmt::skip]
#[path = "../grammars/sums.rs"]
mod sums;

use lalrpop_util::ParseError;

use crate::import::{assert_checks_clean, outside};
use crate::{assert_has, facts, run, scratch};

fn statements(input: &str) -> Result<Vec<String>, ParseError<usize, String, &'static str>> {
    let result = sums::StatementsParser::new().parse(100, &mut Vec::new(), input);
    result.map_err(|error| error.map_token(|token| token.1.to_owned()))
}

#[test]
fn actions_macros_and_precedence_mean_what_they_do_in_lalrpop() {
    let input = "LET a = [2 ^ 3 ^ 2 - 10 - 2] / (12) / [1]; # Five.\n let b = none; let c = 7;";
    assert_eq!(statements(input).unwrap(), ["a = 5", "b = 0", "c = 0"]);
    assert_eq!(statements("show ([1], [2])").unwrap(), ["[2, 1]\n  in two lines"]);
}

#[test]
fn positions_in_text_are_those_of_lalrpop() {
    let input = "bits 0 , 0  ; bits  ; flags + a  ; flags #\n ; flags  ";
    let found = ["[6, 10] 10", "[] 20", "flags 22..31", "flags 35..44", "flags 46..51"];
    assert_eq!(statements(input).unwrap(), found);

    let mut log = Vec::new();
    sums::StatementsParser::new().parse(1, &mut log, "show  ~  (1); show  (1)").unwrap();
    assert_eq!(log, ["Some(\"~\") at 6..7", "None at 20..20"]);
}

#[test]
fn errors_in_text_are_those_of_lalrpop() {
    let error = |input| statements(input).unwrap_err();
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    assert_eq!(error("let a = 10 / 1"), ParseError::User { error: "division by zero" });
    assert_eq!(error("let a = 12345678901"), ParseError::User { error: "too big" });
    assert_eq!(error("let a = $"), ParseError::InvalidToken { location: 8 });
    assert_eq!(
        error("let  "),
        ParseError::UnrecognizedEof { location: 3, expected: names(&["NAME"]) }
    );
    let expected = names(&[r##"r#"[1-9][0-9]*"#"##, r#""[""#]);
    let token = (6, "none".to_owned(), 10);
    assert_eq!(error("show (none)"), ParseError::UnrecognizedToken { token, expected });
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place(usize);

#[derive(Clone, Debug, PartialEq)]
pub enum Word<'a> {
    Name { text: &'a str },
    Pair(u8, u8),
    Sign(char),
}

/// Each character is a token.
fn fields(input: &str) -> Result<Vec<String>, ParseError<Place, Word<'_>, char>> {
    let tokens = input.char_indices().filter(|&(_, c)| c != ' ').map(|(at, c)| {
        let word = match c {
            'a'..='z' => Word::Name { text: &input[at..=at] },
            '2' => Word::Pair(1, 1),
            '?' => return Err(c),
            _ => Word::Sign(c),
        };
        Ok((Place(at), word, Place(at + 1)))
    });
    fields::FieldsParser::new().parse(tokens)
}

#[test]
fn positions_from_another_lexer_are_those_of_lalrpop() {
    assert_eq!(
        fields("a ! : 2 ; b : ; @ a @ b ; @ a ;").unwrap(),
        [
            "[0, 1, 2, 3, 6, 7] Some(Sign('!')) Some((1, 1))",
            "[10, 11, 11, 11, 13, 14] None None",
            "Place(23)",
            "Place(30)",
        ]
    );
}

#[test]
fn only_an_error_that_the_grammar_provides_for_is_recovered_from() {
    assert_eq!(fields("a 2 2 ; @ a ;").unwrap(), ["broken", "Place(12)"]);
    assert_eq!(fields("a : ; ?").unwrap_err(), ParseError::User { error: '?' });
    let expected = vec![r#""pair""#.to_owned(), r#"";""#.to_owned()];
    assert_eq!(
        fields("a :").unwrap_err(),
        ParseError::UnrecognizedEof { location: Place(3), expected: expected.clone() }
    );
    let token = (Place(4), Word::Sign(':'), Place(5));
    assert_eq!(fields("a : :").unwrap_err(), ParseError::UnrecognizedToken { token, expected });
}

#[test]
fn a_token_with_no_width_has_a_position() {
    let parse = |tokens: &[(usize, char, usize)]| blocks::BlockParser::new().parse(tokens.to_vec());
    assert_eq!(parse(&[(1, '{', 1), (3, 'x', 4), (6, '}', 6)]).unwrap(), "1[3]6");
    assert_eq!(parse(&[(1, '{', 1), (2, '}', 2)]).unwrap(), "1[]2");

    let expected = vec![r#""}""#.to_owned(), r#""x""#.to_owned()];
    let early_end = ParseError::UnrecognizedEof { location: 4, expected: expected.clone() };
    assert_eq!(parse(&[(1, '{', 1), (3, 'x', 4)]), Err(early_end));
    let unknown = ParseError::UnrecognizedToken { token: (3, '?', 4), expected };
    assert_eq!(parse(&[(1, '{', 1), (3, '?', 4)]), Err(unknown));
    let failed = blocks::BlockParser::new().parse([Ok((1, '{', 1)), Ok((2, '}', 2)), Err(())]);
    assert_eq!(failed, Err(ParseError::User { error: () }));
}

#[test]
fn the_modules_are_those_compiled_into_this_test() {
    for (name, module) in [
        ("blocks", include_str!("../grammars/blocks.rs")),
        ("sums", include_str!("../grammars/sums.rs")),
        ("fields", include_str!("../grammars/fields.rs")),
    ] {
        let file = format!("tests/grammars/{name}.lalrpop");
        assert_eq!(run(&["import", "--drop-in", &file]).exits(0), module);
        let plain = assert_checks_clean(run(&["import", &file]).exits(0));
        assert_eq!(facts(&plain, &[])["states"], facts(&file, &[])["states"]);
    }
}

fn import(text: &str) -> crate::Outcome {
    run(&["import", &scratch("input.lalrpop", text)])
}

#[test]
fn a_plain_module_takes_positions_from_spans_and_says_where_they_may_differ() {
    let outcome = run(&["import", "tests/grammars/sums.lalrpop"]);
    outcome.fails(0, "`--drop-in` gives LALRPOP's own positions. The same holds on lines");
    assert_has(&outcome.err, "sums.lalrpop:25:15");
    assert_has(
        &outcome.out,
        r#""flags" flags span:@span => { let (l, r) = (span.start, span.end);"#,
    );
    assert!(!outcome.out.contains("StatementsParser"));
}

#[test]
fn a_macro_is_copied_if_no_one_rule_can_stand_for_its_string() {
    let outcome = import(
        r#"grammar;
        pub S: () = { "1" Both<"a">, "2" Both<"b"> };
        Both<K>: () = { X<K> Y<K, "y"> K };
        X<K>: () = { "x", "a" if K == "a" };
        Y<K, T>: () = { T, "b" if K !~ "a" };"#,
    );
    for rule in [r#"both_a { x_a y_a<"y"> "a" }"#, r#"x_b { "x" }"#, r#"y_b<T> { T, "b" }"#] {
        assert_has(outcome.exits(0), rule);
    }
}

#[test]
fn a_grammar_that_is_not_lalr_says_so() {
    let rules = r#"pub S: () = { "a" A "x", "a" B "y", "b" A "y", "b" B "x" }; A = "c"; B = "c";"#;
    assert_has(import(&format!("grammar; {rules}")).exits(0), "#![algorithm(ielr)]");
}

#[test]
fn the_end_of_input_error_has_the_name_that_the_crates_version_gives_it() {
    for (manifest, variant) in [
        ("[dependencies]\nlalrpop-util = { version = \"0.19.9\" }", "UnrecognizedEOF"),
        ("[dependencies.lalrpop-util]\nversion = \"^0.17\"", "UnrecognizedEOF"),
        ("[dependencies]\nlalrpop-util = \"0.20\"\nlog = \"0.4\"", "UnrecognizedEof"),
    ] {
        let file = scratch("input.lalrpop", "grammar; pub S = \"s\";");
        std::fs::write(file.replace("input.lalrpop", "Cargo.toml"), manifest).unwrap();
        assert_has(run(&["import", "--drop-in", &file]).exits(0), variant);
    }
}

#[test]
fn errors_point_into_the_lalrpop_file() {
    for (rules, message, place) in [
        ("pub S = T;", "no rule or terminal `T`", "2:9"),
        ("pub S = \"a\"\nT = S;", "found `=`", "3:3"),
        ("pub S: u8 = \"a\" => f(1;", "this action never ends", "2:17"),
        ("/* open", "this `/*` never ends", "2:1"),
        ("use a::{b;", "this `use` never ends", "2:1"),
        ("pub S = \"a\" => 1;", "cannot be inferred", "2:1"),
        ("pub S = M<S, S>; M<X> = X;", "takes 1 argument, not 2", "2:9"),
        ("pub S: () = M<S>; M<X>: () = \"a\" if X == \"a\";", "must be a string", "2:15"),
        ("match { \"a\" } pub S = \"b\";", "in no `extern` or `match` block", "2:23"),
        ("pub S: () = { \"a\",\n S S };", "conflict", "3:"),
    ] {
        let outcome = import(&format!("grammar;\n{rules}"));
        outcome.fails(1, message);
        assert_has(&outcome.err, &format!("input.lalrpop:{place}"));
    }
    import(&format!("grammar; pub S = {};", "@L ".repeat(201))).fails(1, "more than 200 symbols");
    let levels = (0..2_001).map(|level| format!("#[precedence(level=\"{level}\")] \"a\","));
    import(&format!("grammar; pub S = {{ {} }};", levels.collect::<String>()))
        .fails(1, "more than 2000 rules");
    let nested = "(".repeat(100_000) + &")".repeat(100_000);
    import(&format!("grammar;\npub S: () = \"a\" => {nested};")).fails(1, "more than 256 deep");
    import("grammar; #[wrong] pub S = \"a\";").fails(0, "this attribute is left out");
    run(&["import", "--drop-in", crate::DESK]).fails(2, "is not a LALRPOP grammar");
}

#[test]
#[ignore = "needs GRAMMAR_IMPORT_DIR"]
fn real_grammars_import_with_all_their_comments() {
    let names = "polar cynic-schema cynic-executable cynic-coordinates lalrpop solidity cedar \
                 cedar-schema python nickel starlark";
    for name in names.split(' ') {
        let file = outside(&format!("{name}.lalrpop"));
        let outcome = run(&["import", "--drop-in", &file]);
        assert_checks_clean(outcome.exits(0));
        let text = std::fs::read_to_string(&file).unwrap();
        for comment in text.lines().filter_map(|line| line.split_once("// ")).map(|it| it.1.trim())
        {
            assert!(outcome.out.contains(comment) || comment.contains("<>"), "{name}: {comment}");
        }
    }
}
