//! Times each crate's parser from LALRPOP against its imported one. `run.sh` builds this.

use std::fs::{read_dir, read_to_string};
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 101;

/// The files of a folder with this extension that the old parser accepts.
fn inputs(folder: &str, extension: &str, accepts: fn(&str) -> bool) -> Vec<String> {
    let paths = read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|it| it == extension));
    paths.map(|path| read_to_string(path).unwrap()).filter(|text| accepts(text)).collect()
}

fn race(name: &str, folder: &str, extension: &str, parsers: [fn(&str) -> bool; 2]) {
    let inputs = inputs(folder, extension, parsers[0]);
    let bytes: usize = inputs.iter().map(String::len).sum();
    let repeats = 200_000_usize.div_ceil(bytes);
    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        for (parse, best) in parsers.iter().zip(&mut best) {
            let start = Instant::now();
            assert!((0..repeats).all(|_| inputs.iter().all(|text| parse(black_box(text)))));
            *best = start.elapsed().min(*best);
        }
    }
    let [before, after] = best.map(|time| (bytes * repeats) as f64 / time.as_secs_f64() / 1e6);
    let (files, ratio) = (inputs.len(), after / before);
    println!("{name}: {files} files, {bytes} bytes, {before:.0} -> {after:.0} MB/s, {ratio:.2}");
}

fn main() {
    race(
        "polar-core",
        "old/polar-core/benches/benchmarks",
        "polar",
        [
            |text| old_polar::parser::parse_lines(old_polar::sources::Source::new(text)).is_ok(),
            |text| new_polar::parser::parse_lines(new_polar::sources::Source::new(text)).is_ok(),
        ],
    );
    race(
        "lalrpop",
        "old/lalrpop/src/parser",
        "lalrpop",
        [
            |text| old_lalrpop::parser::parse_grammar(text).is_ok(),
            |text| new_lalrpop::parser::parse_grammar(text).is_ok(),
        ],
    );
    race(
        "cynic-parser, schemas",
        "old/cynic-parser/tests/sdl",
        "graphql",
        [
            |text| old_cynic::parse_type_system_document(text).is_ok(),
            |text| new_cynic::parse_type_system_document(text).is_ok(),
        ],
    );
    race(
        "cynic-parser, queries",
        "old/cynic-parser/tests/executables",
        "graphql",
        [
            |text| old_cynic::parse_executable_document(text).is_ok(),
            |text| new_cynic::parse_executable_document(text).is_ok(),
        ],
    );
}
