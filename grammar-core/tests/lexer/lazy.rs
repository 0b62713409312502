//! Lazy patterns, against the `regex` crate. Few letters and many loops make preferences matter.

use grammar_testkit::{Rng, cases};
use regex::Regex;

use crate::rules::{build, matches, matches_in};

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let kind = if depth == 0 { 0 } else { rng.below(7) };
    let mut part = || random_regex(rng, depth - 1);
    match kind {
        0 => rng.pick(&["a", "b", "[ab]", ".", "ab", ""]).to_owned(),
        1 | 2 => part() + &part(),
        3 => format!("(?:{}|{})", part(), part()),
        _ => {
            let body = part();
            let count = rng.pick(&["*", "*", "+", "?", "{0,2}", "{2,}"]);
            format!("(?:{body}){count}{}", rng.pick(&["", "?"]))
        }
    }
}

#[test]
fn random_lazy_patterns_match_as_the_regex_crate_does() {
    for seed in cases(300) {
        let rng = &mut Rng::new(seed);
        // The end makes sure that the pattern is lazy, and that it takes a character.
        let source = random_regex(rng, 4) + rng.pick(&["c+?", "[bc]c??", ".c*?"]);
        let regex = Regex::new(&format!(r"\A(?:{source})")).unwrap();
        let dfa = build(&[&source]).unwrap();
        for _ in 0..60 {
            let text: String = (0..8).map(|_| rng.pick(&['a', 'a', 'b', 'b', 'c'])).collect();
            let found = matches_in(&dfa, 0, &text).first().map(|&(_, length)| length);
            assert_eq!(
                found,
                regex.find(&text).map(|it| it.end()),
                "seed {seed}, {source}, {text}"
            );
        }
    }
}

#[test]
fn a_lazy_loop_in_a_greedy_one_stays_lazy() {
    assert_eq!(matches(&["(?:.*?)*b"], "abab"), [(0, 2)]);
}
