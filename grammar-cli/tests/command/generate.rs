//! The judge of every sentence is the parser that the macro makes of the same file.

use crate::{CALC, DESK, SCRIPT, assert_has, calc, rules, run, scratch, script};

#[test]
fn sentences_parse_and_between_them_run_every_action() {
    for seed in grammar_testkit::cases(10) {
        for count in [&[][..], &["--count", "10"]] {
            let outcome =
                run(&[&["generate", SCRIPT, "--seed", &seed.to_string()], count].concat());
            let mut parser = script::Script::default();
            for sentence in outcome.exits(0).lines() {
                parser
                    .parse_program(sentence)
                    .unwrap_or_else(|error| panic!("{sentence}: {error}"));
            }
            assert!(parser.0.into_iter().eq(0..script::ALTERNATIVES), "{outcome:?}");
        }
    }
    for sentence in run(&["generate", SCRIPT, "--entry", "expr"]).exits(0).lines() {
        script::Script::default().parse_expr(sentence).unwrap();
    }
}

#[test]
fn the_count_is_exact_and_the_seed_decides() {
    let sentences = |seed| run(&["generate", CALC, "--count", "200", "--seed", seed]).out;
    assert_eq!(sentences("1").lines().count(), 200);
    assert!(sentences("1").lines().all(|sentence| calc::Calc.parse_expr(sentence).is_ok()));
    assert_eq!(sentences("1"), sentences("1"));
    assert_ne!(sentences("1"), sentences("2"));
    assert_eq!(run(&["generate", CALC, "--count", "0"]).exits(0), "");
    assert_eq!(run(&["generate", &rules(r#"pub s { "a" }"#), "-n", "2"]).exits(0), "a\na\n");
}

#[test]
fn without_a_lexer_a_sentence_is_what_trace_reads() {
    let spaced = scratch("spaced.y", r#"%% s: ' ' 'a' | "b c" | "\" d" '"';"#);
    for file in [DESK, &spaced] {
        let outcome = run(&["generate", file]);
        assert_eq!(outcome.err, "");
        for sentence in outcome.exits(0).lines() {
            run(&["trace", file, sentence]).exits(0);
        }
    }
}

#[test]
fn a_sentence_stays_on_one_line() {
    let file = rules(r#"pub s { "a\nb" }"#);
    let outcome = run(&["generate", &file, "-n", "1"]);
    assert_eq!(outcome.exits(0), "a\\nb\n");
    assert_has(&outcome.err, "--json");
    assert_eq!(run(&["generate", &file, "-n", "1", "--json"]).exits(0), "\"a\\nb\"\n");
}

#[test]
fn a_string_is_closed_even_if_its_pattern_would_do_without() {
    let file = rules(r##"token STRING = r#""[^"\n]*"?"#;  pub s { _:STRING _:STRING }"##);
    for sentence in run(&["generate", &file]).exits(0).lines() {
        assert_eq!(sentence.matches('"').count(), 4, "{sentence}");
    }
}

#[test]
fn what_cannot_be_used_is_named() {
    let scanned = rules(r#"#[scan(long)] token LONG = r"\[=*\[";  pub s { "a", _:LONG }"#);
    run(&["generate", &scanned]).fails(0, "s → LONG");
    run(&["generate", &rules(r#"pub s { "a", "b" }"#), "-n", "1"]).fails(0, "ask for more");
    run(&["generate", &rules("pub s { error }")]).fails(1, "no sentence");
}

#[test]
fn a_shortest_sentence_of_astronomic_length_is_refused() {
    let doubling: String = (0..80).map(|n| format!("r{n} {{ r{0} r{0} }}\n", n + 1)).collect();
    run(&["generate", &rules(&format!(r#"pub {doubling} r80 {{ "a" }}"#))]).fails(1, "no sentence");
}
