//! Grammars whose right values are known.

use crate::{Counts, counts, table};
use grammar_core::Algorithm::{self, Ielr, Lalr, Lr0, Lr1, Slr};
use grammar_core::{
    Automaton, Grammar, ItemLookaheads, MAX_STATES, Sets, StateId, TokenSet, class,
};
use grammar_testkit::{Earley, Rejection, Run, read_grammar, read_tokens, run_table, textbook};

/// The class, then the counts under LALR, IELR and LR(1), which agree with Bison 3.8.2.
const VALUES: [(&str, Option<Algorithm>, [Counts; 3]); 17] = [
    ("two-c", Some(Lr0), [(7, 0, 0), (7, 0, 0), (10, 0, 0)]),
    ("sums", Some(Slr), [(12, 0, 0), (12, 0, 0), (22, 0, 0)]),
    ("ambiguous-sum", None, [(8, 1, 0), (8, 1, 0), (14, 2, 0)]),
    ("lvalue", Some(Lalr), [(10, 0, 0), (10, 0, 0), (14, 0, 0)]),
    ("not-slr", Some(Lalr), [(11, 0, 0), (11, 0, 0), (11, 0, 0)]),
    ("not-lalr-1", Some(Lr1), [(13, 0, 2), (14, 0, 0), (14, 0, 0)]),
    ("not-lalr-2", Some(Lr1), [(12, 0, 2), (13, 0, 0), (13, 0, 0)]),
    ("nested-list", Some(Lr0), [(9, 0, 0), (9, 0, 0), (13, 0, 0)]),
    ("postfix", Some(Lr0), [(6, 0, 0), (6, 0, 0), (10, 0, 0)]),
    ("dangling-else", None, [(7, 1, 0), (7, 1, 0), (12, 1, 0)]),
    ("sub-sup", None, [(12, 6, 4), (12, 6, 4), (22, 12, 6)]),
    ("csx-lite", Some(Slr), [(21, 0, 0), (21, 0, 0), (26, 0, 0)]),
    ("csx-lite-ll", Some(Slr), [(22, 0, 0), (22, 0, 0), (28, 0, 0)]),
    ("members", None, [(17, 2, 0), (17, 2, 0), (17, 2, 0)]),
    ("members-fixed", Some(Slr), [(16, 0, 0), (16, 0, 0), (16, 0, 0)]),
    ("optional-bd", Some(Slr), [(8, 0, 0), (8, 0, 0), (8, 0, 0)]),
    ("brackets", Some(Lr0), [(7, 0, 0), (7, 0, 0), (12, 0, 0)]),
];

fn names(grammar: &Grammar, set: &TokenSet) -> String {
    set.iter().map(|token| &*grammar.tokens[token].name).collect::<Vec<_>>().join(" ")
}

#[test]
fn classes_states_and_conflicts() {
    for (name, expected_class, expected) in VALUES {
        let grammar = textbook(name);
        assert_eq!(class(&grammar), Ok(expected_class), "{name}");
        assert_eq!(
            [Lalr, Ielr, Lr1].map(|algorithm| counts(&grammar, algorithm)),
            expected,
            "{name}"
        );
    }
}

#[test]
fn sets_of_optional_bd() {
    let grammar = textbook("optional-bd");
    let sets = Sets::new(&grammar);
    let rule = |name| grammar.rules.ids().find(|&id| grammar.rules[id].name == name).unwrap();
    assert!(sets.nullable(rule("A")) && !sets.nullable(rule("S")));
    assert_eq!(names(&grammar, sets.first(rule("A"))), "b d");
    assert_eq!(names(&grammar, sets.follow(rule("B"))), "a d");
    assert_eq!(names(&grammar, sets.follow(rule("D"))), "a");
}

#[test]
fn csx_lite_stops_at_the_first_bad_token() {
    let grammar = textbook("csx-lite");
    let good = read_tokens(&grammar, "{ id = id + id ; }");
    let bad = read_tokens(&grammar, "{ id + id = id ; }");
    let rejection = Rejection { at: 2, expected: read_tokens(&grammar, "=") };
    assert_eq!(Earley::recognise(&grammar, grammar.entries[0].rule, &bad), Err(rejection));
    for algorithm in [Slr, Lalr, Ielr, Lr1] {
        let table = table(&grammar, algorithm);
        assert!(matches!(run_table(&grammar, &table, 0, &good), Run::Accepted(_)));
        assert_eq!(run_table(&grammar, &table, 0, &bad), Run::Stopped(2));
    }
}

