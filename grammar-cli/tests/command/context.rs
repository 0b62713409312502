//! Lexing in context. The judge is the parser that the macro makes of the same file.

#[path = "../grammars/context.rs"]
mod grammars;

use grammars::{Anchors, Blocks, Bytes, Empties, Modes, Prefix};

use crate::{Outcome, assert_has, rules, run, scratch};

const FILE: &str = "tests/grammars/context.rs";

fn on(command: &str, grammar: &str, more: &[&str]) -> Outcome {
    run(&[&[command, FILE, "--grammar", grammar], more].concat())
}

fn as_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn sentences_use_every_production_and_the_real_parser_accepts_them() {
    type Judge = fn(&str) -> bool;
    let judges: [(&str, &str, Judge); 7] = [
        ("Blocks", "file", |text| Blocks.parse_file(text).is_ok()),
        ("Anchors", "file", |text| Anchors.parse_file(text).is_ok()),
        ("Empties", "file", |text| Empties.parse_file(text).is_ok()),
        ("Modes", "pairs", |text| Modes.parse_pairs(text).is_ok()),
        ("Modes", "number", |text| Modes.parse_number(text).is_ok()),
        ("Bytes", "packet", |text| Bytes.parse_packet(&as_bytes(text)).is_ok()),
        ("Prefix", "header", |text| Prefix.parse_header(text).is_ok()),
    ];
    for (grammar, entry, accepts) in judges {
        let outcome = on("generate", grammar, &["--json", "--entry", entry]);
        assert_eq!(outcome.err, "", "{grammar}");
        assert!(outcome.exits(0).lines().count() >= 10);
        for line in outcome.out.lines() {
            assert!(accepts(&serde_json::from_str::<String>(line).unwrap()), "{grammar}: {line}");
        }
    }
}

#[test]
fn a_trace_shows_the_tokens_that_have_no_text() {
    let outcome = on("trace", "Blocks", &["if (a\n):\n  b\nc"]);
    assert_has(outcome.exits(0), "if ( a ) : NEWLINE INDENT b NEWLINE DEDENT c");
    let misaligned = "if a:\n    b\n  c";
    let message = Blocks.parse_file(misaligned).unwrap_err().to_string();
    on("trace", "Blocks", &[misaligned]).fails(1, &message);
    assert_has(on("trace", "Empties", &["a = b c"]).exits(0), "a = b AUTO c @end $");
    assert_has(on("trace", "Prefix", &["use; ? x"]).exits(0), r#"@rest "? x""#);
    on("trace", "Modes", &["a1"]).fails(1, "NUMBER is not a token of the lexer's mode");
}

#[test]
fn bytes_are_read_as_they_are() {
    let file = |bytes: &[u8]| scratch("packet", bytes);
    // As text, this would be UTF-16.
    on("trace", "Bytes", &["--input-file", &file(b"\xff\xfe\x80\0")]).exits(0);
    let outcome = on("correct", "Bytes", &["--json", "--input-file", &file(b"\xff\x80\xff\x81\0")]);
    let found: serde_json::Value = serde_json::from_str(outcome.exits(0)).unwrap();
    assert_eq!([&found["distance"], &found["edits"][0]["start"]], [1, 2]);
    Bytes.parse_packet(&as_bytes(found["text"].as_str().unwrap())).unwrap();
}

#[test]
fn a_guard_is_taken_to_hold_with_a_warning() {
    let file = rules(r#"token WORD = r"[a-z]+" if |_| false; pub s { "1" _:WORD? }"#);
    run(&["trace", &file, "1 a"]).fails(0, "guard is taken to hold --> input:1:3");
    run(&["generate", &file]).fails(0, "guard is taken to hold");
    assert_eq!(run(&["trace", &file, "1"]).err, "");
}

#[test]
fn a_correction_is_as_near_as_any_with_empty_tokens() {
    const WORDS: [&str; 6] = ["a", "=", "b", ";", "c", "!"];
    let mut all = vec![Vec::new()];
    for length in 0..5 {
        let longest = all.iter().filter(|words| words.len() == length);
        let longer = longest.flat_map(|words| WORDS.map(|word| [&words[..], &[word]].concat()));
        all.extend(longer.collect::<Vec<_>>());
    }
    let valid: Vec<_> = all.iter().filter(|it| Empties.parse_file(&it.join(" ")).is_ok()).collect();
    for input in all.iter().filter(|words| words.len() <= 3).step_by(7) {
        let outcome = on("correct", "Empties", &["--json", &input.join(" ")]);
        let found: serde_json::Value = serde_json::from_str(outcome.exits(0)).unwrap();
        let least = valid.iter().map(|words| distance(input, words)).min().unwrap();
        assert_eq!(found["distance"], least, "{input:?}");
        Empties.parse_file(found["text"].as_str().unwrap()).unwrap();
    }
}

/// Levenshtein's, by its definition.
fn distance(from: &[&str], to: &[&str]) -> usize {
    let ([first, rest @ ..], [other, others @ ..]) = (from, to) else {
        return from.len().max(to.len());
    };
    let inserted_or_deleted = 1 + distance(rest, to).min(distance(from, others));
    inserted_or_deleted.min(distance(rest, others) + usize::from(first != other))
}

#[test]
fn what_cannot_be_corrected_exactly_is_refused() {
    assert_has(on("correct", "Blocks", &["if a:\n  b"]).exits(0), "0 edits");
    on("correct", "Blocks", &["if a\n  b"]).fails(1, "`layout` cannot be corrected exactly");
    on("correct", "Prefix", &["use use"]).fails(1, "`@rest` cannot be corrected exactly");
    // `AUTO "x" "y"` is a sentence, but the parser takes the `x` and makes no `AUTO`.
    let file = rules(r#"token AUTO = (); pub s { AUTO "x" "y", "x" "z" "z" "z" }"#);
    run(&["correct", &file, "x y"]).fails(1, "needs 1 edit or more");
}

#[test]
fn a_pattern_can_stand_in_for_a_scan_function() {
    let file = rules(
        r#"#[scan(f)] token LONG = r"\[\["; #[scan(f)] skip r"/\*"; pub s { "(" _:LONG ")" }"#,
    );
    let input = "( [[ ) ]] /* ) */";
    run(&["correct", &file, input]).fails(1, "--scan");
    let outcome = run(&["correct", &file, input, "--scan", r"\[\[.*?\]\]", "--scan", r"/\*.*?\*/"]);
    assert_has(outcome.exits(0), "( [[ ) ]]) /* ) */ 1 edit");
    run(&["correct", &file, input, "--scan", "("]).exits(2);
}

#[test]
fn a_refusal_that_rests_on_a_guard_says_so() {
    // With its guard run, the parser takes `a b`.
    let file = rules(
        r#"token NEVER = "a" if |_| false;  pub s { NEVER "c", WORD "b" }
        token WORD: () = r"[a]";"#,
    );
    run(&["trace", &file, "a b"]).fails(1, "The input may still be valid");
}
