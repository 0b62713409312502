//! Explanations of conflicts whose causes are known.

use crate::forks::written;
use grammar_core::Algorithm::{self, Ielr, Lalr, Lr0, Slr};
use grammar_core::explain::{Cause, Edit, Reason, Source, Tree, explain};
use grammar_core::{Automaton, Grammar, Move, Table};
use grammar_testkit::{Plain, Run, read_grammar, read_tokens, run_table, textbook};

pub fn causes(grammar: &Grammar, algorithm: Algorithm) -> Vec<Cause> {
    let automaton = Automaton::build(grammar, algorithm).unwrap();
    explain(grammar, &automaton, &Table::new(grammar, &automaton), &Plain)
}

fn only_cause(grammar: &Grammar, algorithm: Algorithm) -> Cause {
    let [cause] = causes(grammar, algorithm).try_into().expect("one cause");
    cause
}

/// On one line, with every node in brackets: `e[ e[ e + e • ] + e ]`.
pub fn bracketed(grammar: &Grammar, tree: &Tree) -> String {
    match tree {
        Tree::Leaf(symbol) => grammar.name(*symbol).to_owned(),
        Tree::Dot => "•".to_owned(),
        Tree::Node(production, children) => {
            let rule = &grammar.rules[grammar.productions[*production].rule].name;
            let inside: String = children.iter().map(|it| bracketed(grammar, it) + " ").collect();
            format!("{rule}[ {inside}]")
        }
    }
}

fn trees(grammar: &Grammar, cause: &Cause) -> [String; 2] {
    [0, 1]
        .map(|i| cause.examples[i].as_ref().map_or("none".into(), |e| bracketed(grammar, &e.tree)))
}

fn fixed(grammar: &Grammar, cause: &Cause) -> Grammar {
    Plain.edited(grammar, &cause.fix.as_ref().expect("a fix").edits).unwrap()
}

/// The productions that a fix marks, which does nothing else.
fn tried(grammar: &Grammar, cause: &Cause) -> Vec<String> {
    let [Edit::Try(places)] = &*cause.fix.as_ref().expect("a fix").edits else {
        panic!("{:?}", cause.fix)
    };
    places.iter().map(|&id| written(grammar, id)).collect()
}

/// The input with brackets around each phrase of several symbols, as the table parses it.
fn grouped(grammar: &Grammar, input: &str) -> String {
    let table = crate::table(grammar, Lalr);
    assert_eq!(table.conflicts, []);
    let tokens = read_tokens(grammar, input);
    assert!(matches!(run_table(grammar, &table, 0, &tokens), Run::Accepted(_)), "{input}");
    let mut stack = vec![(grammar_core::StateId(0), String::new())];
    let mut tokens = tokens.into_iter().peekable();
    loop {
        let token = tokens.peek().copied().unwrap_or(grammar_core::TokenId::END);
        match table.rows[stack[stack.len() - 1].0].move_on(token) {
            Some(Move::Shift(state)) => {
                stack.push((state, grammar.tokens[tokens.next().unwrap()].name.clone()));
            }
            Some(Move::Reduce(id)) => {
                let production = &grammar.productions[id];
                let parts = stack.split_off(stack.len() - production.symbols.len());
                let text: String = parts.iter().map(|part| &*part.1).collect();
                let state = table.rows[stack[stack.len() - 1].0].goto(production.rule).unwrap();
                stack.push((state, if parts.len() > 1 { format!("[{text}]") } else { text }));
            }
            _ => return stack.remove(1).1,
        }
    }
}

#[test]
fn dangling_else_is_proved_ambiguous() {
    let grammar = textbook("dangling-else");
    let cause = only_cause(&grammar, Lalr);
    assert_eq!(cause.reason, Reason::Ambiguous);
    assert_eq!(
        trees(&grammar, &cause),
        ["S'[ S[ i S[ i S • ] e S ] ]", "S'[ S[ i S[ i S • e S ] ] ]"]
    );
    let fix = cause.fix.as_ref().unwrap();
    assert_eq!(fix.edits, [Edit::Shift(cause.clashes[0].reduce, read_tokens(&grammar, "e"))]);
    assert_eq!(fix.picks, Some(1));
    assert_eq!(grouped(&fixed(&grammar, &cause), "i i a e a"), "[i[iaea]]");
}

/// As Yacc has no `#[shift]`.
#[test]
fn precedence_can_stand_in_for_a_shift() {
    struct NoShift;
    impl Source for NoShift {
        fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar> {
            Plain.edited(grammar, edits).filter(|_| !matches!(edits[0], Edit::Shift(..)))
        }
    }
    for text in ["S → i S e S / i S / a", "S → I S E S / I S / a ¦ I → i ¦ E → e"] {
        let grammar = read_grammar(text);
        let automaton = Automaton::build(&grammar, Lalr).unwrap();
        let causes = explain(&grammar, &automaton, &Table::new(&grammar, &automaton), &NoShift);
        assert_eq!(grouped(&fixed(&grammar, &causes[0]), "i i a e a"), "[i[iaea]]");
    }
}

