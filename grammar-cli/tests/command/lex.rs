//! Lex's lexers, and agreement with flex on random ones.

#[rustfmt::skip]
#[path = "../grammars/notes.rs"]
mod notes;

use std::path::Path;
use std::process::{Command, Stdio};

use grammar_testkit::{Rng, cases};

use crate::import::{assert_checks_clean, outside};
use crate::{Outcome, assert_has, run, scratch};

const NOTES: [&str; 4] = ["import", "tests/grammars/notes.y", "--lexer", "tests/grammars/notes.l"];

#[test]
fn the_module_is_the_one_compiled_into_this_test() {
    let outcome = run(&NOTES);
    assert_eq!(outcome.exits(0), include_str!("../grammars/notes.rs"));
    assert_has(
        &outcome.err,
        "earlier rules take all that it matches --> tests/grammars/notes.l:25:1",
    );
    assert_has(&outcome.err, "the lexer never gives this token --> tests/grammars/notes.y:2:");
}

/// Each token's name and text.
fn tokens(input: &str) -> Result<String, grammar::Error> {
    let mut steps = Vec::new();
    let mut parser = notes::Parser.notes_parser().trace(|step| steps.push(step.to_string()));
    parser.feed(input);
    notes::Parser.finish_notes(&parser)?;
    drop(parser);
    let shifts = steps.iter().filter_map(|step| step.strip_prefix("shift ")?.rsplit_once(" at "));
    let each = shifts.map(|(name, span)| {
        let (start, end) = span.split_once("..").unwrap();
        let text = &input[start.parse().unwrap()..end.parse().unwrap()];
        if name.starts_with(char::is_uppercase) {
            format!("{name}:{text}")
        } else {
            text.to_owned()
        }
    });
    Ok(each.collect::<Vec<_>>().join(" "))
}

#[test]
fn the_tokens_are_those_of_flex() {
    // From flex 2.6.4.
    for (input, found) in [
        ("a-b: c: iF else\nif: ", "LABEL:a-b WORD:c IF:iF LAST_WORD:else \n LABEL:if"),
        ("12..3 4. 5", "RANGE_START:12 .. NUMBER:3 REAL:4. NUMBER:5"),
        ("AB ! CD EF -> + (", "WORD:CD -> + ("),
        ("/* a /* * */ b */ \"x\\\"/**/y\" z", "\" TEXT:x TEXT:\\\" TEXT:y \" WORD:z"),
    ] {
        assert_eq!(tokens(input).unwrap(), found);
    }
    // The grammar has no `'*'`.
    assert_eq!(tokens("a * b").unwrap_err().span(), 2..3);
}

fn import(rules: &str) -> Outcome {
    let grammar = scratch("input.y", "%token A B\n%%\ns: A | B;");
    run(&["import", &grammar, "--lexer", &scratch("input.l", rules)])
}

#[test]
fn what_only_c_can_do_is_named_with_its_line() {
    for (rule, message) in [
        ("x { yymore(); }", "`yymore()` changes what is read"),
        ("x { REJECT; }", "`REJECT` tries another rule"),
        ("x if (deep) BEGIN(INITIAL);", "`BEGIN` depends on C"),
        ("x return known(yytext) ? A : B;", "C decides what this rule gives"),
        ("x if (wanted) return A;", "C decides what this rule gives"),
        ("x return look_up(yytext);", "returns no token of the grammar"),
        ("x TOKEN(A);", "`TOKEN` is not defined here"),
        ("x+/y+ return A;", "the trailing context is left out"),
        ("<<EOF>> return A;", "a rule for the end of the input is left out"),
        ("\"#\" while (input() != '\\n');", "is taken to skip to the end of the line"),
    ] {
        let outcome = import(&format!("%%\na return A;\nb return B;\n{rule}\n"));
        outcome.fails(0, message);
        assert_has(&outcome.err, "input.l:4:1");
        assert_checks_clean(&outcome.out);
    }
}