#[test]
fn two_c_has_three_merged_pairs_and_the_textbook_lookaheads() {
    let grammar = textbook("two-c");
    let canonical = Automaton::build(&grammar, Lr1).unwrap();
    assert_eq!(canonical.merge_by_core().members.iter().filter(|m| m.len() == 2).count(), 3);
    let first = ItemLookaheads::new(&grammar, &canonical).of(StateId(0));
    let lookaheads: Vec<String> = first.iter().map(|(_, set)| names(&grammar, set)).collect();
    assert_eq!(lookaheads, ["end of input", "end of input", "c d", "c d"]);
}

#[test]
fn empty_rules_in_a_row_are_no_conflict() {
    let grammar = read_grammar("s → a b x ¦ a → c ¦ b → c ¦ c → ε");
    let table = table(&grammar, Lalr);
    assert_eq!(table.conflicts, []);
    assert!(matches!(
        run_table(&grammar, &table, 0, &read_tokens(&grammar, "x")),
        Run::Accepted(_)
    ));
}

#[test]
fn precedence_picks_the_tree() {
    let grammar = read_grammar(
        "%nonassoc < ¦ %left - ¦ %right ^ ¦ %right NEG
         E → n / E < E / E - E / E ^ E / - E %prec NEG",
    );
    let table = table(&grammar, Lalr);
    assert_eq!(table.conflicts, []);
    let postfix = |input| match run_table(&grammar, &table, 0, &read_tokens(&grammar, input)) {
        Run::Accepted(ids) => ids.iter().map(|id| ["n", "<", "-", "^", "~"][id.index()]).collect(),
        Run::Stopped(at) => format!("stopped at {at}"),
    };
    assert_eq!(postfix("n - n - n"), "nn-n-");
    assert_eq!(postfix("n ^ n ^ n"), "nnn^^");
    assert_eq!(postfix("n < n - n ^ n"), "nnnn^-<");
    assert_eq!(postfix("- n ^ n"), "n~n^");
    assert_eq!(postfix("n < n < n"), "stopped at 3");
}

#[test]
fn a_requested_shift_beats_precedence() {
    let grammar = read_grammar("%left e i ¦ S → i S e S / i S %shift e / a");
    let run = run_table(&grammar, &table(&grammar, Lalr), 0, &read_tokens(&grammar, "i i a e a"));
    assert!(matches!(run, Run::Accepted(ids) if ids.iter().map(|id| id.0).eq([2, 2, 0, 1])));
}

#[test]
fn the_loser_of_every_conflict_is_never_reduced() {
    let grammar = read_grammar("S → A / B ¦ A → x ¦ B → x ¦ Unused → y");
    let lost = table(&grammar, Lalr).never_reduced(&grammar);
    assert_eq!(lost, grammar.rules[grammar_core::RuleId(2)].productions);
}

/// After `a`, the merged state reduces on `a` because of the other context.
#[test]
fn ielr_keeps_a_sentence_that_merging_and_precedence_lose() {
    let grammar = read_grammar("%left a ¦ S → a A a / b A b ¦ A → a / a a");
    let input = read_tokens(&grammar, "b a a b");
    let run = |algorithm| run_table(&grammar, &table(&grammar, algorithm), 0, &input);
    assert_eq!(run(Lalr), Run::Stopped(2));
    assert!(matches!(run(Ielr), Run::Accepted(_)));
}

/// Each rule can read every letter but its own, so a state is a subset of the rules.
#[test]
fn an_exponential_automaton_is_refused() {
    let letters = 0..16;
    let starts: Vec<String> = letters.clone().map(|i| format!("A{i}")).collect();
    let mut text = format!("S → {}", starts.join(" / "));
    for i in letters.clone() {
        text += &format!("\nA{i} → b{i}");
        text.extend(letters.clone().filter(|&j| j != i).map(|j| format!(" / a{j} A{i}")));
    }
    let grammar = read_grammar(&text);
    for algorithm in [Lr0, Lr1] {
        assert_eq!(Automaton::build(&grammar, algorithm).err().map(|e| e.limit), Some(MAX_STATES));
    }
}