#[test]
fn members_needs_more_lookahead() {
    let grammar = textbook("members");
    let cause = only_cause(&grammar, Lalr);
    assert_eq!(cause.reason, Reason::Lookahead { gave_up: false });
    assert_eq!(
        trees(&grammar, &cause),
        [
            "M'[ M[ Fs[ • ] Ms[ Me[ int id ( ) ; body ] Ms[ ] ] ] ]",
            "M'[ M[ Fs[ F[ • int id ; ] Fs[ ] ] Ms[ ] ] ]"
        ]
    );
    assert_eq!(tried(&grammar, &cause), ["Fs →"]);
}

#[test]
fn merging_is_named_and_shown_in_both_contexts() {
    for name in ["not-lalr-1", "not-lalr-2"] {
        assert_eq!(only_cause(&textbook(name), Lalr).reason, Reason::Algorithm(Ielr));
    }
    let grammar = textbook("not-lalr-1");
    assert_eq!(
        trees(&grammar, &only_cause(&grammar, Lalr)),
        ["S'[ S[ a A[ c • ] d ] ]", "S'[ S[ b B[ c • ] d ] ]"]
    );
}

#[test]
fn the_weakest_algorithm_that_fits_is_named() {
    for (name, used, needed) in [
        ("sums", Lr0, Slr),
        ("lvalue", Lr0, Lalr),
        ("lvalue", Slr, Lalr),
        ("not-lalr-1", Slr, Ielr),
    ] {
        assert_eq!(only_cause(&textbook(name), used).reason, Reason::Algorithm(needed), "{name}");
    }
}

#[test]
fn operators_are_one_cause_and_get_their_customary_order() {
    let grammar =
        read_grammar("E → E * E / E + E / E = E / E ^ E / E < E / - E / E - E / E ( E ) / n");
    let cause = only_cause(&grammar, Lalr);
    let grammar = fixed(&grammar, &cause);
    assert_eq!(grouped(&grammar, "n = n = n < n - n - n * n"), "[n=[n=[n<[[n-n]-[n*n]]]]]");
    assert_eq!(grouped(&grammar, "- n * - n ^ n ^ n ( n )"), "[[-n]*[-[n^[n^[n(n)]]]]]");
}

#[test]
fn a_new_operator_finds_its_place_among_the_old() {
    let grammar = read_grammar("%left + ¦ %left * ¦ E → E + E / E * E / E % E / E == E / n");
    let grammar = fixed(&grammar, &only_cause(&grammar, Lalr));
    assert_eq!(grouped(&grammar, "n == n + n * n % n"), "[n==[n+[[n*n]%n]]]");
}

#[test]
fn a_rule_of_operators_is_inlined() {
    let grammar = read_grammar("E → E Op E / n ¦ Op → + / *");
    let grammar = fixed(&grammar, &only_cause(&grammar, Lalr));
    assert_eq!(grouped(&grammar, "n + n * n + n"), "[[n+[n*n]]+n]");
}

#[test]
fn application_groups_to_the_left_and_binds_tightest() {
    let grammar = read_grammar("E → E E / E + E / ( E ) / n");
    let grammar = fixed(&grammar, &only_cause(&grammar, Lalr));
    assert_eq!(grouped(&grammar, "n + n n ( n )"), "[n+[[nn][(n)]]]");
}

#[test]
fn independent_mistakes_are_separate_causes() {
    let grammar = read_grammar("S → if E S / if E S else S / x ¦ E → E + E / E * E / n");
    let tokens: Vec<_> = causes(&grammar, Lalr).iter().map(Cause::tokens).collect();
    assert_eq!(tokens, [read_tokens(&grammar, "else"), read_tokens(&grammar, "+ *")]);
}

#[test]
fn inlining_follows_a_conflict_upwards() {
    let grammar = read_grammar("S → A x y / B x z ¦ A → C ¦ B → D ¦ C → n ¦ D → n");
    let cause = only_cause(&grammar, Lalr);
    assert_eq!(cause.reason, Reason::Lookahead { gave_up: false });
    assert_eq!(cause.fix.as_ref().unwrap().edits.len(), 4);
    assert_eq!(grouped(&fixed(&grammar, &cause), "n x z"), "[nxz]");
}

/// `- E + E` would be shorter, but precedence has already settled it.
#[test]
fn examples_obey_the_precedence_that_is_there() {
    let grammar = read_grammar("%precedence + ¦ %right - ¦ E → - E / E + E / n");
    assert_eq!(
        trees(&grammar, &only_cause(&grammar, Lalr)),
        ["E'[ E[ E[ E + E • ] + E ] ]", "E'[ E[ E + E[ E • + E ] ] ]"]
    );
}

