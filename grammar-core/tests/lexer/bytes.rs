//! Patterns over bytes, against `regex::bytes`.

use grammar_core::lexer::{Candidate, Definitions, Dfa, Encoding, Pattern, PatternId};
use grammar_core::{TokenId, pack::Meaning};
use grammar_testkit::{Rng, cases};
use regex::bytes::Regex;

use crate::runtime::{FIRST_TOKEN, Stop, lex, tables};

const ATOMS: [&str; 16] = [
    "a",
    "é",
    r"\xFF",
    r"\xC3",
    r"\x00",
    ".",
    "(?s:.)",
    "[^a]",
    r"[\x80-\xBF]",
    r"\w",
    r"\S",
    "(?i:k)",
    "(?u:.)",
    r"(?u:\xE9)",
    "(?ui:k)",
    r"(?u:[^a\p{Greek}])",
];
/// Whole characters, parts of them, and bytes that UTF-8 never has there.
const PIECES: [&[u8]; 13] = [
    b"a",
    b"a",
    b"K",
    b"\n",
    b"\0",
    b"\xFF",
    b"\xC3",
    b"\xA9",
    b"\xED\xA0\x80",
    "é".as_bytes(),
    "λ".as_bytes(),
    "\u{212A}".as_bytes(),
    "😀".as_bytes(),
];

fn random_regex(rng: &mut Rng, depth: usize, is_lazy: &mut bool) -> String {
    let kind = if depth == 0 { 0 } else { rng.below(5) };
    let mut part = || random_regex(rng, depth - 1, is_lazy);
    match kind {
        0 => rng.pick(&ATOMS).to_owned(),
        1 | 2 => part() + &part(),
        3 => format!("({}|{})", part(), part()),
        _ => {
            let body = part();
            let count = rng.pick(&["*", "+", "?", "{2}", "*?", "+?"]);
            *is_lazy |= matches!(count, "*?" | "+?");
            format!("(?:{body}){count}")
        }
    }
}

fn automaton(pattern: Pattern) -> Dfa {
    Dfa::build(&vec![Candidate { pattern, refusable: false, modes: vec![0] }].into(), 1).unwrap()
}

fn length(dfa: &Dfa, input: &[u8]) -> Option<usize> {
    dfa.matches_at(0, input, 0).first().map(|&(PatternId(_), length)| length)
}

fn regex(source: &str) -> Result<Dfa, String> {
    let pattern = Pattern::regex(source, &Definitions::default(), Encoding::Bytes);
    pattern.map(automaton).map_err(|error| error.to_string())
}

#[test]
fn random_patterns_match_as_regex_bytes_does() {
    let (mut inputs, mut matched) = (0, 0);
    for seed in cases(200) {
        let rng = &mut Rng::new(seed);
        let mut is_lazy = false;
        let source = random_regex(rng, 3, &mut is_lazy);
        let oracle = Oracle::new(&source, is_lazy);
        let built = regex(&source);
        assert_eq!(built.is_err(), oracle.whole.is_match(b""), "seed {seed}, {source}");
        let Ok(dfa) = built else { continue };
        for _ in 0..100 {
            let input = (0..6).map(|_| rng.pick(&PIECES)).collect::<Vec<_>>().concat();
            let expected = oracle.length(&input);
            assert_eq!(length(&dfa, &input), expected, "seed {seed}, {source}, {input:x?}");
            inputs += 1;
            matched += usize::from(expected.is_some());
        }
    }
    println!("{inputs} inputs, {matched} with a match");
    assert!(matched > inputs / 8, "the generator has stopped reaching its cases");
}

/// A pattern, as `regex::bytes` matches it.
struct Oracle {
    first: Regex,
    whole: Regex,
    is_lazy: bool,
}

impl Oracle {
    fn new(source: &str, is_lazy: bool) -> Self {
        let [first, whole] =
            ["", r"\z"].map(|end| Regex::new(&format!(r"(?-u)\A(?:{source}){end}")).unwrap());
        Self { first, whole, is_lazy }
    }

    fn length(&self, input: &[u8]) -> Option<usize> {
        let first = self.first.find(input)?.end();
        match self.is_lazy {
            true => Some(first),
            false => (first..=input.len()).rfind(|&end| self.whole.is_match(&input[..end])),
        }
    }
}

#[test]
fn the_runtime_lexes_random_token_sets_as_regex_bytes_does() {
    let (mut lexemes, mut failed) = (0, 0);
    for seed in cases(60) {
        let rng = &mut Rng::new(seed);
        let mut oracles = Vec::new();
        let mut candidates = Vec::new();
        for index in 0..5 {
            let mut is_lazy = false;
            let source = if index < 4 { random_regex(rng, 2, &mut is_lazy) } else { ".".into() };
            if let Ok(pattern) = Pattern::regex(&source, &Definitions::default(), Encoding::Bytes) {
                oracles.push(Oracle::new(&source, is_lazy));
                candidates.push(Candidate { pattern, refusable: false, modes: vec![0] });
            }
        }
        let meaning = |token| Meaning { token: Some(TokenId(token as u32)), ..Meaning::default() };
        let meanings: Vec<_> = (FIRST_TOKEN..).take(oracles.len()).map(meaning).collect();
        let packed = tables(&Dfa::build(&candidates.into(), 1).unwrap(), &meanings);
        for _ in 0..30 {
            let mark = if rng.percent(10) { "\u{FEFF}".as_bytes() } else { b"" };
            let mut input = mark.to_vec();
            (0..rng.below(20)).for_each(|_| input.extend(rng.pick(&PIECES)));
            let mut expected = Vec::new();
            let mut at = 0;
            // Of equal maxima, the last is given.
            while let Some((length, index)) = (oracles.iter().enumerate().rev())
                .filter_map(|(index, oracle)| Some((oracle.length(&input[at..])?, index)))
                .max_by_key(|&(length, _)| length)
            {
                expected.push((FIRST_TOKEN + index, at..at + length));
                at += length;
            }
            let stop = if at < input.len() { Stop::Invalid(at..at + 1) } else { Stop::End };
            lexemes += expected.len();
            failed += usize::from(stop != Stop::End);
            assert_eq!(lex(packed, &input[..]), (expected, stop), "seed {seed}, {input:x?}");
        }
    }
    println!("{lexemes} tokens, {failed} inputs fail");
    assert!(lexemes > 5_000 && failed > 100, "the generator has stopped reaching its cases");
}

#[test]
fn conditions_look_at_bytes() {
    let word = regex(r"a\b").unwrap();
    assert_eq!([&b"a\xE9"[..], b"a", b"ab"].map(|it| length(&word, it)), [Some(1), Some(1), None]);
    let last = regex(r"(?s).(?=.\z)").unwrap();
    assert_eq!([&b"\xC3\xA9"[..], b"a\xC3\xA9"].map(|it| length(&last, it)), [Some(1), None]);
}

#[test]
fn a_literal_is_any_bytes_and_only_ascii_has_case() {
    let dfa = automaton(Pattern::literal(b"a\xE9", true, Encoding::Bytes).unwrap());
    assert_eq!([b"A\xE9", b"a\xC9"].map(|it| length(&dfa, it)), [Some(2), None]);
    assert!(Pattern::literal(b"a\xE9", false, Encoding::Utf8).is_err());
}

#[test]
fn what_needs_unicode_says_how_to_get_it() {
    assert!(regex(r"\p{Greek}").unwrap_err().contains("`(?u:…)`"));
    assert!(regex(r"(?u)a\b").unwrap_err().contains(r"`(?-u:\b)`"));
}
