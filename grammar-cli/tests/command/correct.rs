//! Distances are checked by trying every edit, and texts by a parser that shares no search code.

use std::collections::HashSet;
use std::hash::Hash;

use grammar_core::{Algorithm, Automaton, Table, health};
use grammar_testkit::{
    Rng, Run, Shape, cases, random_grammar, read_tokens, run_table, short_input, to_yacc,
};
use serde_json::{Value, json};

use crate::{CALC, DESK, SCRIPT, assert_has, calc, rules, run, scratch, script};

const LUA: &str = "../examples/lua/syntax.rs";

/// The object of `--json`, after checking that its edits are as many as its distance.
#[track_caller]
fn correction(file: &str, input: &str) -> Value {
    let outcome = run(&["correct", file, "--json", "--", input]);
    let object: Value = serde_json::from_str(outcome.exits(0)).unwrap();
    assert_eq!(object["edits"].as_array().unwrap().len(), object["distance"]);
    object
}

fn text(correction: &Value) -> &str {
    correction["text"].as_str().unwrap()
}

fn distance(correction: &Value) -> usize {
    correction["distance"].as_u64().unwrap() as usize
}

/// The fewest edits that make the input valid, or `most + 1` if that many are not enough.
fn brute_force<T: Copy + Eq + Hash>(
    input: &[T],
    alphabet: &[T],
    most: usize,
    is_valid: impl Fn(&[T]) -> bool,
) -> usize {
    let mut near = HashSet::from([input.to_vec()]);
    for edits in 0..=most {
        if near.iter().any(|tokens| is_valid(tokens)) {
            return edits;
        } else if edits == most {
            break;
        }
        for tokens in std::mem::take(&mut near) {
            for at in 0..=tokens.len() {
                let (before, after) = tokens.split_at(at);
                let rest = after.get(1..).unwrap_or_default();
                near.insert([before, rest].concat());
                for &new in alphabet {
                    near.extend([after, rest].map(|tail| [before, &[new], tail].concat()));
                }
            }
        }
    }
    most + 1
}

fn levenshtein<T: PartialEq>(from: &[T], to: &[T]) -> usize {
    let mut row: Vec<_> = (0..=to.len()).collect();
    for old in from {
        let above = row.clone();
        row[0] += 1;
        for (at, new) in to.iter().enumerate() {
            row[at + 1] = (above[at] + usize::from(old != new)).min(row[at].min(above[at + 1]) + 1);
        }
    }
    row[to.len()]
}

#[test]
fn the_distance_is_that_of_brute_force_under_precedence_and_conflicts() {
    const MOST: usize = 3;
    let mut by_distance = [0; MOST + 2];
    for seed in cases(300) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(rng, Shape { tokens: 3, ..Shape::YACC });
        if health::productive(&grammar).contains(&false) || !health::cycles(&grammar).is_empty() {
            continue;
        }
        let table = Table::new(&grammar, &Automaton::build(&grammar, Algorithm::Lalr).unwrap());
        let is_valid =
            |tokens: &[_]| matches!(run_table(&grammar, &table, 0, tokens), Run::Accepted(_));
        let alphabet: Vec<_> = grammar.tokens.ids().skip(2).collect();
        let mut input = short_input(rng, &grammar, grammar.entries[0].rule);
        input.truncate(5);
        for _ in 0..rng.below(3) {
            input.insert(rng.below(input.len() + 1), rng.pick(&alphabet));
        }
        let least = brute_force(&input, &alphabet, MOST, is_valid);
        by_distance[least] += 1;

        let names: Vec<_> = input.iter().map(|&token| &*grammar.tokens[token].name).collect();
        let file = scratch("random.y", to_yacc(&grammar));
        let outcome = run(&["correct", &file, &names.join(" "), "--json"]);
        // Precedence and settled conflicts can leave no sentence at all.
        if least > MOST && outcome.err.contains("no valid input") {
            continue;
        }
        let found: Value = serde_json::from_str(outcome.exits(0)).unwrap();
        assert_eq!(distance(&found).min(MOST + 1), least, "seed {seed}");
        let corrected = read_tokens(&grammar, text(&found));
        assert!(is_valid(&corrected), "seed {seed}");
        assert_eq!(levenshtein(&input, &corrected), distance(&found), "seed {seed}");
    }
    assert!(by_distance.iter().all(|&count| count >= 5), "{by_distance:?}");
}

