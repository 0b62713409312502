//! What recovery gives is a sentence, and is the input but for what the errors say was assumed.

use crate::readings::SMALL;
use crate::subject::{Subject, Tree, live_trees, load, table, tokens};
use grammar_core::{Algorithm, Grammar, RuleId, Symbol, TokenId};
use grammar_runtime::{Error, Recovered, Repair};
use grammar_testkit::{
    Decider, Earley, Rng, Shape, cases, random_forking_grammar, random_grammar, random_input,
};
use std::convert::Infallible;

/// Stands for text that no token matches.
const INVALID: TokenId = TokenId(20);

fn add_error_alternatives(rng: &mut Rng, grammar: &mut Grammar) {
    for _ in 0..=rng.below(2) {
        let rule = RuleId(rng.below(grammar.rules.len() - 1) as u32);
        let mut symbols = vec![Symbol::Token(TokenId::ERROR)];
        for _ in 0..rng.below(3) {
            let token = TokenId(2 + rng.below(grammar.tokens.len() - 2) as u32);
            symbols.insert(rng.below(symbols.len() + 1), Symbol::Token(token));
        }
        grammar.add_production(rule, symbols);
    }
}

fn broken_input(rng: &mut Rng, grammar: &Grammar) -> Vec<TokenId> {
    let mut input = Vec::new();
    for _ in 0..rng.pick(&[1, 1, 2, 3]) {
        input.extend(random_input(rng, grammar, grammar.entries[0].rule));
    }
    if rng.percent(25) {
        input.insert(rng.below(input.len() + 1), INVALID);
    }
    input.retain(|&token| token != TokenId::ERROR);
    input
}

/// The tokens of the input that no repair has removed, and the number that were inserted.
fn survivors(input: &[TokenId], errors: &[Error<Infallible>]) -> (Vec<usize>, usize) {
    let (mut kept, mut inserted): (Vec<usize>, _) = ((0..input.len()).collect(), 0);
    for repair in errors.iter().flat_map(Error::repairs) {
        match repair {
            Repair::Delete { span, .. } | Repair::Skip { span, .. } => {
                kept.retain(|position| !span.contains(position));
            }
            _ => inserted += 1,
        }
    }
    (kept, inserted)
}

fn summary(recovered: &Recovered<Tree, Infallible>) -> String {
    let errors = recovered.errors.iter().map(|error| (error.kind(), error.span(), error.repairs()));
    format!("{:?} {:?}", recovered.value, errors.collect::<Vec<_>>())
}

#[test]
fn the_value_is_the_input_as_repaired() {
    check_values(200, 50, 100, |rng| {
        let mut grammar = random_grammar(rng, Shape::YACC);
        if rng.percent(40) {
            add_error_alternatives(rng, &mut grammar);
        }
        grammar
    });
}

/// Recovery may add conflicts, which are left to the defaults.
fn forking_grammar(rng: &mut Rng, decider: Decider) -> Grammar {
    let (mut grammar, _) = random_forking_grammar(rng, SMALL, Algorithm::Lalr, decider);
    if rng.percent(30) {
        add_error_alternatives(rng, &mut grammar);
    }
    grammar
}

#[test]
fn the_value_is_the_input_as_repaired_when_reading_ahead() {
    check_values(100, 50, 50, |rng| forking_grammar(rng, Decider::Tries));
}

#[test]
fn the_value_is_the_input_as_repaired_with_guards() {
    // A refusal leaves no value.
    check_values(40, 15, 0, |rng| forking_grammar(rng, Decider::Guards));
}

