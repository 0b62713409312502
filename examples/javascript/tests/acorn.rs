//! Comparisons with test262-parser-tests, and with acorn on npm packages.

use super::{INVALID, VALID};
use crate::syntax::{Goal, parse};
use grammar_testkit::cases;
use std::{collections::HashSet, env, fs, path::PathBuf, process::Command};

/// Parts of acorn's messages for the standard's early errors.
const EARLY: &[&str] = &[
    "has already been declared",
    "is already declared",
    "Argument name clash",
    "Duplicate",
    "Redefinition of",
    "Unsyntactic",
    "in strict mode",
    "is reserved",
    "outside of function",
    "outside a method",
    "outside constructor",
    "can only be used in functions",
    "is not defined",
    "Invalid regular expression",
    "Illegal 'use strict'",
    "is disallowed as a lexically bound name",
    "Cannot use 'yield' as identifier",
    "Cannot use 'await' as identifier",
    "Cannot use keyword 'await'",
    "Constructor can't",
    "static property named prototype",
    "Multiple default clauses",
    "Escape sequence in keyword",
];

/// What acorn made of a source.
struct Verdict {
    label: String,
    goal: Goal,
    source: String,
    error: String,
    spans: String,
}

fn npm() -> PathBuf {
    PathBuf::from(env::var_os("GRAMMAR_LANGUAGES_DIR").expect("GRAMMAR_LANGUAGES_DIR is set"))
        .join("npm")
}

fn acorn(arguments: &[&str]) -> Vec<Verdict> {
    let judge = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/javascript/tests/judge.js");
    let output = Command::new("node").arg(judge).arg(npm()).args(arguments).output();
    let output = output.expect("node is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let fields: Vec<_> = str::from_utf8(&output.stdout).unwrap().split_terminator('\x1E').collect();
    let verdict = |fields: &[&str]| {
        let [label, goal, source, error, spans] =
            <[&str; 5]>::try_from(fields).unwrap().map(String::from);
        let goal = if goal == "module" { Goal::Module } else { Goal::Script };
        Verdict { label, goal, source, error, spans }
    };
    fields.chunks(5).map(verdict).collect()
}

impl Verdict {
    fn is_early_error(&self) -> bool {
        EARLY.iter().any(|part| self.error.contains(part))
    }

    /// How we differ: in whether the source is valid, or in where a statement or an expression is.
    fn dispute(&self) -> Option<String> {
        let difference = match (parse(&self.source, self.goal), self.error.as_str()) {
            (Ok(tree), "") => {
                let printed = format!("{tree:?}");
                let spans = printed.split("span: ").filter_map(|rest| rest.split(' ').next());
                let ours: HashSet<_> = spans.collect();
                let lacking = self.spans.split_whitespace().find(|span| !ours.contains(span))?;
                format!("only acorn has a node at {lacking}")
            }
            (Ok(_), error) => format!("only acorn says: {error}"),
            (Err(errors), "") => format!("only we say: {} at {:?}", errors[0], errors[0].span()),
            (Err(_), _) => return None,
        };
        Some(format!("{}: {difference}", self.label))
    }
}

#[test]
#[ignore = "needs the files of .ci/get-languages in GRAMMAR_LANGUAGES_DIR"]
fn the_valid_programs_of_test262_are_accepted() {
    let mut count = 0;
    let mut refused = Vec::new();
    for folder in ["pass", "pass-explicit"] {
        for file in fs::read_dir(npm().join("test262-parser-tests").join(folder)).unwrap() {
            let path = file.unwrap().path();
            let source = fs::read_to_string(&path).unwrap();
            if let Err(errors) = parse(&source, Goal::of(&path)) {
                refused
                    .push(errors[0].render(&source).file_name(path.to_string_lossy()).to_string());
            }
            count += 1;
        }
    }
    println!("{count} files");
    assert!(refused.is_empty(), "{}", refused.join("\n"));
    assert!(count > 3_900);
}

#[test]
#[ignore = "needs node, and the files of .ci/get-languages in GRAMMAR_LANGUAGES_DIR"]
fn acorn_agrees_with_the_tables_of_cases() {
    let verdicts = acorn(&[&["sources"], VALID, INVALID].concat());
    assert_eq!(verdicts.len(), VALID.len() + INVALID.len());
    for verdict in verdicts {
        assert_eq!(verdict.dispute(), None);
    }
}

#[test]
#[ignore = "needs node, and the files of .ci/get-languages in GRAMMAR_LANGUAGES_DIR"]
fn acorn_agrees_on_real_packages() {
    // A debug build is slow, so the largest files wait for a larger `GRAMMAR_CHECK_SCALE`.
    let verdicts = acorn(&["files", &cases(90_000).end.to_string()]);
    let disputes: Vec<_> = verdicts.iter().filter_map(Verdict::dispute).collect();
    let valid = verdicts.iter().filter(|verdict| verdict.error.is_empty()).count();
    let bytes: usize = verdicts.iter().map(|verdict| verdict.source.len()).sum();
    println!("{} files, {valid} of them valid ES2017, {bytes} bytes", verdicts.len());
    assert!(disputes.is_empty(), "{}", disputes.join("\n"));
    assert!(valid > 1_000);
}

#[test]
#[ignore = "needs node, and the files of .ci/get-languages in GRAMMAR_LANGUAGES_DIR"]
fn acorn_agrees_on_files_with_one_token_changed() {
    let mutants = acorn(&["mutants", &cases(500).end.to_string()]);
    let (early, judged): (Vec<_>, Vec<_>) = mutants.into_iter().partition(Verdict::is_early_error);
    let disputes: Vec<_> = judged.iter().filter_map(Verdict::dispute).collect();
    let valid = judged.iter().filter(|verdict| verdict.error.is_empty()).count();
    println!("{}", disputes.join("\n"));
    println!("{} judged, {valid} of them valid", judged.len());
    println!("{} disputed, {} excluded as early errors", disputes.len(), early.len());
    assert!(valid > early.len() && judged.len() - valid > early.len());
    assert!(disputes.len() * 100 <= judged.len());
}
