//! What guards and `#[try]` marks settle, on grammars whose forks are known.

use crate::table;
use grammar_core::Algorithm::{self, Ielr, Lalr, Lr1};
use grammar_core::{Automaton, Grammar, Move, ProductionId, Symbol, Table, TryMark, TryRank};
use grammar_testkit::{Readings, all_readings, read_grammar, read_tokens};

pub fn written(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    let rule = format!("{} →", grammar.rules[production.rule].name);
    production.symbols.iter().fold(rule, |text, &symbol| text + " " + grammar.name(symbol))
}

/// Each fork as `token: move, move`, sorted.
fn forks(grammar: &Grammar, algorithm: Algorithm) -> Vec<String> {
    let table = table(grammar, algorithm);
    let mut forks = Vec::new();
    for fork in &table.forks {
        assert_eq!(table.rows[fork.state].move_on(fork.token), Some(fork.moves[0]));
        let moves = fork.moves.iter().map(|possible| match *possible {
            Move::Reduce(id) => written(grammar, id),
            _ => "shift".to_owned(),
        });
        let moves: Vec<String> = moves.collect();
        forks.push(format!("{}: {}", grammar.tokens[fork.token].name, moves.join(", ")));
    }
    forks.sort();
    forks
}

/// The forks of a grammar that has no conflict left.
fn settled(text: &str) -> Vec<String> {
    let grammar = read_grammar(text);
    assert_eq!(table(&grammar, Lalr).conflicts, [], "{text}");
    forks(&grammar, Lalr)
}

fn settles_nothing(text: &str) -> bool {
    let table = table(&read_grammar(text), Lalr);
    table.forks.is_empty() && !table.conflicts.is_empty()
}

#[test]
fn marked_moves_come_first_in_the_order_written() {
    let with = |a, b, c| format!("S → A x a / B x b / C x c ¦ A → {a} n ¦ B → {b} n ¦ C → {c} n");
    assert_eq!(settled(&with("", "%try", "%try")), ["x: B → n, C → n, A → n"]);
    assert_eq!(settled(&with("%try", "%try", "%try")), ["x: A → n, B → n, C → n"]);
    assert!(settles_nothing(&with("", "%try", "")));
}

#[test]
fn a_shift_belongs_to_the_alternatives_that_have_begun_and_go_on_with_it() {
    assert_eq!(settled("S → A x a / %try n X b ¦ A → n ¦ X → x"), ["x: shift, A → n"]);
    assert_eq!(settled("S → A x a / n X b ¦ A → %try n ¦ X → x"), ["x: A → n, shift"]);
    assert!(settles_nothing("S → A x a / n X b ¦ A → n ¦ X → %try x"));
    assert!(settles_nothing("S → A x a / n x b / %try n y ¦ A → n"));
    assert!(settles_nothing("S → %try A x a / n x b ¦ A → n"));
}

#[test]
fn a_mark_covers_helper_rules_also_where_they_are_shared() {
    let text = "S → ( E ) / [ L ] / %try ( L ) => ¦ E → n ¦ L → I / L , I ¦ I → n";
    assert!(settles_nothing(text));
    let mut grammar = read_grammar(text);
    grammar.rules.iter_mut().for_each(|rule| rule.is_helper = matches!(&*rule.name, "L" | "I"));
    assert_eq!(forks(&grammar, Lalr), ["): I → n, E → n"]);
    grammar.rules.iter_mut().for_each(|rule| rule.is_helper = rule.name == "I");
    assert_eq!(forks(&grammar, Lalr), [""; 0]);
}

#[test]
fn the_mark_of_an_inlined_alternative_covers_only_its_symbols() {
    let count = |production, symbols| {
        let mut grammar = read_grammar("S → k A x a / k n x b ¦ A → n ¦ T → ε");
        let mark = TryMark { rank: TryRank(0), symbols };
        grammar.productions[ProductionId(production)].tries.push(mark);
        forks(&grammar, Lalr).len()
    };
    assert_eq!([count(1, 1..3), count(1, 0..2), count(1, 2..4)], [1, 0, 0]);
    assert_eq!([count(2, 1..1), count(2, 0..0)], [1, 0]);
}

#[test]
fn no_mark_decides_where_a_right_recursive_alternative_ends() {
    for text in [
        "E → %try E + E / n",
        "E → %try - E / %try E ! / n",
        "E → %try E E / n",
        "S → %try i S / %try i S e S / a",
        "S → %try I / %try I e S / a ¦ I → i S",
        "S → %try i S O / a ¦ O → %try ε / %try e S",
        "S → %try i S O / a ¦ O → %try N / %try e S ¦ N → %try ε",
        "E → %try match L / n ¦ L → %try A / %try L A ¦ A → case E",
    ] {
        assert!(settles_nothing(text), "{text}");
    }
    // In these the shift goes on in something that the reduced alternative cannot end with.
    assert_eq!(settled("S → E x a / %try - E x b ¦ E → - E / n"), ["x: shift, E → - E"]);
    assert_eq!(settled("S → L , ; ¦ L → n / %try n , L"), [",: shift, L → n"]);
}