#[test]
fn a_fix_tells_of_an_input_that_it_loses() {
    // With a guard, there can be no `#[try]`.
    let grammar = read_grammar("E → E < A / E > A / A ¦ A → id / id < id > ( E ) / %if ( E )");
    let fix = only_cause(&grammar, Lalr).fix.unwrap();
    assert_eq!(fix.rejects, Some(read_tokens(&grammar, "id < id")));
    assert_eq!(only_cause(&textbook("dangling-else"), Lalr).fix.unwrap().rejects, None);
}

#[test]
fn reading_ahead_is_preferred_to_losing_an_input() {
    let grammar = read_grammar("E → E < A / E > A / A ¦ A → id / id < id > ( E ) / ( E )");
    let cause = only_cause(&grammar, Lalr);
    assert_eq!(tried(&grammar, &cause), ["A → id < id > ( E )"]);
    assert_eq!(cause.fix.unwrap().picks, Some(1));
}

#[test]
fn a_shared_helper_rule_is_marked_from_the_alternative_in_the_example() {
    let mut grammar = read_grammar("E → n / ( E ) / [ L ] [ ] / ( L ) => n ¦ L → n / L , n");
    grammar.rules.iter_mut().for_each(|rule| rule.is_helper = rule.name == "L");
    assert_eq!(tried(&grammar, &only_cause(&grammar, Lalr)), ["E → ( L ) => n"]);
}

#[test]
fn an_alternative_that_could_never_end_is_made_to_bind_tighter() {
    // Only `!` can follow `- E`, so to always shift it would leave that alternative dead.
    let grammar = read_grammar("S → E ! ; ¦ E → - E / E ! ! / n");
    let cause = only_cause(&grammar, Lalr);
    assert_eq!(cause.fix.as_ref().unwrap().picks, Some(0));
    let edited = fixed(&grammar, &cause);
    let conflicts = crate::table(&edited, Lalr).conflicts;
    assert_eq!(conflicts, []);
    assert_eq!(grouped(&edited, "- n ! ! ! ;"), "[[[-n]!!]!;]");
}

#[test]
fn precedence_that_loses_an_input_says_so() {
    let grammar = read_grammar("E → E + E / E + E Q / k Q / n ¦ Q → +");
    let fix = causes(&grammar, Lalr).remove(0).fix.unwrap();
    assert_eq!(fix.rejects, Some(read_tokens(&grammar, "n + n +")));
}

#[test]
fn the_other_operators_tell_what_a_spelling_means() {
    for (operators, input, expected) in [
        ("| ^ & + **", "n | n ^ n & n + n ** n", "[n|[n^[n&[n+[n**n]]]]]"),
        ("^ + **", "n ^ n ^ n + n", "[[n^n]^[n+n]]"),
        ("| ^ & +", "n | n ^ n & n + n", "[n|[n^[n&[n+n]]]]"),
        ("| ~ & + ^", "n | n ~ n & n + n ^ n", "[n|[n~[n&[n+[n^n]]]]]"),
        ("+ ^", "n + n ^ n ^ n", "[n+[n^[n^n]]]"),
        ("= and or ||", "n = n and n = n || n", "[[n=n]and[n=[n||n]]]"),
        ("= == ||", "n = n || n == n", "[n=[n||[n==n]]]"),
        (":= = +", "n := n = n + n", "[n:=[n=[n+n]]]"),
        ("~= .. +", "n ~= n .. n + n", "[n~=[n..[n+n]]]"),
        ("++ * ==", "n == n ++ n * n", "[n==[n++[n*n]]]"),
        ("|= ||", "n |= n || n", "[n|=[n||n]]"),
    ] {
        let bodies: String = operators.split(' ').map(|it| format!("E {it} E / ")).collect();
        let grammar = read_grammar(&format!("E → {bodies}n"));
        assert_eq!(grouped(&fixed(&grammar, &only_cause(&grammar, Lalr)), input), expected);
    }
}

#[test]
fn an_ambiguity_between_two_reductions_is_found_behind_a_shift() {
    let grammar = read_grammar("S → A b ¦ A → ε / b b / b A");
    let causes = causes(&grammar, Lalr);
    assert!(
        causes.iter().any(|it| it.reason == Reason::Ambiguous && !it.clashes[0].is_shift_reduce())
    );
}

#[test]
fn a_conflict_with_accepting_is_explained() {
    let grammar = read_grammar("S → S O / x ¦ O → ε / y");
    assert!(causes(&grammar, Lalr).iter().any(|cause| cause.reason == Reason::Ambiguous));
}

/// Palindromes are not ambiguous, and no amount of lookahead is enough for them.
#[test]
fn past_the_limit_causes_are_only_listed() {
    let starts: Vec<String> = (0..40).map(|i| format!("k{i} P{i}")).collect();
    let mut text = format!("S → {}", starts.join(" / "));
    text.extend((0..40).map(|i| format!("\nP{i} → a P{i} a / b P{i} b / ε")));
    let causes = causes(&read_grammar(&text), Lalr);
    assert_eq!(causes.len(), 40);
    assert_eq!(causes[0].reason, Reason::Lookahead { gave_up: true });
    assert_eq!(causes[39].reason, Reason::Unexamined);
}
