//! The modules are compiled by rustc, with warnings denied, and run.

use std::path::Path;
use std::process::Command;

use grammar_core::{Algorithm, Automaton, Grammar, ProductionId, Symbol, Table, TokenId, health};
use grammar_testkit::{Earley, Rng, Run, Shape, cases, random_grammar, random_input, run_table};

use crate::{CALC, assert_has, facts, lists, outcome_of, rules, run, scratch, written};

/// Builds a program in which the grammars' modules are `g0`, `g1` and so on, and gives its output.
fn output_of(name: &str, files: &[String], main: &str) -> String {
    let mut program = String::new();
    for (number, file) in files.iter().enumerate() {
        program += &format!("pub mod g{number} {{\n{}}}\n", run(&["descent", file]).exits(0));
    }
    let source = scratch(&format!("{name}.rs"), format!("{program}fn main() {{\n{main}\n}}\n"));
    let binary = Path::new(&source).with_extension(std::env::consts::EXE_EXTENSION);
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    outcome_of(rustc.args(["--edition=2024", "-Dwarnings", &source, "-o"]).arg(&binary)).exits(0);
    outcome_of(&mut Command::new(binary)).exits(0).to_owned()
}

/// The tree of an LR parse, as `Node` displays it. Takes the last reductions, which are its own.
fn lr_tree(grammar: &Grammar, reductions: &mut Vec<ProductionId>) -> String {
    let production = &grammar.productions[reductions.pop().unwrap()];
    let mut children = String::new();
    for &symbol in production.symbols.iter().rev() {
        let child = match symbol {
            Symbol::Token(_) => format!("{:?}", grammar.name(symbol)),
            Symbol::Rule(_) => lr_tree(grammar, reductions),
        };
        children = format!(" {child}{children}");
    }
    format!("({}{children})", grammar.rules[production.rule].name)
}

/// The LR parser's tree, or where it stops and what Earley's parser expects there.
fn verdict(grammar: &Grammar, table: &Table, input: &[TokenId]) -> String {
    match run_table(grammar, table, 0, input) {
        Run::Accepted(mut reductions) => lr_tree(grammar, &mut reductions),
        Run::Stopped(position) => {
            let mut earley = Earley::new(grammar, grammar.entries[0].rule);
            assert!(input[..position].iter().all(|&token| earley.feed(token)));
            let mut expected = earley.expected();
            expected.sort_by_key(|&token| (token == TokenId::END, token));
            let names: Vec<_> = expected.iter().map(|&token| &grammar.tokens[token].name).collect();
            format!("{position} {names:?}")
        }
    }
}

#[test]
fn trees_and_errors_are_those_of_the_lr_parser() {
    let mut files = Vec::new();
    let mut main = String::new();
    let mut expected = Vec::new();
    for seed in cases(600) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(rng, Shape { tokens: 8, ..Shape::PLAIN });
        let used = health::reachable(&grammar).iter().filter(|&&is_used| is_used).count();
        if used < 3
            || health::productive(&grammar).contains(&false)
            || !health::cycles(&grammar).is_empty()
        {
            continue;
        }
        let table = Table::new(&grammar, &Automaton::build(&grammar, Algorithm::Lr1).unwrap());
        if !table.conflicts.is_empty() {
            continue;
        }
        let file = rules(&written(&grammar));
        if facts(&file, &[])["ll1"] == false {
            run(&["descent", &file]).fails(1, "not LL(1)");
            continue;
        }
        let inputs: Vec<_> =
            (0..30).map(|_| random_input(rng, &grammar, grammar.entries[0].rule)).collect();
        expected.extend(inputs.iter().map(|input| verdict(&grammar, &table, input)));
        let names = |input: &Vec<TokenId>| -> String {
            input.iter().map(|&token| format!("{} ", grammar.tokens[token].name)).collect()
        };
        main += &format!(
            r#"for input in {:?} {{
                match g{n}::parse_R0(&input.split_whitespace().collect::<Vec<_>>()) {{
                    Ok(tree) => println!("{{tree}}"),
                    Err(g{n}::Error::Unexpected {{ position, expected, .. }}) => println!("{{position}} {{expected:?}}"),
                    Err(error) => panic!("{{error}}"),
                }}
            }}"#,
            inputs.iter().map(names).collect::<Vec<_>>(),
            n = files.len(),
        );
        files.push(file);
    }
    assert!(files.len() >= 10, "{}", files.len());
    assert_eq!(output_of("random", &files, &main).lines().collect::<Vec<_>>(), expected);
}

