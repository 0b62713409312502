//! Races the `python` example against Ruff's parser: `cargo run --release -- FOLDER [ROUNDS]`.
//!
//! It takes the files under `FOLDER` that both accept. The two take turns on each file, and each
//! file counts with its best time, so that a machine whose speed drifts is fair to both.

use std::time::{Duration, Instant};
use std::{env, hint::black_box};

/// To parse, and to drop the result.
fn time<T>(parse: impl Fn() -> T) -> Duration {
    let start = Instant::now();
    drop(black_box(parse()));
    start.elapsed()
}

fn main() {
    let folder = env::args().nth(1).expect("usage: runner FOLDER [ROUNDS]");
    let rounds = env::args().nth(2).map_or(5, |rounds| rounds.parse().expect("a number of rounds"));
    let sources = runner::sources(folder.as_ref());
    let megabytes = sources.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("{} files, {megabytes:.1} MB", sources.len());

    let mut best = vec![[Duration::MAX; 2]; sources.len()];
    for round in 0..rounds {
        for (source, best) in sources.iter().zip(&mut best) {
            // Whoever goes second finds the text in the cache.
            for turn in [round % 2, 1 - round % 2] {
                let taken = match turn {
                    0 => time(|| ours::parse(source)),
                    _ => time(|| ruff::parse(source)),
                };
                best[turn] = best[turn].min(taken);
            }
        }
    }
    let speed =
        |turn: usize| megabytes / best.iter().map(|best| best[turn].as_secs_f64()).sum::<f64>();
    println!(
        "grammar {:.1} MB/s, Ruff {:.1} MB/s, ratio {:.2}",
        speed(0),
        speed(1),
        speed(0) / speed(1)
    );
}
