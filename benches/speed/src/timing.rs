//! Times parsers against each other on one input.

use common::hash::push;
use std::{hint::black_box, time::Instant};

/// A smaller input is parsed many times a round.
const LEAST_BYTES: usize = 100_000;

/// A parser, bound to its input.
pub struct Contender<'a> {
    pub name: &'static str,
    /// Runs one round, and gives its speed in bytes a second.
    round: Box<dyn Fn() -> f64 + 'a>,
}

pub type Parse<'a, T> = fn(&'a str) -> Option<T>;

pub struct Speed {
    pub contender: &'static str,
    pub bytes_a_second: f64,
}

impl<'a> Contender<'a> {
    pub fn new<T: 'a>(name: &'static str, parse: Parse<'a, T>, input: &'a str) -> Self {
        let calls = LEAST_BYTES.div_ceil(input.len());
        let round = move || {
            let mut result = None;
            let start = Instant::now();
            for _ in 0..calls {
                result = black_box(parse(black_box(input)));
            }
            let seconds = start.elapsed().as_secs_f64();
            assert!(result.is_some(), "{name} rejects the input");
            drop(result);
            // glibc defers merging freed chunks until a large allocation: don't bill the next in line.
            drop(black_box(Vec::<u8>::with_capacity(4096)));
            (input.len() * calls) as f64 / seconds
        };
        Self { name, round: Box::new(round) }
    }
}

/// Makes contenders of `parsers`, once each has given the same result as the first.
pub fn agreeing<'a, T: PartialEq + 'a>(
    parsers: &[(&'static str, Parse<'a, T>)],
    input: &'a str,
) -> Vec<Contender<'a>> {
    let (reference, parse) = parsers[0];
    let expected = parse(input);
    let checked = |&(name, parse): &(&'static str, Parse<'a, T>)| {
        assert!(parse(input) == expected, "{name} disagrees with {reference}");
        Contender::new(name, parse, input)
    };
    parsers.iter().map(checked).collect()
}

/// Each contender's best round. The rounds are interleaved, since a machine's speed drifts.
pub fn best_speeds(field: &[Contender], rounds: usize) -> Vec<Speed> {
    let unmeasured =
        |contender: &Contender| Speed { contender: contender.name, bytes_a_second: 0.0 };
    let mut best: Vec<Speed> = field.iter().map(unmeasured).collect();
    for round in 0..rounds {
        // A different order each round, so nobody always inherits the same heap and caches.
        let mut order: Vec<usize> = (0..field.len()).collect();
        order.sort_by_key(|&index| push(push(1, round as u64), index as u64));
        for index in order {
            best[index].bytes_a_second = best[index].bytes_a_second.max((field[index].round)());
        }
    }
    best
}
