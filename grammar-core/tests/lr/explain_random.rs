//! Explanations for seeded random grammars, checked by counting parses and by rebuilding.

use crate::explain::{bracketed, causes};
use crate::table;
use grammar_core::explain::{Cause, Choice, Edit, Parse, Reason, Source, Tree};
use grammar_core::{Algorithm, Entry, Grammar, Symbol, TokenId};
use grammar_testkit::{
    Earley, Plain, Readings, Rng, Shape, all_readings, cases, count_parses, random_grammar, to_yacc,
};
use std::collections::BTreeSet;

/// The symbol at the root, once every node has been checked against its production.
fn root(grammar: &Grammar, tree: &Tree) -> Option<Symbol> {
    match tree {
        Tree::Dot => None,
        Tree::Leaf(symbol) => Some(*symbol),
        Tree::Node(id, children) => {
            let symbols: Vec<Symbol> = children.iter().filter_map(|c| root(grammar, c)).collect();
            assert_eq!(symbols, grammar.productions[*id].symbols);
            Some(Symbol::Rule(grammar.productions[*id].rule))
        }
    }
}

/// Whether the dot is where the choice puts it.
fn makes(tree: &Tree, choice: Choice) -> bool {
    let Tree::Node(id, children) = tree else { return false };
    match (children.iter().position(|child| *child == Tree::Dot), choice) {
        (Some(at), Choice::Reduce(reduced)) => *id == reduced && at == children.len() - 1,
        // To accept is to shift the end of the input.
        (Some(at), Choice::Shift(item)) => at < children.len() - 1 || item.production == *id,
        (None, _) => children.iter().any(|child| makes(child, choice)),
    }
}

fn check_example(grammar: &Grammar, parse: &Parse, token: TokenId, choice: Choice) {
    root(grammar, &parse.tree);
    assert!(makes(&parse.tree, choice), "{choice:?}: {}", bracketed(grammar, &parse.tree));
    let next = parse.symbols().get(parse.dot()).copied();
    assert_eq!(next.unwrap_or(Symbol::Token(TokenId::END)), Symbol::Token(token));
}

/// The token and the rule of each reduction that is in a conflict.
fn conflicts(grammar: &Grammar, algorithm: Algorithm) -> BTreeSet<(TokenId, u32, bool)> {
    let mut found = BTreeSet::new();
    for conflict in table(grammar, algorithm).conflicts {
        let rules = conflict.reductions.iter().map(|&id| grammar.productions[id].rule.0);
        found.extend(rules.map(|rule| (conflict.token, rule, conflict.shift)));
    }
    found
}

fn check_fix(grammar: &Grammar, used: Algorithm, cause: &Cause, is_alone: bool) {
    let edits = &cause.fix.as_ref().unwrap().edits;
    let algorithm = if let [Edit::Algorithm(stronger)] = **edits { stronger } else { used };
    let edited = Plain.edited(grammar, edits).unwrap();
    let (before, after) = (conflicts(grammar, used), conflicts(&edited, algorithm));
    if let Some(input) = &cause.fix.as_ref().unwrap().rejects {
        let is_lost = |(number, entry): (usize, &Entry)| {
            Earley::recognise(grammar, entry.rule, input).is_ok()
                && !matches!(
                    all_readings(&edited, &table(&edited, algorithm), number, input),
                    Some(Readings::Accepted(_))
                )
        };
        assert!(grammar.entries.iter().enumerate().any(is_lost), "the input is not lost");
    }
    assert!(!is_alone || after.is_empty());
    let known =
        |new: &(TokenId, u32, bool)| before.iter().any(|old| (old.0, old.1) == (new.0, new.1));
    assert!(after.iter().all(known), "a new conflict");
    if edits.iter().any(|edit| matches!(edit, Edit::Inline(_))) {
        return;
    }
    for conflict in table(&edited, algorithm).conflicts {
        for clash in cause.clashes.iter().filter(|clash| clash.token == conflict.token) {
            let has = |id| conflict.reductions.contains(&id);
            let is_left = match clash.rival {
                Choice::Shift(_) => conflict.shift && has(clash.reduce),
                // Where a third move beats both, the conflict belongs to another cause.
                Choice::Reduce(rival) => {
                    !conflict.shift && conflict.reductions[0] == clash.reduce && has(rival)
                }
            };
            assert!(!is_left, "the conflict is still there");
        }
    }
}

