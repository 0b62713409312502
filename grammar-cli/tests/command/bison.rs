//! Agreement with Bison, on real grammars and on random ones.

use std::path::Path;
use std::process::Command;

use grammar_testkit::{Rng, cases};
use serde_json::json;

use crate::import::{AWKWARD, size};
use crate::{DESK, run, scratch};

const REAL: [&str; 7] = ["awk", "bash", "bc", "bison", "jq", "php", "postgresql"];

fn real(name: &str) -> String {
    let folder = std::env::var("GRAMMAR_YACC_DIR").expect("GRAMMAR_YACC_DIR names a folder");
    format!("{folder}/{name}.y")
}

/// States less the one after the end marker, and both counts of conflicts; `None` if it is refused.
fn bison(file: &str, algorithm: &str) -> Option<[usize; 3]> {
    let report = scratch("report", "");
    let mut command = Command::new("bison");
    command.args(["-Wnone", "--report=state", "--header", "-F", &format!("lr.type={algorithm}")]);
    command.args(["--report-file", &report, "-o", &format!("{report}.c"), file]);
    command.env("LC_ALL", "C").output().expect("Bison is installed");
    let mut counts = [0; 3];
    for line in std::fs::read_to_string(report).unwrap().lines() {
        let words: Vec<_> = line.split([' ', ',']).collect();
        counts[0] += usize::from(matches!(words[..], ["State", _]));
        for pair in words.windows(2).filter(|_| line.starts_with("State ")) {
            match pair[1] {
                "shift/reduce" => counts[1] += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => counts[2] += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    counts[0] = counts[0].checked_sub(1)?;
    Some(counts)
}

/// Checks the file and its import, and that the import is clean.
#[track_caller]
fn assert_same_automaton(file: &str, expected: [usize; 3]) {
    assert_eq!(size(file, &[]), json!(expected), "{file}");
    let module = scratch("module.rs", run(&["import", file]).exits(0));
    assert_eq!(size(&module, &[]), json!(expected), "{module} from {file}");
    let check = run(&["check", &module]);
    assert_eq!((check.status, &*check.err), (0, ""), "{module} from {file}");
}

#[test]
#[ignore = "needs Bison and GRAMMAR_YACC_DIR"]
fn real_grammars_have_the_states_and_conflicts_of_bison() {
    for file in REAL.map(real).into_iter().chain([DESK.to_owned()]) {
        assert_same_automaton(&file, bison(&file, "lalr").expect("Bison reads it"));
        let ours = size(&file, &["--algorithm", "ielr"])[0].as_u64().unwrap() as usize;
        let theirs = bison(&file, "ielr").expect("Bison reads it")[0];
        assert_eq!(ours, theirs, "IELR states of {file}");
    }
}

#[test]
#[ignore = "needs GRAMMAR_YACC_DIR"]
fn sentences_of_real_grammars_use_every_alternative() {
    for name in REAL {
        let outcome = run(&["generate", &real(name)]);
        assert!(outcome.exits(0).lines().count() >= 10);
        assert!(!outcome.err.contains("no sentence uses"), "{name}: {}", outcome.err);
    }
}

#[test]
#[ignore = "needs GRAMMAR_YACC_DIR"]
fn imported_modules_compile_without_a_warning() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("imported");
    std::fs::create_dir_all(package.join("src")).unwrap();
    let mut library = "#![deny(warnings)]\n".to_owned();
    let files = REAL.map(|name| (name, real(name)));
    for (name, file) in files.into_iter().chain([("awkward", scratch("awkward.y", AWKWARD))]) {
        std::fs::write(package.join(format!("src/{name}.rs")), run(&["import", &file]).exits(0))
            .unwrap();
        library += &format!("pub mod {name};\n");
    }
    let manifest = format!(
        "[package]\nname = \"imported\"\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\ngrammar.path = {root:?}\n[profile.dev]\ndebug = false\n"
    );
    std::fs::write(package.join("src/lib.rs"), library).unwrap();
    std::fs::write(package.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--offline", "--target-dir", "target"]).current_dir(package);
    let output = build.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// With precedence of every kind, mid-rule actions, `error`, and rules split or useless.
fn random_yacc(rng: &mut Rng) -> String {
    let tokens = ["A", "B", "'+'", "\"alias\"", "'\\n'", "error"];
    let rules = ["s", "t", "u", "v"];
    let mut text = "%token A B C \"alias\" ONLY\n".to_owned();
    if rng.percent(10) {
        text += "%no-default-prec\n";
    }
    for token in tokens.iter().chain(&["ONLY"]) {
        if rng.percent(50) {
            let keyword = rng.pick(&["left", "right", "nonassoc", "precedence"]);
            let is_open = text.lines().last().unwrap().ends_with(' ') && rng.percent(30);
            text += &if is_open { format!("{token} ") } else { format!("\n%{keyword} {token} ") };
        }
    }
    text += "\n%%\n";
    for index in 0..rules.len() + rng.below(7) {
        text += rules.get(index).copied().unwrap_or_else(|| rng.pick(&rules));
        for opener in [":", "|"].into_iter().take(1 + rng.below(2)) {
            text += opener;
            for _ in 0..rng.below(5) {
                text += " ";
                text += match rng.below(10) {
                    0 => "{ f('}'); }",
                    1..=3 => rng.pick(&rules),
                    _ => rng.pick(&tokens),
                };
            }
            if rng.percent(20) {
                text += &format!(" %prec {}", rng.pick(&["A", "'+'", "C", "ONLY"]));
            }
            text += "\n";
        }
        text += rng.pick(&["", ";\n"]);
    }
    text
}

#[test]
#[ignore = "needs Bison"]
fn random_yacc_files_have_the_states_and_conflicts_of_bison() {
    let (mut same, mut refused, mut cyclic) = (0, 0, 0);
    for seed in cases(100) {
        let file = scratch(&format!("seed-{seed}.y"), random_yacc(&mut Rng::new(seed)));
        let outcome = run(&["import", &file]);
        match bison(&file, "lalr") {
            None => {
                outcome.exits(1);
                refused += 1;
            }
            Some(_) if outcome.status == 1 && outcome.err.contains("itself") => cyclic += 1,
            Some(expected) => {
                assert_same_automaton(&file, expected);
                same += 1;
            }
        }
    }
    println!("{same} the same, {refused} refused by both, {cyclic} with a cycle");
    assert!(same > 2 * (refused + cyclic));
}
