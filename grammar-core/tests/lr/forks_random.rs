//! Forks of seeded random grammars, against the definitions and against brute force.

use crate::explain::causes;
use crate::table;
use grammar_core::Algorithm::{self, Ielr, Lalr, Lr1};
use grammar_core::explain::{Edit, Parse, Source, Tree};
use grammar_core::{
    Automaton, Conflict, Grammar, Item, Move, ProductionId, StateId, Symbol, Table, TokenId,
    TryRank,
};
use grammar_testkit::{
    Decider, Earley, Plain, Readings, Rng, Shape, all_parses, all_readings, cases, count_parses,
    mark_at_random, random_forking_grammar, random_grammar, short_input, to_yacc,
};
use std::collections::BTreeSet;

const SMALL: Shape = Shape { tokens: 4, rules: 4, symbols: 3, entries: 2, ..Shape::PLAIN };

fn decider(seed: u64) -> Decider {
    if seed.is_multiple_of(2) { Decider::Tries } else { Decider::Guards }
}

#[test]
fn a_table_whose_conflicts_are_all_forks_has_every_parse_and_the_exact_expected_set() {
    let (mut unique, mut ambiguous, mut rejected) = (0, 0, 0);
    for seed in cases(150) {
        let rng = &mut Rng::new(seed);
        let algorithm = rng.pick(&Algorithm::ALL);
        let (grammar, table) = random_forking_grammar(rng, SMALL, algorithm, decider(seed));
        for _ in 0..6 {
            let entry = rng.below(grammar.entries.len());
            let rule = grammar.entries[entry].rule;
            let input = short_input(rng, &grammar, rule);
            match all_readings(&grammar, &table, entry, &input) {
                Some(Readings::Accepted(mut parses)) => {
                    *(if parses.len() == 1 { &mut unique } else { &mut ambiguous }) += 1;
                    let symbols: Vec<_> = input.iter().copied().map(Symbol::Token).collect();
                    assert_eq!(
                        count_parses(&grammar, rule, &symbols, 1 << 20),
                        parses.len() as u64
                    );
                    parses.sort();
                    assert_eq!(Some(parses), all_parses(&grammar, rule, &input), "seed {seed}");
                }
                Some(Readings::Rejected(rejection)) => {
                    rejected += 1;
                    assert_eq!(
                        Earley::recognise(&grammar, rule, &input),
                        Err(rejection),
                        "seed {seed}"
                    );
                }
                None => {}
            }
        }
    }
    println!("{unique} with one parse, {ambiguous} with several, {rejected} rejected");
    assert!(unique >= 100 && ambiguous >= 20 && rejected >= 100);
}

/// Whether the symbols derive something that starts with the token, as Earley's recogniser has it.
fn can_start(grammar: &Grammar, symbols: &[Symbol], token: TokenId) -> bool {
    let mut grammar = grammar.clone();
    let rule = grammar.add_rule("rest".to_owned());
    grammar.add_production(rule, symbols.to_vec());
    Earley::new(&grammar, rule).feed(token)
}

/// The moves of what would be a conflict with no marks, best first, if at most one is unmarked.
fn by_definition(
    grammar: &Grammar,
    automaton: &Automaton,
    conflict: &Conflict,
) -> Option<Vec<Move>> {
    let rank = |id: ProductionId| Some(grammar.productions[id].tries.first()?.rank);
    let state = &automaton.states[conflict.state];
    let mut moves = Vec::new();
    if conflict.shift {
        let goes_on = |item: &&Item| can_start(grammar, item.rest(grammar), conflict.token);
        let best = state.kernel.iter().filter(goes_on).filter_map(|it| rank(it.production)).min();
        let target = state.target(Symbol::Token(conflict.token));
        moves.push((best, target.map_or(Move::Accept, Move::Shift)));
    }
    moves.extend(conflict.reductions.iter().map(|&id| (rank(id), Move::Reduce(id))));
    moves.sort_by_key(|(rank, _)| rank.unwrap_or(TryRank(u32::MAX)));
    let unmarked = moves.iter().filter(|(rank, _)| rank.is_none()).count();
    (unmarked <= 1).then(|| moves.into_iter().map(|(_, possible)| possible).collect())
}

#[test]
fn marks_turn_conflicts_into_forks_and_change_nothing_else() {
    let (mut forks, mut barred) = (0, 0);
    for seed in cases(300) {
        let rng = &mut Rng::new(seed);
        let mut grammar = random_grammar(rng, Shape { precedence: true, shifts: true, ..SMALL });
        let automaton = Automaton::build(&grammar, Lalr).unwrap();
        let before = Table::new(&grammar, &automaton);
        mark_at_random(rng, &mut grammar, Decider::Tries, 50);
        let after = Table::new(&grammar, &automaton);
        assert_eq!(before.state_count(), after.state_count());
        for (state, row) in before.rows.with_ids().filter(|(_, row)| row.reachable) {
            for &(token, chosen) in row.moves.iter().filter(|it| it.1 != Move::Error) {
                let conflict =
                    before.conflicts.iter().find(|it| (it.state, it.token) == (state, token));
                let expected = conflict.and_then(|it| by_definition(&grammar, &automaton, it));
                let moves = after.moves_on(state, token);
                match conflict {
                    Some(conflict) if !after.conflicts.contains(conflict) => {
                        assert_eq!(Some(moves), expected, "seed {seed}");
                        forks += 1;
                    }
                    _ => {
                        assert_eq!(moves, [chosen], "seed {seed}");
                        if let (Some(conflict), Some(_)) = (conflict, expected) {
                            // Only a choice of whether to go on after a rule is beyond marks.
                            let item = automaton.states[state].kernel[0].production;
                            let dot = automaton.states[state].kernel[0].dot as usize;
                            let last = grammar.productions[item].symbols[dot - 1];
                            assert!(
                                conflict.shift && matches!(last, Symbol::Rule(_)),
                                "seed {seed}"
                            );
                            barred += 1;
                        }
                    }
                }
            }
        }
    }
    println!("{forks} forks, {barred} conflicts that marks may not settle");
    assert!(forks >= 100 && barred >= 20);
}