#[test]
fn examples_are_parses_and_fixes_remove_their_conflicts() {
    let (mut ambiguous, mut lookahead, mut algorithms, mut fixes) = (0, 0, 0, 0);
    let mut unfixed = 0;
    for seed in cases(100) {
        let rng = &mut Rng::new(seed);
        let precedence = seed % 2 == 0;
        let shape = Shape { entries: 2, rules: 4, precedence, shifts: precedence, ..Shape::PLAIN };
        let grammar = random_grammar(rng, shape);
        let algorithm = rng.pick(&[Algorithm::ALL, [Algorithm::Lalr; 5]].concat());
        // Shown if the test fails.
        println!("seed {seed}, {algorithm:?}\n{}", to_yacc(&grammar));
        let causes = causes(&grammar, algorithm);
        assert_eq!(causes.is_empty(), table(&grammar, algorithm).conflicts.is_empty());
        for cause in &causes {
            let clash = cause.clashes[0];
            for (example, choice) in cause.examples.iter().zip(clash.choices()) {
                example
                    .iter()
                    .for_each(|parse| check_example(&grammar, parse, clash.token, choice));
            }
            match (cause.reason, &cause.examples) {
                (Reason::Ambiguous, [Some(first), Some(second)]) => {
                    let input = first.symbols();
                    assert_eq!((first.entry, &input), (second.entry, &second.symbols()));
                    assert_eq!(count_parses(&grammar, first.entry, &input, 2), 2);
                    ambiguous += 1;
                }
                (Reason::Ambiguous, _) => panic!("no proof"),
                // Precedence can take away every input that a move is for.
                (Reason::Lookahead { .. }, _) if precedence => {}
                (Reason::Lookahead { .. }, [Some(first), Some(second)]) => {
                    let [a, b] =
                        [first, second].map(|parse| parse.symbols()[..parse.dot()].to_vec());
                    assert_eq!(a, b);
                    lookahead += 1;
                }
                (Reason::Lookahead { .. }, _) => panic!("no examples"),
                (Reason::Algorithm(_), _) => algorithms += 1,
                (Reason::Unexamined, _) => {}
            }
            if cause.fix.is_some() {
                check_fix(&grammar, algorithm, cause, causes.len() == 1);
                fixes += 1;
            } else {
                unfixed += 1;
            }
        }
    }
    println!("{ambiguous} ambiguous, {lookahead} lookahead, {algorithms} algorithm, {fixes} fixes");
    // Where no mark may decide, either side can leave some alternative dead.
    println!("{unfixed} causes with no fix");
    assert!(unfixed * 100 <= fixes);
    assert!(ambiguous >= 40 && lookahead >= 5 && algorithms >= 3 && fixes >= 20);
}

/// The length of the shortest input with two parses, if that is at most `longest`.
fn shortest_ambiguity(grammar: &Grammar, longest: usize) -> Option<usize> {
    let rule = grammar.entries[0].rule;
    let mut prefixes = vec![(Vec::new(), Earley::new(grammar, rule))];
    for length in 0..=longest {
        let mut longer = Vec::new();
        for (input, earley) in &prefixes {
            for token in earley.expected() {
                if token != TokenId::END {
                    let mut earley = earley.clone();
                    earley.feed(token);
                    longer.push(([&input[..], &[Symbol::Token(token)]].concat(), earley));
                } else if count_parses(grammar, rule, input, 2) == 2 {
                    return Some(length);
                }
            }
        }
        prefixes = longer;
    }
    None
}

#[test]
fn no_short_ambiguity_is_missed() {
    let (mut found, mut ruled_out) = (0, 0);
    for seed in cases(100) {
        let shape = Shape { tokens: 3, rules: 3, ..Shape::PLAIN };
        let grammar = random_grammar(&mut Rng::new(seed), shape);
        let causes = causes(&grammar, Algorithm::Lalr);
        let is_open = |cause: &Cause| {
            matches!(cause.reason, Reason::Lookahead { gave_up: true } | Reason::Unexamined)
        };
        if causes.is_empty() || causes.iter().any(is_open) {
            continue;
        }
        let proofs = causes.iter().filter(|cause| cause.reason == Reason::Ambiguous);
        let ours = proofs.flat_map(|cause| &cause.examples[0]).map(|it| it.symbols().len()).min();
        let Some(shortest) = shortest_ambiguity(&grammar, 5) else {
            ruled_out += usize::from(ours.is_none());
            continue;
        };
        // In an example, an empty rule before the dot counts as a symbol.
        let has_empty = grammar.productions.iter().any(|it| it.symbols.is_empty());
        // Of three moves, the two that lose are searched only if the others show no ambiguity.
        let conflicts = table(&grammar, Algorithm::Lalr).conflicts;
        let has_three = conflicts.iter().any(|it| it.reductions.len() + usize::from(it.shift) > 2);
        assert!(
            ours.is_some_and(|ours| has_empty || has_three || ours <= shortest),
            "{}",
            to_yacc(&grammar)
        );
        found += 1;
    }
    println!("{found} ambiguities found, {ruled_out} ruled out");
    assert!(found >= 10 && ruled_out >= 2);
}
