//! Useless rules and cycles.

use crate::counts;
use grammar_core::{Algorithm, RuleId, Sets, health};
use grammar_testkit::read_grammar;

#[test]
fn useless_rules_are_found() {
    let grammar = read_grammar("S → a / L ¦ L → L b ¦ U → S c");
    assert_eq!(*health::reachable(&grammar), [true, true, false, true]);
    assert_eq!(*health::productive(&grammar), [true, false, true, true]);
    assert_eq!(Sets::new(&grammar).follow(RuleId(0)).len(), 1, "`c` follows S only in U");
}

#[test]
fn unproductive_rules_can_be_dropped() {
    let mut grammar = read_grammar("S → a / b L ¦ L → L b");
    health::drop_unproductive(&mut grammar);
    for algorithm in Algorithm::ALL {
        assert_eq!(counts(&grammar, algorithm), (3, 0, 0));
    }
}

#[test]
fn each_group_of_cyclic_rules_has_one_witness() {
    let cycles = |text| -> Vec<Vec<u32>> {
        let found = health::cycles(&read_grammar(text));
        found.iter().map(|cycle| cycle.iter().map(|id| id.0).collect()).collect()
    };
    assert_eq!(cycles("E → E / n"), [[0]]);
    assert_eq!(cycles("S → S S / ε"), [[0]]);
    assert_eq!(
        cycles("A → x / O B O ¦ B → A / C ¦ C → C O / y ¦ O → ε / o"),
        [vec![1, 2], vec![4]]
    );
    assert!(cycles("E → E E / E n / n").is_empty());
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let mut grammar = read_grammar("R → x");
    let mut inner = RuleId(0);
    for _ in 0..100_000 {
        let outer = grammar.add_rule(String::new());
        grammar.add_production(inner, vec![grammar_core::Symbol::Rule(outer)]);
        inner = outer;
    }
    grammar.add_production(inner, vec![grammar_core::Symbol::Rule(RuleId(0))]);
    assert_eq!(Sets::new(&grammar).first(inner).len(), 1);
    assert_eq!(health::cycles(&grammar)[0].len(), 100_001);
}
