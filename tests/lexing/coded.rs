//! The lexer's coded automaton against its tables, on random token sets that rustc compiles.
//!
//! The tables are checked against the `regex` crate in `grammar-core`.

use grammar_syntax::Analysis;
use grammar_testkit::{Rng, cases, run_program};
use std::fmt::Write;

const GRAMMARS_PER_PROGRAM: u64 = 24;
const TEXTS_PER_GRAMMAR: usize = 300;

const NAMES: &[&str] = &[
    r"[a-z]+",
    r"[a-zA-Z_][a-zA-Z0-9_]*",
    r"[a-zA-Z_][a-zA-Z0-9_]*",
    r"[a-zA-Z]+",
    r"[a-zA-Z][a-zA-Z0-9-]*[?!]?",
    r"[\p{Greek}a-zA-Z_é][\p{Greek}a-zA-Z0-9_é]*",
    r"[a-zA-Z@`\[{]+",
    r"[^\x00- ()]+",
    r"[a-zA-Z]+\b",
];
const SKIPS: &[&str] =
    &[r"\s+", r"[ \n]+", r" ", r"[ \t\r\n]", r" +|#[^\n]*", r"(\s|//[^\n]*)+", r"(?s)/\*.*?\*/"];
/// Each with a text that it matches.
const PATTERNS: &[(&str, &str)] = &[
    (r"[A-Z][a-zA-Z]*", "If"),
    (r"[0-9]+(\.[0-9]+)?(e-?[0-9]+)?", "10.5e-3"),
    (r"[0-9]+\.(?![.a-z])", "1."),
    (r#"r"[^"]*""#, "r\"é\""),
    (r#"[bB]?"([^"\\]|\\.)*""#, r#"b"a long string, with \" in it""#),
    (r"[a-z]+:", "if:"),
    (r"[a-z]+(?=\()", "in("),
    (r"(ab)+c", "ababc"),
    (r"^#[a-z]+", "\n#if"),
    (r"^ +", "\n  "),
    (r"^if", "\rif"),
    (r"\Ar", "r"),
    (r" +$", "  \n"),
    (r" =", " ="),
    (r"in +f", "in  f"),
    (r"ifé", "ifé"),
    (r"(?i)fi", "Fi"),
    (r"\$[a-z]+", "$if"),
];
const OPERATORS: &[&str] = &["=", "==", "===", "=>", ".", "...", "/", "*", "(", ")", "-", "→", "#"];
/// What keywords are made of. The long one takes some to the edge of what a key can hold.
const SYLLABLES: &[&str] =
    &["i", "f", "if", "in", "r", "b", "e", "zq", "I", "_", "1", "é", "-", "@", "abcdefghijklmn"];
const ODD_TEXTS: &[&str] =
    &[" ", " ", " ", "\n", "\r\n", "\0", "\x7F", "`", "{", "λ", "?", "/*", "*/", "//", "\u{FEFF}"];

/// A token or a skip.
struct Declaration {
    attribute: &'static str,
    /// A literal or a pattern, as it is written in Rust.
    matcher: String,
    is_skip: bool,
    modes: &'static str,
}

struct TokenSet {
    options: &'static str,
    declarations: Vec<Declaration>,
    /// What its texts are made of.
    fragments: Vec<String>,
}

impl TokenSet {
    fn random(rng: &mut Rng) -> Self {
        let options = if rng.percent(35) { "#![ignore_case]" } else { "" };
        let fragments = [ODD_TEXTS, SYLLABLES].concat().into_iter().map(String::from).collect();
        let mut set = Self { options, declarations: Vec::new(), fragments };
        let raw = |pattern: &str| format!("r#\"{pattern}\"#");
        let mut matchers = vec![(raw(rng.pick(SKIPS)), true), (raw(rng.pick(SKIPS)), true)];
        for _ in 0..rng.below(7) {
            let (pattern, example) = rng.pick(PATTERNS);
            matchers.push((raw(pattern), rng.percent(10)));
            set.fragments.push(example.into());
        }
        matchers.push((raw(rng.pick(NAMES)), rng.percent(5)));
        let syllables = &SYLLABLES[..rng.pick(&[8, 11, SYLLABLES.len(), SYLLABLES.len()])];
        for _ in 0..rng.pick(&[3, 12, 25]) {
            let literal: String = match rng.percent(25) {
                true => rng.pick(OPERATORS).into(),
                false => (0..=rng.below(3)).map(|_| rng.pick(syllables)).collect(),
            };
            matchers.push((format!("{literal:?}"), rng.percent(3)));
            set.fragments.extend([literal.to_uppercase(), literal.clone(), literal]);
        }
        matchers.push((raw("(?s)."), false));

        let has_modes = rng.percent(30);
        for (matcher, is_skip) in matchers {
            let (attribute, modes) = match rng.below(12) {
                0 if !is_skip => ("#[soft]", "main"),
                1 if has_modes => ("#[push(other)]", "main"),
                2 if has_modes => ("#[pop]", "other"),
                3..10 if has_modes => ("", "main, other"),
                _ => ("", "main"),
            };
            let modes = if has_modes && matcher.contains("(?s).") { "main, other" } else { modes };
            set.declarations.push(Declaration { attribute, matcher, is_skip, modes });
        }
        set.drop_what_is_refused();
        set
    }

    /// Drops the declarations that the grammar's errors point at, such as shadowed tokens.
    fn drop_what_is_refused(&mut self) {
        let errors = |set: &Self| Analysis::new(set.source().parse().unwrap()).diagnostics.finish();
        while let Some(error) = errors(self).into_iter().find(|it| it.is_error()) {
            // Declaration `n` is on line `n + 2`.
            self.declarations.remove(error.location.line() - 2);
        }
    }

    fn source(&self) -> String {
        let mut source = format!("{} struct Lexer;\n", self.options);
        let mut alternatives = String::new();
        for (index, declaration) in self.declarations.iter().enumerate() {
            let Declaration { attribute, matcher, is_skip, modes } = declaration;
            let head = match is_skip {
                true => "skip".into(),
                false if matcher.starts_with('r') => format!("token T{index}: () ="),
                false => format!("token T{index} ="),
            };
            writeln!(source, "mode {modes} {{ {attribute} {head} {matcher}; }}").unwrap();
            if !is_skip {
                write!(alternatives, "T{index} => {index}, ").unwrap();
            }
        }
        source += "pub all: Vec<(u8, std::ops::Range<usize>)> { spanned<item>* }\n";
        source + &format!("item: u8 {{ {alternatives} }}\n")
    }

    fn random_text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for _ in 0..rng.pick(&[1, 3, 10, 30]) {
            let mut fragment = self.fragments[rng.below(self.fragments.len())].clone();
            match rng.below(10) {
                0 => _ = fragment.pop(),
                1 => fragment = fragment.repeat(rng.below(20)),
                2..6 => fragment.push(' '),
                _ => {}
            }
            text += &fragment;
        }
        text
    }
}

#[test]
fn the_coded_automaton_lexes_as_the_tables_do() {
    for batch in cases(1) {
        let mut program =
            format!("#![allow(warnings)]\n{}grammars! {{\n", include_str!("coded_subject.rs"));
        let mut files = Vec::new();
        for seed in batch * GRAMMARS_PER_PROGRAM..(batch + 1) * GRAMMARS_PER_PROGRAM {
            let rng = &mut Rng::new(seed);
            let set = TokenSet::random(rng);
            writeln!(program, "{seed} {{ {} }}", set.source()).unwrap();
            let texts: Vec<_> = (0..TEXTS_PER_GRAMMAR).map(|_| set.random_text(rng)).collect();
            files.push((format!("texts/{seed}"), texts.join("\u{1}")));
        }
        files.push(("src/main.rs".into(), program + "}\n"));
        let output = run_program(env!("CARGO_TARGET_TMPDIR"), "coded", &files);
        let (whole, tokens) = output.trim().split_once(' ').unwrap();
        println!("{whole} texts lexed to their end, {tokens} tokens");
        let texts = GRAMMARS_PER_PROGRAM as usize * TEXTS_PER_GRAMMAR;
        assert!(whole.parse::<usize>().unwrap() > texts / 2, "the generator misses its cases");
    }
}