#[test]
fn precedence_decides_before_marks_and_guards() {
    for mark in ["%try", "%if"] {
        let text = |line| format!("%{line} n x ¦ S → A x a / n x b ¦ A → {mark} n");
        assert_eq!(settled(&text("right")), [""; 0]);
        assert_eq!(settled(&text("nonassoc")), [""; 0]);
        assert_eq!(settled(&text("left")).len(), usize::from(mark == "%if"));
    }
}

#[test]
fn guards_are_asked_in_order_and_before_the_unguarded_move() {
    assert_eq!(settled("S → A x ¦ A → %if n"), ["x: A → n"]);
    assert_eq!(
        settled("S → A x a / B x b / C x c ¦ A → n ¦ B → %if n ¦ C → %if n"),
        ["x: B → n, C → n, A → n"]
    );
    assert_eq!(settled("E → %if E + E / n"), ["+: E → E + E, shift", "end of input: E → E + E"]);
}

#[test]
fn a_conflict_among_unguarded_moves_stays() {
    let grammar = read_grammar("S → A x a / B x b / n x c ¦ A → %if n ¦ B → n");
    let table = table(&grammar, Lalr);
    assert_eq!((table.shift_reduce(), table.reduce_reduce()), (1, 0));
    assert_eq!(forks(&grammar, Lalr), ["x: A → n, shift"]);
}

#[test]
fn the_later_moves_of_a_fork_are_made_too() {
    let grammar = read_grammar("S → A x a / B x b / n x c ¦ A → %try n ¦ B → %try n");
    let table = table(&grammar, Lalr);
    assert_eq!(table.never_reduced(&grammar), []);
    assert_eq!(table.state_count(), table.rows.len());
}

#[test]
fn ielr_forks_only_where_canonical_lr1_does() {
    let grammar = read_grammar("S → a A d / b B d / a B e / b A e ¦ A → %try c ¦ B → c");
    assert_eq!([Lalr, Ielr, Lr1].map(|algorithm| forks(&grammar, algorithm).len()), [2, 0, 0]);
}

#[test]
fn a_mark_that_settles_nothing_is_found() {
    let grammar = read_grammar("S → %try A x a / %try n x b / %try n y ¦ A → %try n");
    let automaton = Automaton::build(&grammar, Lalr).unwrap();
    let unused = Table::new(&grammar, &automaton).unused_tries(&grammar, &automaton);
    assert_eq!(unused, [TryRank(0), TryRank(2)].into());
}

#[test]
fn the_better_move_where_two_readings_part_wins() {
    let winner = |declaration, product| {
        let text = format!("S → T * n / E ¦ T → {declaration} n ¦ E → E * n / {product} n");
        let grammar = read_grammar(&text);
        let input = read_tokens(&grammar, "n * n");
        let Some(Readings::Accepted(parses)) =
            all_readings(&grammar, &table(&grammar, Lalr), 0, &input)
        else {
            panic!("not accepted")
        };
        assert_eq!(parses.len(), 2);
        let root = &grammar.productions[*parses[0].last().unwrap()];
        let Symbol::Rule(first) = root.symbols[0] else { panic!("not a rule") };
        grammar.rules[first].name.clone()
    };
    assert_eq!([winner("%try", ""), winner("", "%try"), winner("%try", "%try")], ["T", "E", "T"]);
}

#[test]
fn hidden_left_recursion_is_read() {
    let grammar = read_grammar("S → A S b / x ¦ A → %try ε");
    let table = table(&grammar, Lalr);
    let read = |input| all_readings(&grammar, &table, 0, &read_tokens(&grammar, input)).unwrap();
    assert!(matches!(read("x b b b"), Readings::Accepted(parses) if parses.len() == 1));
    let Readings::Rejected(rejection) = read("x b b x") else { panic!("accepted") };
    assert_eq!((rejection.at, rejection.expected.len()), (3, 2));
}

#[test]
fn one_token_can_close_several_empty_rules_of_a_pile() {
    let grammar = read_grammar("A → A A A A A b / %try ε");
    let readings = all_readings(&grammar, &table(&grammar, Lalr), 0, &read_tokens(&grammar, "b b"));
    // The inner `b` can be in any of the five.
    assert!(matches!(readings, Some(Readings::Accepted(parses)) if parses.len() == 5));
}