#[test]
fn options_and_bytes_that_are_not_ascii_are_carried_over() {
    for (text, piece) in [
        (
            "%option caseless nodefault\n%%\na+ return A;\nb return B;",
            r#"token A = r"(?i)a+"; token B = "b"; pub"#,
        ),
        (
            "%%\n[a-z\\200-\\377]+ return A;\n\\xc3\\x97! return B;",
            r#"r"[^\x00-`{-\x7F]+"; token B = "×!";"#,
        ),
        ("%%\n[\\xc2-\\xdf][\\x80-\\xbf] return A;\nb return B;", "type Input = [u8];"),
        ("%%\n[a-z]{-}[b-y] return A;\n(b+?c?){1,2} return B;", r#"token A = r"[az]";"#),
        ("D a+\nE b\n%%\n(?x: {D} c ) return A;\nb return B;", r#"token A = r"a+c";"#),
    ] {
        let outcome = import(text);
        assert_has(outcome.exits(0), piece);
        assert_checks_clean(&outcome.out);
    }
}

#[test]
fn macros_are_followed_only_so_far() {
    let define = |name, inner: &str| format!("#define {name} {}\n", inner.repeat(300));
    let macros =
        [define("P", "Q "), define("Q", "R "), define("R", "S "), define("S", "")].concat();
    let outcome = import(&format!("%{{\n{macros}%}}\n%%\na P P P; return A;\nb return B;"));
    outcome.fails(0, "written out, it has over 10000 words");
    assert_has(&outcome.out, r#"token A = "a";"#);
}

#[test]
fn each_character_of_a_rule_counts_towards_the_limit() {
    let grammar = scratch("input.y", "%%\ns: 'a' 'b' 'c';");
    let lexer = scratch("input.l", format!("%%\n{}", ". return yytext[0];\n".repeat(1_000)));
    run(&["import", &grammar, "--lexer", &lexer]).fails(1, "more than 3000 rules");
}

#[test]
fn errors_point_into_the_lex_file() {
    for (text, message, place) in [
        ("D [0-9]\n%%\n{E}+ ;", "`E` has no definition", "3:1"),
        ("D a{D}\n%%\n{D} ;", "defined by itself", "1:3"),
        ("%%\n<S>a ;", "no start condition `S`", "2:1"),
        ("%%\na(b ;", "never closed", "2:2"),
        ("%%\n[z-a] ;", "runs backwards", "2:4"),
        ("%%\n(a{99}){99} ;", "over 2000 parts", "2:12"),
        ("%%\na { if (x) {\n}", "no closing `}`", "2:3"),
        ("%%\n(a?b?){60} ;", "can match nothing, and has over 100 parts", "2:11"),
        ("%{\n%%\n", "no closing `%}`", "1:1"),
    ] {
        let outcome = import(text);
        outcome.fails(1, message);
        assert_has(&outcome.err, &format!("input.l:{place}"));
    }
    run(&["import", &scratch("scan.l", "%%\na ;")]).fails(1, "give this as `--lexer`");
}

#[test]
#[ignore = "needs GRAMMAR_IMPORT_DIR"]
fn real_grammars_parse_text() {
    for (name, input) in [
        ("hp48cc", "/* Sums. */ if (a >= 1.5e3) a += g(\"x\"); // Done.\n"),
        ("dealer", "# Two hands.\ncondition hcp(north) > 12 && spades(south) >= 4 /* Fit. */\n"),
        ("cuetools", "REM A disc.\nFILE a.wav WAVE\n TRACK 01 AUDIO\n INDEX 01 00:00:00\n"),
        (
            "mccs",
            "package: a\nversion: 1\ndepends: b >= 2 | c\nkeep: none\nrequest: x\ninstall: a\n",
        ),
        ("mscgen", "msc { a, b; /* Two. */ a -> b [label=\"go\"]; }"),
    ] {
        let [grammar, lexer] = ["y", "l"].map(|extension| outside(&format!("{name}.{extension}")));
        let module = assert_checks_clean(run(&["import", &grammar, "--lexer", &lexer]).exits(0));
        run(&["trace", &module, input]).exits(0);
    }
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let mut inner = || random_regex(rng, depth.saturating_sub(1));
    let forms = match depth {
        0 => {
            return (rng.pick(&["a", "b", "c", "\\n", "[ab]", "[^a]", ".", "\"ab\"", "{D}"]))
                .into();
        }
        _ => {
            let (left, right) = (inner(), inner());
            [
                format!("{left}{right}"),
                format!("({left}|{right})"),
                format!("({left})*"),
                format!("({left})+"),
                format!("({left}){{0,2}}"),
                left,
            ]
        }
    };
    rng.pick(&forms.each_ref().map(String::as_str)).to_owned()
}

fn random_lexer(rng: &mut Rng) -> String {
    let mut text = "%option noyywrap\n%s S\n%x X\nD b|cc\n%%\n".to_owned();
    for _ in 0..8 {
        let condition = rng.pick(&["", "", "", "<S>", "<X>", "<INITIAL,X>", "<*>"]);
        let anchor = rng.pick(&["", "", "", "", "^"]);
        let depth = rng.pick(&[0, 1, 2]);
        let regex = random_regex(rng, depth);
        let change = rng.pick(&["", "", "", "BEGIN S;", "BEGIN X;", "BEGIN 0;"]);
        let result = rng.pick(&[";", "return T1;", "return T2;", "return T3;", "return T4;"]);
        let context = rng.pick(&["", "", "", "", "", "", "$", "/d", "/[de]e"]);
        text += &format!("{condition}{anchor}{regex}{context} {change} {result}\n");
    }
    text
}

/// Prints each token of its argument as the command's tree does.
const FLEX_MAIN: &str = r#"
enum { T1 = 1, T2, T3, T4 };
#define ECHO
#include "lex.yy.c"
int main(int count, char **arguments) {
    yy_scan_string(arguments[1]);
    for (int token; (token = yylex());) {
        printf("T%d \"", token);
        for (char *c = yytext; *c; c++) *c == '\n' ? printf("\\n") : putchar(*c);
        puts("\"");
    }
}
"#;

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_lexers_give_the_tokens_of_flex() {
    let grammar = scratch("all.y", "%token T1 T2 T3 T4\n%%\ns: | s T1 | s T2 | s T3 | s T4;");
    let mut compared = 0;
    for seed in cases(40) {
        let mut rng = Rng::new(seed);
        let lexer = scratch(&format!("seed-{seed}.l"), random_lexer(&mut rng));
        let outcome = run(&["import", &grammar, "--lexer", &lexer]);
        let module = assert_checks_clean(outcome.exits(0));
        // The command runs no scan function, and a token cannot be empty.
        if outcome.out.contains("scan_at") || outcome.err.contains("no longer") {
            continue;
        }
        let folder = Path::new(&lexer).parent().unwrap();
        std::fs::write(folder.join("main.c"), FLEX_MAIN).unwrap();
        let output = |program: &Path, arguments: &[&str]| {
            let mut command = Command::new(program);
            let output = command.args(arguments).current_dir(folder).stderr(Stdio::null()).output();
            assert!(output.as_ref().unwrap().status.success(), "{program:?} on {lexer}");
            String::from_utf8(output.unwrap().stdout).unwrap()
        };
        output(Path::new("flex"), &[&lexer]);
        output(Path::new("cc"), &["main.c"]);
        let input: String = (0..60).map(|_| rng.pick(&["a", "b", "c", "\n", "d", "de"])).collect();
        let trace = run(&["trace", &module, &input]);
        let leaves = trace.exits(0).lines().filter_map(|line| line.split_once("─ T"));
        let found: String = leaves.map(|(_, leaf)| format!("T{leaf}\n")).collect();
        assert_eq!(found, output(&folder.join("a.out"), &[&input]), "{lexer} on {input:?}");
        compared += 1;
    }
    assert!(compared >= 5, "only {compared} lexers were compared");
}
