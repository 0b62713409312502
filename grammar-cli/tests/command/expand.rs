//! What `expand` prints is compiled by Cargo, in a package that has only the runtime.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{CALC, Outcome, assert_has, outcome_of, rules, run, scratch};

/// The repository's examples that need no other crate, each by its main file.
const EXAMPLES: [&str; 6] =
    ["calc.rs", "interpolation.rs", "repl.rs", "csx/main.rs", "json/main.rs", "lua/main.rs"];

const AWKWARD: &str = r##"#![deny(warnings, missing_docs, unused)]
//! A program.

#[cfg(all())]
use grammar::grammar;
use grammar::{self as parsers, Error, grammar as parser};

mod own {
    mod grammar {
        pub const TWO: u8 = 2;
    }
    pub const TWO: u8 = grammar::TWO;

    ::grammar::grammar!(pub struct Words; pub word: u8 { "a" => TWO });
}

mod listed {
    use {grammar::grammar, std::convert::identity};

    grammar!(pub struct Ones; pub one: u8 { "a" => identity(1) });
}

#[cfg(any())]
grammar! { struct Sum; pub sum { "left out" } }

// A comment that stays.
parser! {
    struct Sum;
    token NUM: u8 = r"[0-9]" => |text| text.parse()?;
    token UNUSED = "?";
    pub sum: u8 { NUM, a:sum "+" b:NUM => a + b, #[cfg(minus)] a:sum "-" b:NUM => a - b }
}

fn main() {
    grammar! {
        struct Lines;
        pub lines: &'static str { "a" => "one
two" }
    }
    let error: grammar::Error = Sum.parse_sum("1+").unwrap_err();
    let _: &Error = &error;
    assert!(matches!(error.kind(), parsers::ErrorKind::UnexpectedEnd { .. }));
    assert_eq!(Sum.parse_sum("1+4-2").unwrap(), 3);
    assert_eq!(listed::Ones.parse_one("a").unwrap(), 1);
    assert_eq!(own::Words.parse_word("a").unwrap(), 2);
    assert_eq!(Lines.parse_lines("a").unwrap(), "one\ntwo");
}
"##;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A package with these binaries, each a name and a path. All packages share one target folder.
fn package(name: &str, edition: &str, binaries: &[(String, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("expand").join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let runtime = repository().join("grammar-runtime");
    let mut manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = {edition:?}\n\
         [profile.dev]\ndebug = false\n[dependencies]\ngrammar-runtime.path = {runtime:?}\n"
    );
    for (name, path) in binaries {
        manifest += &format!("[[bin]]\nname = {name:?}\npath = {path:?}\n");
    }
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    folder
}

fn cargo(package: &Path, subcommand: &str) -> Outcome {
    let mut command = Command::new(env!("CARGO"));
    command.args([subcommand, "--quiet", "--offline"]).current_dir(package);
    outcome_of(command.env("CARGO_TARGET_DIR", package.with_file_name("target")))
}

/// Copies a folder, and expands each file that has a grammar.
fn expand_all(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            expand_all(&from, &to);
            continue;
        }
        let text = fs::read_to_string(&from).unwrap_or_default();
        if text.contains("grammar! {") && from.extension().is_some_and(|it| it == "rs") {
            fs::write(to, run(&["expand", from.to_str().unwrap()]).exits(0)).unwrap();
        } else if entry.file_name() == "main.rs" {
            // As the manual says, for the files that name `grammar::Error` and have no grammar.
            fs::write(to, text + "extern crate grammar_runtime as grammar;\n").unwrap();
        } else {
            fs::copy(from, to).unwrap();
        }
    }
}

#[test]
#[ignore = "builds six examples"]
fn the_examples_pass_their_own_tests_with_only_the_runtime() {
    let binary = |path: &'static str| (path.split(['.', '/']).next().unwrap().to_owned(), path);
    let folder = package("examples", "2024", &EXAMPLES.map(binary));
    expand_all(&repository().join("examples"), &folder);
    // The comparisons with luac need the test kit, and are ignored here anyway.
    fs::write(folder.join("lua/tests/luac.rs"), "").unwrap();
    let outcome = cargo(&folder, "test");
    assert_eq!(outcome.exits(0).matches("test result: ok").count(), EXAMPLES.len());
    assert!(!outcome.out.contains(" 0 passed"), "{outcome:?}");
}

#[test]
fn a_program_keeps_its_paths_and_refuses_another_runtime() {
    let outcome = run(&["expand", &scratch("main.rs", AWKWARD), "--cfg", "minus"]);
    outcome.fails(0, "now fixed: `minus` set");
    let expanded = &outcome.out;
    assert!(expanded.starts_with("// @generated"));
    assert_has(expanded, "// A comment that stays.");
    let folder = package("awkward", "2021", &[("awkward".to_owned(), "main.rs")]);
    fs::write(folder.join("main.rs"), expanded).unwrap();
    cargo(&folder, "run").exits(0);

    let call = format!("is_release({:?}, {}", env!("CARGO_PKG_VERSION"), grammar_format::REVISION);
    for other in [call.replace("(\"", "(\"1"), call.clone() + " ^ 1"] {
        fs::write(folder.join("main.rs"), expanded.replace(&call, &other)).unwrap();
        let outcome = cargo(&folder, "check");
        outcome.fails(101, "run `cargo grammar expand` again");
        assert_has(&outcome.err, "due to 1 previous error");
    }
}

#[test]
fn check_fails_on_a_stale_file() {
    let expanded = run(&["expand", CALC]).out;
    let check = |text: String| run(&["expand", CALC, "--check", &scratch("out.rs", text)]);
    assert_eq!(check(expanded.replace('\n', "\r\n")).exits(0), "");
    check(expanded.replacen("f64", "f32", 1)).fails(1, "stale");
    check(expanded + "// more\n").fails(1, "stale");
    run(&["expand", CALC, "--check", "no such file"]).fails(1, "does not exist");
}

#[test]
fn a_faulty_file_gives_errors_and_no_output() {
    let in_macro = "macro_rules! m { ($n:ident) => { grammar! { struct $n; pub s { \"a\" } } } }\n\
                    grammar! { struct G; pub s { \"a\" } }";
    for (file, message) in [
        (rules(r#"pub s { s s, "a" }"#), "rules.rs:4"),
        (rules(r#"pub s: u8 { "a" => { let = 1; } }"#), "not valid Rust"),
        (scratch("m.rs", in_macro), "cannot be expanded where it is"),
    ] {
        let outcome = run(&["expand", &file]);
        outcome.fails(1, message);
        assert_eq!(outcome.out, "");
    }
    run(&["expand", crate::DESK]).fails(2, "import");
}

#[test]
fn an_action_may_nest_only_so_deep() {
    let nested = |depth| {
        let action = format!("{}1{}", "({".repeat(depth), "})".repeat(depth));
        run(&["expand", &rules(&format!("pub s: u8 {{ \"a\" => {action} }}"))])
    };
    nested(127).exits(0);
    nested(100_000).fails(1, "brackets nest more than 256 deep");
}
