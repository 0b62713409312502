//! The automata of random token sets, against the matches that the `regex` crate finds.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::lexer::{Dfa, LexerStateId, PatternId};
use grammar_testkit::{Rng, cases};
use regex::Regex;

use crate::random::{MODES, Random, Token, edge_chars, random_token, witnesses};
use crate::rules::matches_in;

/// `firsts` has, for each lazy token, the expression that finds its match.
fn expected_matches(
    tokens: &[Token],
    firsts: &[Option<Regex>],
    mode: usize,
    text: &str,
) -> Vec<(PatternId, usize)> {
    let mut matches = Vec::new();
    for (id, token) in tokens.iter().enumerate().filter(|(_, token)| token.modes.contains(&mode)) {
        let mut ends = (1..=text.len())
            .filter(|&end| text.is_char_boundary(end) && token.whole.is_match(&text[..end]));
        let end = match &firsts[id] {
            Some(first) => first.find(text).map(|found| found.end()),
            None => ends.next_back(),
        };
        matches.extend(end.map(|end| (PatternId(id as u32), end)));
    }
    matches.sort_by_key(|&(id, end)| (std::cmp::Reverse(end), !tokens[id.index()].literal, id));
    let hard = matches.iter().position(|(id, _)| !tokens[id.index()].soft);
    matches.truncate(hard.map_or(usize::MAX, |hard| hard + 1));
    matches
}

/// The number of states that Moore's algorithm can tell apart.
fn distinguishable_states(dfa: &Dfa) -> usize {
    let mut blocks = vec![0; dfa.state_count()];
    loop {
        let mut numbers = BTreeMap::new();
        let number = |(row, accepts): (&[LexerStateId], _)| {
            let row: Vec<usize> = row.iter().map(|next| blocks[next.index()]).collect();
            let fresh = numbers.len();
            *numbers.entry((accepts, row)).or_insert(fresh)
        };
        let refined: Vec<usize> =
            dfa.next.chunks(dfa.class_count).zip(dfa.accepts.iter()).map(number).collect();
        if refined == blocks {
            return numbers.len();
        }
        blocks = refined;
    }
}

#[test]
fn random_token_sets_match_as_the_regex_crate_does() {
    let sets = cases(150).end;
    let mut texts = 0;
    let mut matched = 0;
    let mut shadowed = 0;
    for seed in 0..sets {
        let random = &mut Random(Rng::new(seed));
        let (tokens, candidates): (Vec<_>, Vec<_>) =
            (0..2 + random.below(7)).filter_map(|_| random_token(random)).unzip();
        let dfa = Dfa::build(&candidates.into(), MODES).unwrap();
        assert_eq!(distinguishable_states(&dfa), dfa.state_count(), "seed {seed}: not minimal");

        let first = |token: &Token| Regex::new(token.whole.as_str().strip_suffix(r"\z")?).ok();
        let firsts: Vec<_> =
            tokens.iter().map(|token| first(token).filter(|_| token.lazy)).collect();
        let chars = edge_chars(&tokens);
        for mode in 0..MODES {
            let mut inputs = witnesses(&dfa, mode, &chars);
            for _ in 0..40 {
                inputs.push(inputs[random.below(inputs.len())].clone() + &random.text(3));
            }
            let mut winners = BTreeSet::new();
            for text in &inputs {
                let expected = expected_matches(&tokens, &firsts, mode, text);
                let found = matches_in(&dfa, mode, text);
                assert_eq!(found, expected, "seed {seed}, mode {mode}, {text:?}, {tokens:#?}");
                winners.extend(expected.iter().map(|(id, _)| id.index()));
                texts += 1;
                matched += usize::from(!expected.is_empty());
            }

            let never_won = |id: &usize| tokens[*id].modes.contains(&mode) && !winners.contains(id);
            let expected: Vec<usize> = (0..tokens.len()).filter(never_won).collect();
            let reported = dfa.shadowed.iter().filter(|shadowed| shadowed.mode == mode);
            let reported: Vec<usize> = reported.map(|shadowed| shadowed.pattern.index()).collect();
            assert_eq!(reported, expected, "seed {seed}, mode {mode}, {tokens:#?}");
            shadowed += reported.len();
        }
    }
    println!("{sets} token sets, {texts} texts, {matched} with a match, {shadowed} shadowed");
    assert!(matched > texts / 3 && shadowed > 0, "the generator has stopped reaching its cases");
}