/// The parser that the macro makes of the same file is the judge of every short input.
#[test]
fn shorthands_are_loops_that_take_the_same_language() {
    const WORDS: [&str; 8] = ["ID", "[", "]", "(", ")", ",", "+", "!"];
    const LENGTH: u32 = 5;
    let main = format!(
        r#"for length in 0..={LENGTH} {{
            for number in 0..8_usize.pow(length) {{
                let words: Vec<_> = (0..length).map(|at| {WORDS:?}[number >> (3 * at) & 7]).collect();
                println!("{{}} {{}}", g0::parse_value(&words).is_ok(), words.join(" "));
            }}
        }}
        assert!(g0::parse_type(&["[", "]"]).is_ok());"#
    );
    let output = output_of("lists", &["tests/grammars/lists.rs".to_owned()], &main);
    for line in output.lines() {
        let (is_accepted, text) = line.split_once(' ').unwrap();
        assert_eq!(is_accepted, lists::Lists.parse_value(text).is_ok().to_string(), "{text}");
    }
    assert!(output.matches("true").count() > 30);
}

#[test]
fn names_are_read_as_trace_reads_them_and_deep_nesting_is_an_error() {
    let file = rules(
        r#"token NUM = r"\d+";
        pub s { "(" s ")", (_:NUM | "NUM" | "\n" | "\"" | "*/" | "é")+ Take take }
        Take { () }  take { () }"#,
    );
    let main = r#"
        for words in [&["'('", "NUM", "\"NUM\"", "\\n", "\"", "\")\""][..], &["(", "7"], &["é", ")"]] {
            match g0::parse_s(words) {
                Ok(tree) => println!("{tree}"),
                Err(error) => println!("{error}"),
            }
        }
        let nested = |depth| [vec!["("; depth], vec!["NUM"], vec![")"; depth]].concat();
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
            let tree = g0::parse_s(&nested(g0::MAX_DEPTH - 2)).unwrap();
            assert!(tree.clone() == tree && tree.to_string().len() < format!("{tree:?}").len());
            assert!(g0::parse_s(&vec!["NUM"; 100_000]).is_ok());
            println!("{}", g0::parse_s(&nested(1_000_000)).unwrap_err());
        });
        thread.unwrap().join().unwrap();"#;
    // A name from Yacc need not be an identifier.
    let yacc = scratch("dotted.y", "%%\nsum.of-two: 'a' 'a';");
    let main = format!(r#"{main} g1::parse_sum_of_two(&["a", "a"]).unwrap();"#);
    let output = output_of("names", &[file, yacc], &main);
    let lines: Vec<_> = output.lines().collect();
    assert_eq!(lines[0], r#"(s "(" (s "NUM" "\"NUM\"" "\\n" "\\\"" (Take) (take)) ")")"#);
    assert!(lines[1].starts_with("at token 1: expected ") && lines[1].ends_with(r#"found "7""#));
    assert_has(lines[2], r#"or "é" or end of input, found ")""#);
    assert_eq!(lines[3], "at token 2000: rules nest more than 2000 deep");
}

#[test]
fn other_grammars_are_refused_with_the_cause_and_its_place() {
    run(&["descent", CALC]).fails(1, "`expr` is left-recursive --> tests/grammars/calc.rs:13:9");
    let refused = |body, message| {
        let outcome = run(&["descent", &rules(body)]);
        outcome.fails(1, message);
        assert_eq!((outcome.err.matches("error:").count(), &*outcome.out), (1, ""), "{outcome:?}");
    };
    refused(r#"pub s { "a" "b", "a" "c" }"#, r#"`s` has a conflict on "a""#);
    refused(r#"pub s { "a"* "a" "b" }"#, "can be empty, with that after it");
    refused(r#"pub s { "x"? s "y", "z" }"#, "`s` is left-recursive");
    refused(r#"pub s { error ";" }"#, "matches nothing without `error`");
}
