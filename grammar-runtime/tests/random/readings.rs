//! Grammars whose conflicts are all marked `#[try]`, against a list of all their parses.

use crate::parsing::{check, with_spans};
use crate::subject::{Subject, load};
use grammar_core::Algorithm;
use grammar_runtime::{Error, ErrorKind};
use grammar_testkit::{
    Decider, Earley, Readings, Rng, Shape, all_readings, cases, random_forking_grammar,
    random_input, short_input, to_yacc,
};

pub const SMALL: Shape = Shape { tokens: 4, rules: 4, symbols: 3, ..Shape::PLAIN };

#[test]
fn the_best_reading_wins_and_only_its_actions_run() {
    let (mut unique, mut ambiguous, mut rejected) = (0, 0, 0);
    for seed in cases(300) {
        let rng = &mut Rng::new(seed);
        let algorithm = rng.pick(&Algorithm::ALL);
        let shape = Shape { entries: 2, precedence: rng.percent(30), ..SMALL };
        let (grammar, table) = &random_forking_grammar(rng, shape, algorithm, Decider::Tries);
        load(grammar, table, rng.percent(50), |_| false);
        for _ in 0..6 {
            let entry = rng.below(grammar.entries.len());
            let input = &short_input(rng, grammar, grammar.entries[entry].rule);
            let case = || format!("seed {seed}, {algorithm:?}, {input:?}\n{}", to_yacc(grammar));
            match all_readings(grammar, table, entry, input) {
                Some(Readings::Accepted(parses)) => {
                    for reductions in check(grammar, entry, input, &Ok(()), &case) {
                        assert_eq!(reductions, with_spans(grammar, &parses[0]), "{}", case());
                    }
                    *(if parses.len() == 1 { &mut unique } else { &mut ambiguous }) += 1;
                }
                Some(Readings::Rejected(rejection)) => {
                    check(grammar, entry, input, &Err(rejection), &case);
                    rejected += 1;
                }
                None => {}
            }
        }
    }
    println!("{unique} with one parse, {ambiguous} with several, {rejected} rejected");
    assert!(unique >= 200 && ambiguous >= 40 && rejected >= 200);
}

/// These inputs have too many readings to list.
#[test]
fn longer_inputs_agree_with_earley() {
    let (mut checked, mut refused) = (0, 0);
    for seed in cases(200) {
        let rng = &mut Rng::new(seed);
        let algorithm = rng.pick(&Algorithm::ALL);
        let (grammar, table) = &random_forking_grammar(rng, SMALL, algorithm, Decider::Tries);
        load(grammar, table, rng.percent(50), |_| false);
        let rule = grammar.entries[0].rule;
        for _ in 0..4 {
            let input = &random_input(rng, grammar, rule);
            let case = || format!("seed {seed}, {algorithm:?}, {input:?}\n{}", to_yacc(grammar));
            let is_refused =
                |error: Error<_>| matches!(error.kind(), ErrorKind::TooAmbiguous { .. });
            if Subject(grammar).parse(0, input).into_iter().any(|way| way.is_err_and(is_refused)) {
                refused += 1;
                continue;
            }
            checked += 1;
            let ways = check(grammar, 0, input, &Earley::recognise(grammar, rule, input), &case);
            assert!(ways.windows(2).all(|pair| pair[0] == pair[1]), "{}", case());
        }
    }
    assert!(200 * refused < checked, "{refused} were too ambiguous, and {checked} were not");
}
