//! Checks a sample through the real macro, rustc and the runtime.

use crate::generate::shrinking_models;
use crate::meaning::{Call, meaning, span, text};
use crate::random_inputs;
use crate::spell::{Spelt, token_id};
use grammar_core::RuleId;
use grammar_syntax::Analysis;
use grammar_testkit::{Earley, Rng, cases, run_program};
use std::fmt::Write;

const GRAMMARS_PER_PROGRAM: usize = 60;

/// An input, the number of the call that is to fail, and what the program should print.
struct Case {
    text: String,
    failing: usize,
    expected: String,
}

#[test]
fn compiled_parsers_do_what_the_notation_means() {
    let mut samples = (1 << 32..).filter_map(sample);
    let (mut grammars, mut runs) = (0, 0);
    for _ in cases(1) {
        let batch: Vec<_> = samples.by_ref().take(GRAMMARS_PER_PROGRAM).collect();
        let (mut sources, mut input) = (String::new(), String::new());
        for (index, (source, cases)) in batch.iter().enumerate() {
            writeln!(sources, "{{\n{source}}}").unwrap();
            for Case { failing, text, .. } in cases {
                writeln!(input, "{index},{failing},{text}").unwrap();
            }
        }
        let output = compile_and_run(&sources, &input);
        let mut lines = output.lines();
        for (source, cases) in &batch {
            for Case { text, failing, expected } in cases {
                assert_eq!(
                    lines.next(),
                    Some(&**expected),
                    "{text:?}, failing at {failing}\n{source}"
                );
            }
            (grammars, runs) = (grammars + 1, runs + cases.len());
        }
    }
    println!("{grammars} grammars compiled, {runs} inputs");
}

/// A grammar's source and its cases, if it has no conflict and is not trivial.
fn sample(seed: u64) -> Option<(String, Vec<Case>)> {
    let mut sample = None;
    shrinking_models(&mut Rng::new(seed), |model, spelt, rng| {
        if spelt.table.conflicts.is_empty() {
            sample = Some(model.to_string()).zip(cases_for(spelt, rng));
            sample.take_if(|(source, _)| !spelt.has_exact_conflicts() && has_conflict(source));
        }
    });
    sample
}

fn has_conflict(source: &str) -> bool {
    !Analysis::new(source.parse().unwrap()).lowered.unwrap().table.conflicts.is_empty()
}

fn cases_for(spelt: &Spelt, rng: &mut Rng) -> Option<Vec<Case>> {
    let (mut cases, mut sentences) = (Vec::new(), 0);
    for input in random_inputs(rng, spelt) {
        let mut add =
            |failing, expected| cases.push(Case { text: text(&input), failing, expected });
        let outcome = meaning(spelt, &input);
        if spelt.table.decisions.is_empty() {
            assert_eq!(outcome.as_ref().err().copied(), earley_stop(spelt, &input));
        }
        match outcome {
            Ok((value, calls)) => {
                sentences += 1;
                let shown: Vec<&str> = calls.iter().map(|call| &*call.shown).collect();
                add(usize::MAX, format!("value {value} after {shown:?}"));
                let failing = rng.below(calls.len().max(1));
                if let Some(Call { span: Some(span), .. }) = calls.get(failing) {
                    add(failing, format!("failure at {span:?} after {:?}", &shown[..failing]));
                }
            }
            Err(at) if at < input.len() => {
                add(usize::MAX, format!("error at {:?}", span(at..at + 1)))
            }
            Err(_) => add(usize::MAX, format!("error at {0}..{0}", text(&input).len())),
        }
    }
    (sentences >= 4).then_some(cases)
}

fn earley_stop(spelt: &Spelt, input: &[char]) -> Option<usize> {
    let tokens: Vec<_> = input.iter().copied().map(token_id).collect();
    Earley::recognise(&spelt.grammar, RuleId(0), &tokens).err().map(|rejection| rejection.at)
}

fn compile_and_run(grammars: &str, input: &str) -> String {
    let program = format!("{}\nparsers! {{\n{grammars}}}\n", include_str!("subject.rs"));
    let files = [("src/main.rs".into(), program), ("cases".into(), input.into())];
    run_program(env!("CARGO_TARGET_TMPDIR"), "notation", &files)
}
