//! What is accepted, where a parse stops, and what it expected there.

use crate::subject::{Subject, live_trees, load, runs_code, table, tokens};
use grammar_core::{Algorithm, Grammar, ProductionId, Symbol, Table, TokenId};
use grammar_runtime::Status;
use grammar_testkit::{
    Earley, Rejection, Rng, Run, Shape, cases, random_grammar, random_input, run_table,
};
use std::ops::Range;

/// Checks every way of parsing against `verdict`, and gives the reductions of each that succeeds.
pub fn check(
    grammar: &Grammar,
    entry: usize,
    input: &[TokenId],
    verdict: &Result<(), Rejection>,
    case: &dyn Fn() -> String,
) -> Vec<Vec<(ProductionId, Range<usize>)>> {
    let mut subject = Subject(grammar);
    let mut reductions = Vec::new();
    for (way, outcome) in subject.parse(entry, input).into_iter().enumerate() {
        let found = outcome.map(|tree| reductions.push(tree.reductions.clone())).map_err(|error| {
            Rejection { at: error.span().start, expected: tokens(grammar, error.expected()) }
        });
        assert_eq!(&found, verdict, "way {way}, {}", case());
    }
    assert_eq!(live_trees(), 0, "{}", case());

    let fed = subject.text_parser(entry, input);
    match (fed.status(), verdict) {
        (Status::Complete, Ok(())) => {}
        (Status::Incomplete, Err(rejection)) if rejection.at == input.len() => {}
        (Status::Wrong(error), Err(rejection)) if rejection.at < input.len() => {
            assert_eq!(error.span(), rejection.at..rejection.at + 1, "{}", case());
        }
        (status, _) => panic!("{status:?} for {verdict:?}, {}", case()),
    }
    if let Err(rejection) = verdict {
        assert_eq!(tokens(grammar, fed.expected()), rejection.expected, "{}", case());
        // A token that is refused leaves no trace.
        let mut parser = subject.token_parser(entry);
        input.iter().take(rejection.at + 1).for_each(|&token| drop(parser.feed(token)));
        assert_eq!(tokens(grammar, parser.expected()), rejection.expected, "{}", case());
        assert_eq!(parser.is_complete(), rejection.expected.contains(&TokenId::END));
    }
    reductions
}

#[test]
fn every_algorithm_agrees_with_earley() {
    let (mut tables, mut inputs, mut rejected) = (0, 0, 0);
    for seed in cases(1500) {
        let rng = &mut Rng::new(seed);
        let grammar = &random_grammar(rng, Shape { entries: 2, ..Shape::PLAIN });
        let entry = rng.below(grammar.entries.len());
        let rule = grammar.entries[entry].rule;
        let mut samples = Vec::new();
        for algorithm in Algorithm::ALL {
            let table = table(grammar, algorithm);
            if !table.conflicts.is_empty() {
                continue;
            }
            while samples.len() < 8 {
                let input = random_input(rng, grammar, rule);
                samples.push((Earley::recognise(grammar, rule, &input), input));
            }
            load(grammar, &table, rng.percent(50), |_| false);
            for (verdict, input) in &samples {
                let case = || format!("seed {seed}, {algorithm:?}, {input:?}");
                check(grammar, entry, input, verdict, &case);
                inputs += 1;
                rejected += usize::from(verdict.is_err());
            }
            tables += 1;
        }
    }
    println!("{tables} tables, {inputs} inputs, {rejected} rejected");
    assert!(tables > 1000 && rejected > inputs / 5 && rejected < inputs * 4 / 5);
}

/// Precedence and settled conflicts change the language, so here the judge is the textbook driver on
/// the table before it is packed, which has no default reductions.
#[test]
fn packing_keeps_precedence_and_settled_conflicts() {
    let mut inputs = 0;
    for seed in cases(1500) {
        let rng = &mut Rng::new(seed);
        let grammar = &random_grammar(rng, Shape { shifts: true, ..Shape::YACC });
        let algorithm = rng.pick(&Algorithm::ALL);
        let table = &table(grammar, algorithm);
        load(grammar, table, rng.percent(50), |_| false);
        for _ in 0..6 {
            let input = &random_input(rng, grammar, grammar.entries[0].rule);
            let (verdict, wanted) = match run_table(grammar, table, 0, input) {
                Run::Accepted(productions) => (Ok(()), with_spans(grammar, &productions)),
                Run::Stopped(at) => {
                    let expected = try_each(grammar, table, &input[..at]);
                    (Err(Rejection { at, expected }), Vec::new())
                }
            };
            let case = || format!("seed {seed}, {algorithm:?}, {input:?}");
            for reductions in check(grammar, 0, input, &verdict, &case) {
                assert_eq!(reductions, wanted, "{}", case());
            }
            inputs += 1;
        }
    }
    println!("{inputs} inputs");
}

fn try_each(grammar: &Grammar, table: &Table, prefix: &[TokenId]) -> Vec<TokenId> {
    let goes_on = |&token: &TokenId| {
        let mut input = prefix.to_vec();
        input.extend((token != TokenId::END).then_some(token));
        run_table(grammar, table, 0, &input) != Run::Stopped(prefix.len())
    };
    grammar.tokens.ids().filter(goes_on).collect()
}

/// The reductions that run code, with the spans that the tree gives them.
pub fn with_spans(
    grammar: &Grammar,
    productions: &[ProductionId],
) -> Vec<(ProductionId, Range<usize>)> {
    /// Read backwards, the reductions are a rightmost derivation. Gives the phrase's length.
    fn derive(
        grammar: &Grammar,
        productions: &mut dyn Iterator<Item = &ProductionId>,
        after: usize,
        found: &mut Vec<(ProductionId, usize, usize)>,
    ) -> usize {
        let (id, index, mut length) = (*productions.next().unwrap(), found.len(), 0);
        found.push((id, after, 0));
        for symbol in grammar.productions[id].symbols.iter().rev() {
            length += match symbol {
                Symbol::Token(_) => 1,
                Symbol::Rule(_) => derive(grammar, productions, after + length, found),
            };
        }
        found[index].2 = length;
        length
    }
    let mut found = Vec::new();
    let total = derive(grammar, &mut productions.iter().rev(), 0, &mut found);
    let with_code = found.into_iter().rev().filter(|found| runs_code(grammar, found.0));
    with_code.map(|(id, after, length)| (id, total - after - length..total - after)).collect()
}
