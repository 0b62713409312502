//! Error recovery beside lrpar's, on programs with one wrong token.
//!
//!     cargo run --release [SEED]

mod damage;

use damage::Case;
use std::hint::black_box;
use std::time::{Duration, Instant};

const PROGRAMS: usize = 300;
const BYTES: usize = 3_000;
const ROUNDS: usize = 5;

mod ours {
    include!("../../race/peers/grammar/src/lang.rs");

    pub fn recover(text: &str) -> (Option<u64>, usize) {
        let recovered = Parser.recover_program(text);
        (recovered.value, recovered.errors.len())
    }
}

lrlex::lrlex_mod!("lang.l");
lrpar::lrpar_mod!("lang.y");

/// Gives the value and the number of errors.
type Recover<'a> = &'a dyn Fn(&str) -> (Option<u64>, usize);

#[derive(Default)]
struct Score {
    errors: usize,
    with_one_error: usize,
    values: usize,
    restored: usize,
    time: Duration,
    slowest: Duration,
}

fn score(cases: &[Case], recover: Recover) -> Score {
    let mut score = Score::default();
    for case in cases {
        let start = Instant::now();
        let (value, errors) = recover(&case.broken);
        let time = start.elapsed();
        assert!(errors > 0, "the contenders disagree on whether this is wrong:\n{}", case.broken);
        score.errors += errors;
        score.with_one_error += usize::from(errors == 1);
        score.values += usize::from(value.is_some());
        score.restored += usize::from(value == Some(case.original));
        score.time += time;
        score.slowest = score.slowest.max(time);
    }
    score
}

fn main() {
    let seed = std::env::args().nth(1).map_or(1, |seed| seed.parse().expect("a number"));
    let cases: Vec<Case> = damage::cases(seed, BYTES, ours::parse).take(PROGRAMS).collect();
    let rules = lang_l::lexerdef();
    let lrpar = |text: &str| {
        let (value, errors) = lang_y::parse(&rules.lexer(text));
        (value, errors.len())
    };
    let contenders: [(&str, Recover); 2] = [("grammar", &ours::recover), ("lrpar", &lrpar)];

    // lrpar chooses at random between repairs that get equally far, so each figure is its best.
    let mut rounds = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (scores, (_, recover)) in rounds.iter_mut().zip(contenders) {
            scores.push(score(&cases, recover));
        }
    }
    println!("{PROGRAMS} programs, seed {seed}, the best of {ROUNDS} rounds in each column\n");
    println!("| | Errors | With one error | Values | Original value | Time, ms | Slowest, ms |");
    println!("|---|---|---|---|---|---|---|");
    for (scores, (name, _)) in rounds.iter().zip(contenders) {
        let most = |figure: fn(&Score) -> usize| scores.iter().map(figure).max().unwrap();
        let ms = |time: fn(&Score) -> Duration| {
            scores.iter().map(time).min().unwrap().as_secs_f64() * 1e3
        };
        println!(
            "| {name} | {} | {} | {} | {} | {:.0} | {:.1} |",
            scores.iter().map(|score| score.errors).min().unwrap(),
            most(|score| score.with_one_error),
            most(|score| score.values),
            most(|score| score.restored),
            ms(|score| score.time),
            ms(|score| score.slowest),
        );
    }

    let valid = common::input::lang(seed, 2_000_000);
    let best = |parse: &dyn Fn(&str) -> Option<u64>| {
        let time = |_| {
            let start = Instant::now();
            black_box(parse(black_box(&valid))).expect("valid");
            start.elapsed()
        };
        (0..3 * ROUNDS).map(time).min().unwrap()
    };
    let ratio = best(&|text| ours::recover(text).0).div_duration_f64(best(&ours::parse));
    println!(
        "\nOn 2 MB with no error, recover_program takes {ratio:.1} times as long as parse_program."
    );
}