#[test]
fn soft_tokens_and_nonassoc_count_as_they_do_in_the_generated_parser() {
    const MOST: usize = 2;
    let alphabet = [
        "print", "x", "<", "-", ";", "let", "=", ":", "if", "else", "(", ")", "{", "}", "[", "]",
        ",", "#α",
    ];
    let parses = |text: &str| script::Script::default().parse_program(text).is_ok();
    for seed in cases(25) {
        let rng = &mut Rng::new(seed);
        let valid = ["print print ;", "x < x - x ;", "let print = x ;", "if ( x ) print x ;"];
        let mut input: Vec<_> = rng.pick(&valid).split(' ').collect();
        for _ in 0..=rng.below(2) {
            let at = rng.below(input.len());
            input.splice(at..at + rng.below(2), [rng.pick(&alphabet[..7])]);
        }
        let found = correction(SCRIPT, &input.join(" "));
        let least = brute_force(&input, &alphabet, MOST, |words| parses(&words.join(" ")));
        assert_eq!(distance(&found), least, "{input:?}");
        assert!(parses(text(&found)), "{input:?}");
    }
    for (input, edits) in
        [("print 1 < 2 < 3;", 1), ("let x = x; print;", 1), (r#"print "a ${ 1 }"#, 2)]
    {
        let found = correction(SCRIPT, input);
        assert_eq!(distance(&found), edits, "{input}");
        assert!(parses(text(&found)), "{found}");
    }
    // `const` is a name until the `<` is there.
    assert_eq!(text(&correction(LUA, "local x const> , y")), "local x < const> , y");
}

#[test]
fn any_reading_of_a_try_makes_the_input_valid() {
    let file = rules(
        r#"pub s { "(" name ")" => (), #[try] "(" _:sep<"x", ","> ")" "=>" s => () }  name { "x" }"#,
    );
    for (input, edits) in [("(x)", 0), ("(x) => (x)", 0), ("(x, x) (x)", 1)] {
        assert_eq!(distance(&correction(&file, input)), edits, "{input}");
    }
}

#[test]
fn the_edits_are_listed_with_their_places() {
    let file = rules(r#"pub s { "(" "a" "=" "b" ")" }"#);
    let outcome = run(&["correct", &file, "(a\n  ) = b"]);
    let expected = "(a\n  = b)\n\n2 edits:\n  2:3  delete `)`\n  2:8  insert `)`\n";
    assert_eq!(outcome.exits(0), expected);
    let edit = json!({
        "kind": "replace", "start": 2, "end": 4, "line": 1, "column": 3, "token": "\"=\"", "text": "="
    });
    let file = rules(r#"pub s { "a" "=" "b" }"#);
    assert_eq!(
        correction(&file, "a é b"),
        json!({ "text": "a = b", "distance": 1, "edits": [edit] })
    );
    assert_has(run(&["correct", CALC, "-1"]).exits(0), "-1 0 edits");
    assert!(calc::Calc.parse_expr(text(&correction(CALC, ""))).is_ok());
}

#[test]
fn comments_and_spacing_stay_and_tokens_do_not_run_together() {
    let file = rules(r##"skip r"#.*"; token ID = r"[a-z]+"; pub s { "let" _:ID ";" }"##);
    for (input, expected) in [
        ("# one\nlet  a # two", "# one\nlet  a; # two"),
        ("let # one\n ; # two\n a ;\n", "let # one\n  # two\n a ;\n"),
        ("let;a;", "let a;"),
        ("\u{feff}a;", "\u{feff}let a;"),
        ("; # one\nlet a; ;", " # one\nlet a;"),
    ] {
        assert_eq!(text(&correction(&file, input)), expected);
    }
}

#[test]
fn without_a_lexer_the_result_is_what_trace_reads() {
    let outcome = run(&["correct", DESK, "ID = = 12", "--json"]);
    assert_has(&outcome.err, "token names");
    let found: Value = serde_json::from_str(outcome.exits(0)).unwrap();
    run(&["trace", DESK, text(&found)]).exits(0);
}

#[test]
fn three_mistakes_far_apart_in_lua_are_three_edits() {
    let function = "local function f(t, n) for i = 1, #t do if t[i] > n then t[i] = { n, 'x' } end end return t end\n";
    let mistaken = [("then", ""), (")", ""), ("= 1", "= = 1")]
        .map(|(old, new)| function.replacen(old, new, 1));
    let found = correction(LUA, &mistaken.join(function));
    assert_eq!(distance(&found), 3);
    run(&["trace", LUA, text(&found)]).exits(0);
}

#[test]
fn each_limit_is_named() {
    let doubling: String = (0..80).map(|n| format!("r{n} {{ r{0} r{0} }}\n", n + 1)).collect();
    run(&["correct", &rules(&format!(r#"pub {doubling} r80 {{ "a" }}"#)), "a"])
        .fails(1, "within 1000 edits");
    run(&["correct", &rules("pub s { error }"), ""]).fails(1, "never adds `error`");
    run(&["correct", LUA, "x = [[ a b ]]"]).fails(1, "cannot tell where this ends");
    let grammar = |body| scratch("g.rs", format!("grammar! {{ {body} }}"));
    let shallow = grammar(r#"#![max_depth(3)] struct G; pub s { "x", "(" s ")" }"#);
    run(&["correct", &shallow, "(((x)))"]).fails(1, "max_depth");
    let unspaced = grammar(r#"struct G; token ID = r"[a-z]+"; pub s { _:ID _:ID }"#);
    run(&["correct", &unspaced, "a"]).fails(1, "no text");
}
