use grammar_core::{Algorithm, Automaton, Table, health};
use grammar_testkit::{Earley, Rng, Shape, cases, random_grammar, random_input};

use crate::{CALC, DESK, SCRIPT, assert_has, rules, run, scratch, textbook, written};

fn tree(trace: &str) -> &str {
    trace.rsplit("\n\n").next().unwrap()
}

#[test]
fn the_moves_are_those_of_the_textbook() {
    let outcome = run(&["trace", &textbook("sums"), "id * id + id", "--algorithm", "slr"]);
    let steps = outcome.exits(0).lines().skip(1).take_while(|line| !line.is_empty());
    let moves = steps.map(|line| line.rsplit("  ").next().unwrap().split(',').next().unwrap());
    assert_eq!(
        moves.collect::<Vec<_>>().join("; ").replace('"', "").replace("reduce ", ""),
        "shift; F → id; T → F; shift; shift; F → id; T → T * F; E → T; shift; shift; F → id; \
         T → F; E → E + T; accept"
    );
}

#[test]
fn the_tree_follows_precedence_and_input_may_start_with_a_hyphen() {
    let outcome = run(&["trace", CALC, "-1*2"]);
    let expected = "\
expr
├─ expr
│  ├─ \"-\"
│  └─ expr
│     └─ NUM \"1\"
├─ \"*\"
└─ expr
   └─ NUM \"2\"
";
    assert_eq!(tree(outcome.exits(0)), expected);
    assert_has(&outcome.out, "(by precedence)");
}

