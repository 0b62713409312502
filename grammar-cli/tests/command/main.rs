//! Runs the command as a user would.

mod bison;
mod check;
mod context;
mod correct;
mod cup;
mod descent;
mod expand;
mod files;
mod generate;
mod import;
mod lalrpop;
mod lex;
mod mistakes;
mod readings;
mod report;
mod trace;

#[path = "../grammars/calc.rs"]
mod calc;
#[path = "../grammars/lists.rs"]
mod lists;
#[path = "../grammars/script.rs"]
mod script;

use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

const CALC: &str = "tests/grammars/calc.rs";
const SCRIPT: &str = "tests/grammars/script.rs";
const DESK: &str = "tests/grammars/desk.y";

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    /// Standard output, after checking the exit status.
    #[track_caller]
    fn exits(&self, status: i32) -> &str {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        &self.out
    }

    #[track_caller]
    fn fails(&self, status: i32, message: &str) {
        self.exits(status);
        assert_has(&self.err, message);
    }
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-grammar"));
    command.args(args).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

fn run(args: &[&str]) -> Outcome {
    outcome_of(&mut command(args))
}

/// Runs the command with these bytes as its standard input.
fn run_on(input: impl AsRef<[u8]>, args: &[&str]) -> Outcome {
    outcome_of(command(args).stdin(std::fs::File::open(scratch("stdin", input)).unwrap()))
}

fn outcome_of(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    Outcome {
        status: output.status.code().expect("no signal"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The object that `check --json` prints for a file's one grammar.
#[track_caller]
fn facts(file: &str, options: &[&str]) -> serde_json::Value {
    let outcome = run(&[&["check", "--json", file], options].concat());
    serde_json::from_str(&outcome.out).unwrap_or_else(|_| panic!("{outcome:?}"))
}

/// Writes a file in a folder of its own, and gives its path.
fn scratch(name: &str, contents: impl AsRef<[u8]>) -> String {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let number = NEXT.fetch_add(1, Ordering::Relaxed);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("command/{number}"));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), contents).unwrap();
    folder.join(name).to_str().unwrap().to_owned()
}

/// A Rust file with these rules, whose spaces are skipped.
fn rules(rules: &str) -> String {
    scratch("rules.rs", format!("grammar! {{\nstruct G;\nskip r\"\\s+\";\n{rules}\n}}\n"))
}

/// A Rust file with a classic grammar, whose tokens are literals.
fn textbook(name: &str) -> String {
    rules(&written(&grammar_testkit::textbook(name)))
}

fn written(grammar: &grammar_core::Grammar) -> String {
    let mut text = String::new();
    let start = grammar.entries[0];
    for (id, rule) in grammar.rules.with_ids() {
        if rule.productions.contains(&start.accept) {
            continue;
        }
        text += &format!("{}{} {{", if id == start.rule { "pub " } else { "" }, rule.name);
        for &production in &rule.productions {
            let symbols = &grammar.productions[production].symbols;
            for &symbol in symbols {
                text += &match symbol {
                    grammar_core::Symbol::Token(_) => format!(" {:?}", grammar.name(symbol)),
                    grammar_core::Symbol::Rule(_) => format!(" {}", grammar.name(symbol)),
                };
            }
            text += if symbols.is_empty() { " ()," } else { "," };
        }
        text += " }\n";
    }
    text
}

/// Looks for a piece of text, whatever the spacing.
#[track_caller]
fn assert_has(text: &str, piece: &str) {
    let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(squeezed(text).contains(&squeezed(piece)), "no `{piece}` in:\n{text}");
}
