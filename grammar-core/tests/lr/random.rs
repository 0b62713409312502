//! Seeded random grammars: the constructions against each other, and against Earley's recogniser.

use crate::table;
use grammar_core::Algorithm::{self, Ielr, Lalr, Lr0, Lr1, Slr};
use grammar_core::{Automaton, Grammar, ItemLookaheads, StateId, Symbol, Table, class};
use grammar_testkit::{
    Earley, Rng, Run, Shape, cases, count_parses, random_grammar, random_input, run_table, to_yacc,
};

#[test]
fn lalr_is_the_canonical_collection_merged_by_core() {
    for seed in cases(500) {
        let grammar = random_grammar(&mut Rng::new(seed), Shape { entries: 2, ..Shape::PLAIN });
        let canonical = Automaton::build(&grammar, Lr1).unwrap();
        let lalr = Automaton::build(&grammar, Lalr).unwrap();
        assert_eq!(lalr, canonical.merge_by_core().automaton, "{}", to_yacc(&grammar));
        assert_eq!(lalr, Automaton::build(&grammar, Ielr).unwrap().merge_by_core().automaton);
    }
}

#[test]
fn an_items_lookaheads_are_those_of_the_reduction_it_leads_to() {
    for seed in cases(100) {
        let grammar = random_grammar(&mut Rng::new(seed), Shape { entries: 2, ..Shape::PLAIN });
        for algorithm in [Lr0, Slr, Lr1] {
            let automaton = Automaton::build(&grammar, algorithm).unwrap();
            let lookaheads = ItemLookaheads::new(&grammar, &automaton);
            for state in automaton.states.ids() {
                for (item, set) in lookaheads.of(state) {
                    let step =
                        |at: StateId, next: &Symbol| automaton.states[at].target(*next).unwrap();
                    let end = &automaton.states[item.rest(&grammar).iter().fold(state, step)];
                    assert!(end.reductions.contains(&(item.production, set)), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn the_class_is_the_first_algorithm_with_no_conflict() {
    for seed in cases(500) {
        let grammar = random_grammar(&mut Rng::new(seed), Shape::YACC);
        let mut plain = grammar.clone();
        plain.tokens.iter_mut().for_each(|token| token.precedence = None);
        let fits = |&algorithm: &Algorithm| table(&plain, algorithm).conflicts.is_empty();
        assert_eq!(
            class(&grammar),
            Ok([Lr0, Slr, Lalr, Lr1].into_iter().find(fits)),
            "seed {seed}"
        );
    }
}

/// Whether, after every viable prefix, `other` has each move that the canonical table has.
fn moves_as_canonical(grammar: &Grammar, algorithm: Algorithm) -> bool {
    let automata = [Lr1, algorithm].map(|algorithm| Automaton::build(grammar, algorithm).unwrap());
    let [canonical, other] = [0, 1].map(|i| Table::new(grammar, &automata[i]));
    let starts = automata[0].states.ids().take(grammar.entries.len());
    let mut pending: Vec<(StateId, StateId)> = starts.map(|start| (start, start)).collect();
    let mut seen = std::collections::BTreeSet::new();
    while let Some((ours, theirs)) = pending.pop() {
        if !seen.insert((ours, theirs)) {
            continue;
        }
        for &(token, expected) in &canonical.rows[ours].moves {
            use grammar_core::Move::Shift;
            match (expected, other.rows[theirs].move_on(token)) {
                (Shift(_), Some(Shift(_))) => {}
                (expected, found) if found == Some(expected) => {}
                _ => return false,
            }
        }
        for &(symbol, target) in &automata[0].states[ours].transitions {
            pending.push((target, automata[1].states[theirs].target(symbol).unwrap()));
        }
    }
    true
}

#[test]
fn ielr_builds_the_trees_of_canonical_lr1() {
    let mut lalr_differs = 0;
    for seed in cases(500) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(rng, Shape { entries: 2, shifts: true, ..Shape::YACC });
        assert!(moves_as_canonical(&grammar, Ielr), "seed {seed}\n{}", to_yacc(&grammar));
        lalr_differs += usize::from(!moves_as_canonical(&grammar, Lalr));
        let tables = [Ielr, Lr1].map(|algorithm| table(&grammar, algorithm));
        for _ in 0..10 {
            let entry = rng.below(grammar.entries.len());
            let input = random_input(rng, &grammar, grammar.entries[entry].rule);
            let [ielr, canonical] = [0, 1].map(|i| run_table(&grammar, &tables[i], entry, &input));
            assert_eq!(ielr, canonical, "seed {seed}");
        }
    }
    println!("LALR moves differently in {lalr_differs} grammars");
    assert!(lalr_differs >= 20, "the grammars must need splitting");
}

#[test]
fn tables_without_conflicts_agree_with_earley() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in cases(500) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(rng, Shape { entries: 2, ..Shape::PLAIN });
        let mut tables = Algorithm::ALL.map(|algorithm| table(&grammar, algorithm)).to_vec();
        tables.retain(|table| table.conflicts.is_empty());
        for _ in 0..if tables.is_empty() { 0 } else { 12 } {
            let entry = rng.below(grammar.entries.len());
            let rule = grammar.entries[entry].rule;
            let input = random_input(rng, &grammar, rule);
            let expected = Earley::recognise(&grammar, rule, &input).err().map(|error| error.at);
            *(if expected.is_none() { &mut accepted } else { &mut rejected }) += 1;
            for table in &tables {
                let stopped = match run_table(&grammar, table, entry, &input) {
                    Run::Accepted(_) => None,
                    Run::Stopped(at) => Some(at),
                };
                assert_eq!(stopped, expected, "seed {seed}: {input:?}\n{}", to_yacc(&grammar));
            }
            if input.len() <= 8 {
                let symbols: Vec<Symbol> = input.into_iter().map(Symbol::Token).collect();
                assert_eq!(
                    count_parses(&grammar, rule, &symbols, 2),
                    u64::from(expected.is_none())
                );
            }
        }
    }
    println!("{accepted} inputs accepted, {rejected} rejected");
    assert!(accepted > 300 && rejected > 300);
}
