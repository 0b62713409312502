//! The time to make, and drop, a tree of each file.

use crate::languages::Language;
use std::{hint::black_box, time::Instant};

const ROUNDS: usize = 5;

type Parse<'a> = &'a mut dyn FnMut(&str);

pub fn report<L: Language>(files: &[String]) {
    let mut peer = L::peer();
    let mut contenders: [(&str, Parse); 4] = [
        ("tree_", &mut |file| assert!(black_box(L::tree(file)).errors().is_empty())),
        ("tree_, and a walk", &mut |file| {
            _ = black_box(L::tree(file).root().descendants().count())
        }),
        ("parse_, no actions", &mut |file| assert!(L::parses(black_box(file)))),
        ("tree-sitter", &mut |file| assert!(black_box(peer.parse(file, None)).is_some())),
    ];
    // Each file's best round counts. The rounds are interleaved, since a machine's speed drifts.
    let mut best = vec![[f64::MAX; 4]; files.len()];
    for _ in 0..ROUNDS {
        for (column, (_, parse)) in contenders.iter_mut().enumerate() {
            for (file, best) in files.iter().zip(&mut best) {
                let start = Instant::now();
                parse(file);
                best[column] = best[column].min(start.elapsed().as_secs_f64());
            }
        }
    }
    let bytes = files.iter().map(String::len).sum::<usize>() as f64;
    let seconds = |column: usize| best.iter().map(|row| row[column]).sum::<f64>();
    for (column, (name, _)) in contenders.iter().enumerate() {
        let (speed, ratio) = (bytes / seconds(column) / 1e6, seconds(column) / seconds(0));
        println!("  {name:20} {speed:6.1} MB/s   tree_ is {ratio:.2} times as fast");
    }
    let nodes: usize = files.iter().map(|file| L::tree(file).root().descendants().count()).sum();
    println!("  {:.2} nodes for each byte", nodes as f64 / bytes);
}
