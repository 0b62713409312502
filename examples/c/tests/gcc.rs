//! Comparisons with gcc, and with the tests of Jourdan and Pottier's C11parser.

use super::{INVALID, VALID};
use crate::syntax::parse;
use grammar_testkit::{Rng, cases};
use std::process::{Command, Stdio};
use std::{env, fs, io::Write, ops::Range, path::PathBuf};

/// Parts of those of gcc's messages that are about syntax. It goes on after many a phrase that the
/// standard's grammar lacks, and then has words of its own for it.
const SYNTAX: &[&str] = &[
    "error: expected",
    "unknown type name",
    "stray",
    "missing terminating",
    "defaults to 'int'",
    "data definition has no type",
    "without a previous 'if'",
    "a label can only be part of a statement",
    "label at end of compound statement",
    "extra ';'",
    "extra semicolon",
    "no semicolon at end",
    "has no members",
    "empty enum",
    "forbids empty initializer braces",
    "forbids nested functions",
    "forbids forward parameter declarations",
    "forbids omitting the middle term",
    "forbids braced-groups",
    "requires a named argument before",
    "taking the address of a label",
    "obsolete use of designated initializer",
    "old-style parameter declarations in prototyped",
];

/// gcc's first error, if it has one.
fn gcc(source: &str) -> Option<String> {
    let mut command = Command::new("gcc");
    command.args(["-std=c11", "-pedantic-errors", "-fsyntax-only", "-Wfatal-errors", "-xc", "-"]);
    command.env("LC_ALL", "C").stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("gcc is installed");
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    let first = messages.lines().find(|line| line.contains("error: "));
    assert_eq!(first.is_none(), output.status.success(), "{messages}");
    first.map(str::to_owned)
}

fn folder(variable: &str) -> PathBuf {
    env::var_os(variable).unwrap_or_else(|| panic!("{variable} is set")).into()
}

/// The name and text of each file that `.ci/get-languages` has preprocessed.
fn real_files() -> Vec<(String, String)> {
    let entries = fs::read_dir(folder("GRAMMAR_LANGUAGES_DIR").join("c")).unwrap();
    let mut files: Vec<_> = (entries.map(Result::unwrap))
        .map(|file| {
            (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap())
        })
        .collect();
    files.sort();
    files
}

grammar::grammar! {
    /// Finds the tokens of a valid program.
    struct Splitter;

    skip r"\s+|^#.*";
    token QUOTED: () = r#"L?("([^"\\]|\\.)*"|'([^'\\]|\\.)*')"#;
    token WORD: () = r"[a-zA-Z_][a-zA-Z0-9_]*|\.?[0-9]([0-9a-zA-Z.]|[eEpP][+-])*";
    token OTHER: () = r"\.\.\.|->|\+\+|--|&&|\|\||(<<|>>|[-+*/%&|^<>=!])=?|\S";

    pub tokens: Vec<Range<usize>> { spanned<(QUOTED | WORD | OTHER)>* }
}

#[test]
#[ignore = "needs C11parser's tests in the folder GRAMMAR_C11_SUITE"]
fn the_c11_suite_is_judged_rightly() {
    let folder = folder("GRAMMAR_C11_SUITE");
    let verdicts = fs::read_to_string(folder.join("expected.txt")).unwrap();
    for line in verdicts.lines() {
        let (name, verdict) = line.split_once(' ').unwrap();
        let source = fs::read_to_string(folder.join(name)).unwrap();
        let errors = parse(&source).err();
        assert_eq!(errors.is_none(), verdict == "accept", "{name}: {errors:?}");
    }
    assert_eq!(verdicts.lines().count(), 43);
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_with_the_tables_of_cases() {
    for source in VALID {
        assert_eq!(gcc(source), None, "{source}");
    }
    for source in INVALID {
        assert!(gcc(source).is_some(), "{source}");
    }
}

#[test]
#[ignore = "needs gcc, and the files of .ci/get-languages in GRAMMAR_LANGUAGES_DIR"]
fn gcc_agrees_on_real_files() {
    let files = real_files();
    for (name, source) in &files {
        assert_eq!(gcc(source), None, "{name}");
        if let Err(errors) = parse(source) {
            panic!("{}", errors[0].render(source).file_name(name));
        }
    }
    println!(
        "{} files, {} bytes",
        files.len(),
        files.iter().map(|file| file.1.len()).sum::<usize>()
    );
    assert!(files.len() > 150);
}

#[test]
#[ignore = "needs gcc, and the files of .ci/get-languages in GRAMMAR_LANGUAGES_DIR"]
fn gcc_agrees_on_files_with_one_token_changed() {
    let mut files = real_files();
    files.retain(|(name, _)| name.starts_with("lua"));
    let (mut accepted, mut rejected, mut excluded, mut disputed) = (0, 0, 0, 0);
    for seed in cases(100) {
        let rng = &mut Rng::new(seed);
        let (name, original) = &files[rng.below(files.len())];
        let tokens = Splitter.parse_tokens(original).unwrap();
        // The headers come first, and are much the same in every file.
        let first = if rng.percent(80) { tokens.len() * 3 / 4 } else { 0 };
        let Range { start, end } = tokens[first + rng.below(tokens.len() - first)];
        let other = &original[tokens[rng.below(tokens.len())].clone()];
        // A deletion, a replacement or an insertion.
        let (new, end) = rng.pick(&[("", end), (other, end), (other, start)]);
        let source = format!("{} {new} {}", &original[..start], &original[end..]);
        match gcc(&source) {
            Some(message) if !SYNTAX.iter().any(|part| message.contains(part)) => {
                println!("excluded: {message}");
                excluded += 1;
            }
            theirs => match (theirs, parse(&source)) {
                (None, Ok(_)) => accepted += 1,
                (Some(_), Err(_)) => rejected += 1,
                (theirs, ours) => {
                    let line =
                        source[source[..start].rfind('\n').unwrap_or(0)..].trim().lines().next();
                    println!(
                        "disputed: {name}, seed {seed}, {line:?}: {theirs:?} but {:?}",
                        ours.err()
                    );
                    disputed += 1;
                }
            },
        }
    }
    println!(
        "both accept {accepted}, both reject {rejected}, {disputed} disputed, {excluded} excluded"
    );
    assert!(accepted > 0 && rejected > excluded);
    assert!(disputed * 200 <= accepted + rejected + disputed);
}
