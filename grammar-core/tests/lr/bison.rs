//! Seeded random grammars against Bison.

use crate::{Counts, counts, table};
use grammar_core::{Algorithm, Grammar, Outcome};
use grammar_testkit::{Rng, Shape, cases, random_grammar, to_yacc};
use std::process::Command;

/// Bison's counts, and how often precedence chose to shift, to reduce, and neither.
fn bison(grammar: &Grammar, kind: &str) -> (Counts, [usize; 3]) {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let file = |extension| folder.join(format!("random-{}.{extension}", std::process::id()));
    std::fs::write(file("y"), to_yacc(grammar)).unwrap();
    // Only the report is read, so a skeleton that writes no parser saves most of the time.
    std::fs::write(file("m4"), "").unwrap();
    Command::new("bison")
        .args(["-Wnone", "--report=state,solved", &format!("-Dlr.type={kind}")])
        .arg(format!("--skeleton={}", file("m4").display()))
        .arg(format!("--report-file={}", file("output").display()))
        .arg(file("y"))
        .env("LC_ALL", "C")
        .current_dir(folder)
        .output()
        .expect("bison is installed");
    let report = std::fs::read_to_string(file("output")).expect("bison writes a report");
    for extension in ["y", "m4", "output"] {
        std::fs::remove_file(file(extension)).unwrap();
    }

    let (mut states, mut shift_reduce, mut reduce_reduce) = (0, 0, 0);
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        states += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => shift_reduce += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => reduce_reduce += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    let decisions = ["shift", "reduce", "an error"]
        .map(|outcome| report.matches(&format!("resolved as {outcome}")).count());
    // Bison has a state after the end of the input.
    ((states - 1, shift_reduce, reduce_reduce), decisions)
}

#[test]
#[ignore = "needs bison"]
fn states_conflicts_and_decisions_are_those_of_bison() {
    for seed in cases(200) {
        let grammar = random_grammar(&mut Rng::new(seed), Shape::YACC);
        for (algorithm, kind) in [(Algorithm::Lalr, "lalr"), (Algorithm::Lr1, "canonical-lr")] {
            let decisions = table(&grammar, algorithm).decisions;
            let decisions = [Outcome::Shift, Outcome::Reduce, Outcome::Error]
                .map(|outcome| decisions.iter().filter(|made| made.outcome == outcome).count());
            assert_eq!(
                (counts(&grammar, algorithm), decisions),
                bison(&grammar, kind),
                "seed {seed}, {kind}\n{}",
                to_yacc(&grammar)
            );
        }
    }
}