/// Whether, after every viable prefix, the table has the canonical table's moves wherever that has any.
fn forks_as_canonical(grammar: &Grammar, algorithm: Algorithm) -> bool {
    let automata = [Lr1, algorithm].map(|algorithm| Automaton::build(grammar, algorithm).unwrap());
    let tables = [0, 1].map(|i| Table::new(grammar, &automata[i]));
    let starts = automata[0].states.ids().take(grammar.entries.len());
    let mut pending: Vec<[StateId; 2]> = starts.map(|start| [start; 2]).collect();
    let mut seen = BTreeSet::new();
    while let Some(states) = pending.pop() {
        if !tables[0].rows[states[0]].reachable || !seen.insert(states) {
            continue;
        }
        let mut follow = |symbol| {
            pending.push([0, 1].map(|i| automata[i].states[states[i]].target(symbol).unwrap()));
        };
        let row = &tables[0].rows[states[0]];
        row.gotos.iter().for_each(|&(rule, _)| follow(Symbol::Rule(rule)));
        for &(token, _) in &row.moves {
            let anywhere = |it| if let Move::Shift(_) = it { Move::Shift(StateId(0)) } else { it };
            let [canonical, other] = [0, 1].map(|i| {
                Vec::from_iter(tables[i].moves_on(states[i], token).into_iter().map(anywhere))
            });
            if canonical != other {
                return false;
            }
            if canonical.contains(&Move::Shift(StateId(0))) {
                follow(Symbol::Token(token));
            }
        }
    }
    true
}

#[test]
fn ielr_has_the_forks_of_canonical_lr1() {
    let mut lalr_differs = 0;
    for seed in cases(500) {
        let rng = &mut Rng::new(seed);
        let mut grammar = random_grammar(rng, Shape { entries: 2, shifts: true, ..Shape::YACC });
        mark_at_random(rng, &mut grammar, decider(seed), 50);
        assert!(forks_as_canonical(&grammar, Ielr), "seed {seed}\n{}", to_yacc(&grammar));
        lalr_differs += usize::from(!forks_as_canonical(&grammar, Lalr));
    }
    println!("LALR moves differently in {lalr_differs} grammars");
    assert!(lalr_differs >= 20, "the grammars must need splitting");
}

/// The production that the example reduces at the dot, or `None` if it shifts there.
fn move_at_dot(parse: &Parse) -> Option<ProductionId> {
    let mut pending = vec![&parse.tree];
    while let Some(tree) = pending.pop() {
        if let Tree::Node(id, children) = tree {
            if children.last() == Some(&Tree::Dot) {
                return Some(*id);
            }
            pending.extend(children);
        }
    }
    None
}

#[test]
fn an_offered_try_has_the_fewest_marks_and_names_the_winner() {
    let (mut offered, mut picked) = (0, 0);
    for seed in cases(150) {
        let rng = &mut Rng::new(seed);
        let mut grammar = random_grammar(rng, SMALL);
        mark_at_random(rng, &mut grammar, Decider::Tries, 15);
        for cause in causes(&grammar, Lalr) {
            let Some(fix) = &cause.fix else { continue };
            let [Edit::Try(places)] = &*fix.edits else { continue };
            let with = |places: Vec<ProductionId>| {
                table(&Plain.edited(&grammar, &[Edit::Try(places)]).unwrap(), Lalr)
            };
            let settles = |table: &Table| {
                let mut cells = table.conflicts.iter().map(|it| (it.state, it.token));
                !cells.any(|cell| cause.clashes.iter().any(|it| (it.state, it.token) == cell))
            };
            let fixed = with(places.clone());
            assert!(settles(&fixed), "seed {seed}");
            let count = grammar.productions.len();
            for set in
                (0..1_u32 << count).filter(|set| set.count_ones() as usize + 1 == places.len())
            {
                let fewer = grammar.productions.ids().filter(|id| set >> id.0 & 1 == 1);
                assert!(!settles(&with(fewer.collect())), "seed {seed}");
            }
            offered += 1;
            if let Some(winner) = fix.picks {
                let moves = fixed.moves_on(cause.clashes[0].state, cause.clashes[0].token);
                let position = |i: usize| {
                    let reduced = move_at_dot(cause.examples[i].as_ref().unwrap());
                    let own = |it: &Move| match *it {
                        Move::Reduce(id) => reduced == Some(id),
                        _ => reduced.is_none(),
                    };
                    moves.iter().position(own).unwrap()
                };
                assert!(position(winner) < position(1 - winner), "seed {seed}");
                picked += 1;
            }
        }
    }
    println!("{offered} offered, {picked} with a winner");
    assert!(offered >= 20 && picked >= 10);
}