/// More than `percent` of the inputs must give a value, with more than `repairs` of each kind in all.
fn check_values(
    grammars: u64,
    percent: u64,
    repairs: u64,
    make_grammar: impl Fn(&mut Rng) -> Grammar,
) {
    let (mut inputs, mut values, mut counts) = (0, 0, [0; 3]);
    for seed in cases(grammars) {
        let rng = &mut Rng::new(seed);
        let (grammar, algorithm) = (&make_grammar(rng), rng.pick(&Algorithm::ALL));
        let insertable: Vec<bool> = grammar.tokens.iter().map(|_| rng.percent(50)).collect();
        load(grammar, &table(grammar, algorithm), true, |token| insertable[token.index()]);
        let mut subject = Subject(grammar);
        for _ in 0..4 {
            let input = &broken_input(rng, grammar);
            let case = format!("seed {seed}, {input:?}");
            let ([plain, ..], [recovered, from_tokens]) =
                (subject.parse(0, input), subject.recover(input));
            assert_eq!(summary(&recovered), summary(&from_tokens), "{case}");
            let gist = |error: &Error<_>| (error.span(), tokens(grammar, error.expected()));
            assert_eq!(
                plain.as_ref().err().map(gist),
                recovered.errors.first().map(gist),
                "{case}"
            );
            inputs += 1;

            let Some(tree) = &recovered.value else { continue };
            let sentence: Vec<_> = tree.leaves.iter().map(|leaf| leaf.0).collect();
            let verdict = Earley::recognise(grammar, grammar.entries[0].rule, &sentence);
            assert_eq!(verdict, Ok(()), "{case}");
            let (kept, inserted) = survivors(input, &recovered.errors);
            let real: Vec<_> = tree.leaves.iter().filter_map(|leaf| leaf.1).collect();
            assert_eq!(real, kept, "{case}: {}", summary(&recovered));
            let made_up =
                tree.leaves.iter().filter(|leaf| leaf.1.is_none() && leaf.0 != TokenId::ERROR);
            assert!(made_up.clone().count() <= inserted, "{case}");
            assert!(made_up.clone().all(|leaf| insertable[leaf.0.index()]), "{case}");
            for (position, _) in input.iter().enumerate().filter(|(_, token)| **token == INVALID) {
                let there = recovered.errors.iter().filter(|error| error.span().start == position);
                assert_eq!(there.count(), 1, "{case}");
            }
            values += 1;
            for repair in recovered.errors.iter().flat_map(Error::repairs) {
                counts[match repair {
                    Repair::Insert { .. } => 0,
                    Repair::Delete { .. } => 1,
                    _ => 2,
                }] += 1;
            }
        }
        assert_eq!(live_trees(), 0, "seed {seed}");
    }
    println!("{inputs} inputs, {values} values, {counts:?} insertions, deletions and skips");
    assert!(values > inputs * percent / 100);
    assert!(counts.iter().all(|&count| count > repairs));
}

/// Whether `edits` insertions, deletions and replacements, with fewer than three tokens between any two, lead to
/// three tokens in a row or to the end.
fn can_repair(earley: &Earley, rest: &[TokenId], edits: usize) -> bool {
    let goes_on = |mut earley: Earley, mut rest: &[TokenId]| {
        for _ in 0..3 {
            if edits > 1 && can_repair(&earley, rest, edits - 1) {
                return true;
            }
            match rest.split_first() {
                None => return earley.expected().contains(&TokenId::END),
                Some((&token, after)) if earley.feed(token) => rest = after,
                Some(_) => return false,
            }
        }
        true
    };
    let inserts = earley.expected().into_iter().any(|token| {
        let mut earley = earley.clone();
        earley.feed(token)
            && (goes_on(earley.clone(), rest) || !rest.is_empty() && goes_on(earley, &rest[1..]))
    });
    inserts || !rest.is_empty() && goes_on(earley.clone(), &rest[1..])
}

#[test]
fn a_repair_is_as_cheap_as_brute_force_finds() {
    let mut by_cost = [0; 4];
    for seed in cases(1500) {
        let rng = &mut Rng::new(seed);
        let grammar = &random_grammar(rng, Shape::PLAIN);
        let (table, rule) = (table(grammar, rng.pick(&Algorithm::ALL)), grammar.entries[0].rule);
        if !table.conflicts.is_empty() {
            continue;
        }
        load(grammar, &table, true, |_| true);
        for _ in 0..6 {
            let input = &random_input(rng, grammar, rule);
            let mut earley = Earley::new(grammar, rule);
            let at = input.iter().take_while(|&&token| earley.feed(token)).count();
            let [recovered, _] = Subject(grammar).recover(input);
            let Some(error) = recovered.errors.first() else { continue };
            let cheapest = (1..=3).find(|&edits| can_repair(&earley, &input[at..], edits));
            // The message spells out four edits, and unlike `repairs()` has a replacement as one.
            let message = error.to_string();
            let edits =
                ["inserted ", "deleted ", "replaced "].map(|it| message.matches(it).count());
            let cost = Some(edits.iter().sum()).filter(|&cost| cost <= 3);
            let skips = error.repairs().iter().any(|repair| matches!(repair, Repair::Skip { .. }));
            // Panic mode may have inserted a few tokens and then given up.
            let gave_up = recovered.value.is_none() && recovered.errors.len() == 1;
            assert_eq!(
                cost.filter(|_| !skips && !gave_up),
                cheapest,
                "seed {seed}, {input:?}: {error}"
            );
            by_cost[cheapest.unwrap_or(0)] += 1;
        }
    }
    println!("repairs of more than 3, then 1, 2 and 3 edits: {by_cost:?}");
    assert!(by_cost.iter().all(|&count| count > 10));
}
