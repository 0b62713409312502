//! Every input has a tree that obeys the laws.

use crate::lexing::{Indented, Scripts};
use crate::support::{AnyKind, Lang, check};
use grammar::Tree;
use grammar_testkit::{Rng, cases};

/// Tries `sample` with a few of its words, which `·` parts, replaced, dropped or doubled, and then
/// just a heap of them.
fn survives<K: AnyKind>(
    sample: &str,
    tree: impl Fn(&str) -> Tree<K>,
    is_valid: impl Fn(&str) -> bool,
) {
    let words: Vec<&str> = sample.split('·').collect();
    let all = [&words[..], &["$", "é€", "\n", "\t", "\u{FEFF}"]].concat();
    assert!(is_valid(&words.concat()));
    for seed in cases(400) {
        let mut rng = Rng::new(seed);
        let mut input = words.clone();
        for _ in 0..rng.pick(&[1, 1, 2, 3, 8, 60]) {
            let (at, word) = (rng.below(input.len() + 1), rng.pick(&all));
            let end = input.len().min(at + rng.below(3));
            input.splice(at..end, vec![word; rng.below(3)]);
        }
        let input = input.concat();
        let tree = tree(&input);
        check(&tree, &input);
        assert_eq!(tree.errors().is_empty(), is_valid(&input), "{input:?}");
        for leaf in tree.root().leaves().filter(|leaf| format!("{:?}", leaf.kind()) == "Skipped") {
            assert!(
                leaf.text().trim_start_matches('\u{FEFF}').trim().is_empty(),
                "{input:?}\n{tree}"
            );
        }
    }
}

#[test]
fn plain_text() {
    survives(
        "pub ·fn ·f· ·{·//a\n·let ·x· ·=· ·1 ·+·g·(·y·,· ·2 ·)·;·{·h·(·)·;·}·}·\n·fn ·k·{·}",
        |input| Lang.tree_file(input),
        |input| Lang.parse_file(input).is_ok(),
    );
}

#[test]
fn layout() {
    survives(
        "if ·a·:·#c\n·  ·b·(·\n·c·)·\n·  ·if ·d·:·\n·    ·e·\n·#f\n·g·\n",
        |input| Indented.tree_file(input),
        |input| Indented.parse_file(input).is_ok(),
    );
}

#[test]
fn modes_empty_tokens_readings_and_error() {
    survives(
        "print·(·<·<·a·/**/·>·->·b·>·)·:· ·\"·t·${·x·}·\"· ·{·print·(·y·)·;·}·<·z·>· ·!· ·@·.",
        |input| Scripts.tree_file(input),
        |input| Scripts.parse_file(input).is_ok(),
    );
}
