//! Checks that all contenders agree, then times them. Usage: `runner [ROUNDS [WORKLOAD...]]`.

use runner::{Contender, Src, Workload};
use std::{num::NonZero, time::Instant};

/// Calls on the tiny input are timed in batches of at least this many seconds.
const BATCH_SECONDS: f64 = 0.001;
/// The large input is parsed in one round out of this many.
const LARGE_EVERY: usize = 4;

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let rounds = |n: &String| n.parse::<NonZero<usize>>().expect("ROUNDS is a number").get();
    for workload in runner::workloads(args.get(1..).unwrap_or_default()) {
        race(&workload, args.first().map_or(31, rounds));
    }
}

/// Seconds for each whole call, including any parser set-up but not the drop of the last result.
fn time(contender: &Contender, src: Src, calls: usize) -> f64 {
    let mut seconds = 0.0;
    contender.run(src, calls, |work| {
        let start = Instant::now();
        work();
        seconds = start.elapsed().as_secs_f64();
    });
    seconds / calls as f64
}

/// Each contender's times, ascending.
fn interleaved(field: &[Contender], src: Src, rounds: usize) -> Vec<Vec<f64>> {
    let mut times = vec![Vec::new(); field.len()];
    for round in 0..rounds {
        // A different order each round, so nobody always inherits the same heap and caches.
        let mut order: Vec<_> = (0..field.len()).collect();
        order.sort_by_key(|&i| common::hash::push(common::hash::push(1, round as u64), i as u64));
        for i in order {
            times[i].push(time(&field[i], src, 1));
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    times
}

fn best_tiny_call(contender: &Contender, tiny: Src, rounds: usize) -> f64 {
    let mut calls = 1;
    while time(contender, tiny, calls) * (calls as f64) < BATCH_SECONDS {
        calls *= 2;
    }
    (0..rounds).map(|_| time(contender, tiny, calls)).fold(f64::MAX, f64::min)
}

/// The median ratio of one large call to the ten small ones around it. Best times would not do: a
/// short call is far likelier than a long one to have a shared machine to itself.
fn scaling(contender: &Contender, src: Src, large: Src, rounds: usize) -> f64 {
    let five_small = || (0..5).map(|_| time(contender, src, 1)).sum::<f64>();
    let ratio = |_| {
        let (before, long, after) = (five_small(), time(contender, large, 1), five_small());
        10.0 * long / (before + after)
    };
    let mut ratios: Vec<f64> = (0..rounds).map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[rounds / 2]
}

fn race(&Workload { name, src, large, tiny, tokens, ref field }: &Workload, rounds: usize) {
    println!("{name}: {} bytes, {tokens} tokens", src.len());
    let times = interleaved(field, src, rounds);

    println!(
        "{:<22}{:>12}{:>13}{:>14}{:>15}{:>16}",
        "", "best MB/s", "median MB/s", "best / hand", "tiny input µs", "10× input time"
    );
    for (i, contender) in field.iter().enumerate() {
        let [best, median] = [0, rounds / 2].map(|rank| src.len() as f64 / 1e6 / times[i][rank]);
        let ratio = times[0][0] / times[i][0];
        let tiny = best_tiny_call(contender, tiny, rounds) * 1e6;
        let scaling = scaling(contender, src, large, rounds.div_ceil(LARGE_EVERY));
        let name = contender.name;
        println!("{name:<22}{best:>12.1}{median:>13.1}{ratio:>13.2}×{tiny:>15.3}{scaling:>15.1}×");
    }
    println!();
}
