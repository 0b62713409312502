//! The peak of each parser's heap, with its result: `cargo run --release --bin memory -- FOLDER`.
//!
//! This is a program of its own because counting allocations would slow the timed one.

use std::{env, hint::black_box};

fn report<T>(name: &str, source: &str, parse: impl Fn() -> T) {
    let heap = allocation_counter::measure(|| drop(black_box(parse())));
    let for_a_byte = heap.bytes_max as f64 / source.len() as f64;
    println!("{name}: {for_a_byte:.2} bytes for a byte of input, {} allocations", heap.count_total);
}

fn main() {
    let folder = env::args().nth(1).expect("usage: memory FOLDER");
    let sources = runner::sources(folder.as_ref());
    let joined: String =
        sources.iter().flat_map(|text| [text.trim_start_matches('\u{FEFF}'), "\n"]).collect();
    report("grammar", &joined, || ours::parse(&joined).expect("the files can be joined"));
    report("Ruff", &joined, || ruff::parse(&joined).expect("the files can be joined"));
}