#[test]
fn every_parser_gives_the_same_tree_and_the_same_error() {
    let file = textbook("csx-lite-ll");
    let expected = run(&["trace", &file, "{ id = id + id ; }"]);
    for algorithm in ["slr", "lalr", "ielr", "lr1", "ll1", "backtrack"] {
        let trace = |input| run(&["trace", &file, input, "--algorithm", algorithm]);
        assert_eq!(tree(trace("{ id = id + id ; }").exits(0)), tree(expected.exits(0)));
        trace("{ id + id = id ; }").fails(1, r#"unexpected "+"; expected "=" --> input:1:6"#);
        trace("{ id = id").fails(1, r#"unexpected end of input; expected ";", "+" or "-""#);
        trace("{ é").fails(1, "`é` is no token");
    }
}

#[test]
fn backtracking_doubles_its_work_with_each_bracket() {
    let file = textbook("brackets");
    for (input, tries) in [("(a]", 7), ("((a]]", 17), ("(((a]]]", 37)] {
        let outcome = run(&["trace", &file, input, "--algorithm", "backtrack"]);
        assert!(
            outcome.exits(0).contains(&format!("\n{tries} alternatives tried\n")),
            "{outcome:?}"
        );
    }
    let deep = format!("{}a{}", "(".repeat(40), "]".repeat(40));
    run(&["trace", &file, &deep, "-a", "backtrack", "--max-steps", "500"])
        .fails(1, "after 500 steps");
}

#[test]
fn left_recursion_is_named() {
    let hidden = rules(r#"pub a { "x", nothing b "y" }  b { a "z" }  nothing { () }"#);
    run(&["trace", &hidden, "x", "-a", "backtrack"])
        .fails(1, r#"`a → nothing b "y"`, then `b → a "z"`"#);
    run(&["trace", CALC, "1", "-a", "ll1"]).fails(1, "`expr` is left-recursive");
}

#[test]
fn a_repetition_is_a_loop_from_the_top_down() {
    let file = rules(r#"pub s { sep_end<"a", ","> }"#);
    for algorithm in ["ll1", "backtrack"] {
        let outcome = run(&["trace", &file, "a,a,", "-a", algorithm]);
        assert_eq!(tree(outcome.exits(0)), "s\n├─ \"a\"\n├─ \",\"\n├─ \"a\"\n└─ \",\"\n");
    }
}

#[test]
fn modes_and_soft_tokens_work_as_in_the_parser() {
    let outcome = run(&["trace", SCRIPT, r#"print print - "a ${ 1 }";"#]);
    assert_has(outcome.exits(0), r#"ID "print""#);
    assert_has(&outcome.out, r#"CHARS "a ""#);
    run(&["trace", SCRIPT, "1 < 2 < 3", "--entry", "expr"]).fails(1, "input:1:7");
}

#[test]
fn anchors_and_lookahead_see_the_text_around_a_token() {
    let file = rules(r#"skip r"^#.*"; token CALL = r"[a-z]+(?=\()"; pub s { CALL "(" ")" }"#);
    run(&["trace", &file, "# one\nf(\n# two\n)"]).exits(0);
    run(&["trace", &file, "f() # three"]).fails(1, "input:1:5");
    run(&["trace", &file, "f ()"]).fails(1, "input:1:1");
}

#[test]
fn without_a_lexer_the_input_is_names_in_any_spelling() {
    for input in [r#"IF NUM ID '=' number '\n'"#, r#""if" "number" ID = NUM "\n""#] {
        run(&["trace", DESK, input]).exits(0);
    }
    run(&["trace", DESK, "ID = 12"]).fails(1, "token names");
}

#[test]
fn deep_input_needs_no_deep_native_stack() {
    let nested = |depth| scratch("deep", format!("{}1{}", "(".repeat(depth), ")".repeat(depth)));
    run(&["trace", CALC, "--input-file", &nested(3_000)]).exits(0);
    run(&["trace", CALC, "--input-file", &nested(10_001)]).fails(1, "max_depth");
}

#[test]
fn each_parser_that_can_take_a_grammar_agrees_with_earley() {
    let mut judged = [0; 3];
    for seed in cases(150) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(rng, Shape { entries: 1, ..Shape::PLAIN });
        if health::productive(&grammar).contains(&false) || !health::cycles(&grammar).is_empty() {
            continue;
        }
        let table = Table::new(&grammar, &Automaton::build(&grammar, Algorithm::Lalr).unwrap());
        let (file, start) = (rules(&written(&grammar)), grammar.entries[0].rule);
        let input = random_input(rng, &grammar, start);
        let names: Vec<_> = input.iter().map(|&token| &*grammar.tokens[token].name).collect();
        let is_sentence = Earley::recognise(&grammar, start, &input).is_ok();
        for (algorithm, judged) in ["lalr", "ll1", "backtrack"].into_iter().zip(&mut judged) {
            let outcome =
                run(&["trace", &file, &names.join(" "), "-a", algorithm, "--max-steps=3000"]);
            let excuses = ["not LL(1)", "left-recursive", "stopped after"];
            let is_unfit = excuses.iter().any(|excuse| outcome.err.contains(excuse));
            if !is_unfit && (algorithm != "lalr" || table.conflicts.is_empty()) {
                assert_eq!(outcome.status, i32::from(!is_sentence), "seed {seed}: {outcome:?}");
                *judged += 1;
            }
        }
    }
    println!("judged: {judged:?}");
    assert!(judged.iter().all(|&count| count >= 20), "{judged:?}");
}

#[test]
fn a_misspelt_option_is_not_taken_for_input() {
    for words in [
        &["--max-step", "5"][..],
        &["--max-step=5"],
        &["--max-step"],
        &["1", "--max-step", "5"],
        &["--entry", "expr", "--max_steps"],
    ] {
        run(&[&["trace", CALC], words].concat()).fails(2, "--max-steps");
    }
    run(&["trace", CALC, "-1", "--verbose"]).fails(2, "--verbose");
    let file = rules(r#"pub s { "-" s, "max", "x", "1", "x+1" }"#);
    for input in [&["--x"][..], &["--1"], &["-x"], &["--x+1"], &["--", "--max"]] {
        run(&[&["trace", &file], input].concat()).exits(0);
    }
}
