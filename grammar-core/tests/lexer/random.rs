//! Random tokens, and texts that exercise them.

use std::collections::BTreeSet;

use grammar_core::lexer::{Candidate, Definitions, Dfa, Encoding, LexerStateId, Pattern};
use grammar_testkit::Rng;
use regex::Regex;

pub const MODES: usize = 2;

/// Mostly a few letters, so that patterns overlap; then both ends of each length of UTF-8.
const CHARS: &str =
    "aaabbbcA0 \néÉλ\u{80}\u{7FF}\u{800}\u{212A}中\u{D7FF}\u{E000}\u{FFFF}\u{10000}😀\u{10FFFF}";
const CLASSES: [&str; 12] = [
    ".",
    "(?s:.)",
    "[^a]",
    "[^é]",
    "[a-c]",
    "[ab]",
    r"\s",
    r"\p{Greek}",
    "[a-kA-KéÉ\u{212A}]",
    r"(?-u:\w)",
    r"[^\x00-\x7F]",
    r"[^\s\S]",
];

pub struct Random(pub Rng);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound)
    }

    fn char(&mut self) -> char {
        let pool = if self.below(2) == 0 { 7 } else { CHARS.chars().count() };
        let char = CHARS.chars().nth(self.below(pool)).unwrap();
        match self.below(16) {
            0 => char::from_u32(self.below(0x11_0000) as u32).unwrap_or(char),
            1 => char::from_u32(char as u32 ^ 1 << self.below(13)).unwrap_or(char),
            _ => char,
        }
    }

    pub fn text(&mut self, max_chars: usize) -> String {
        (0..=self.below(max_chars)).map(|_| self.char()).collect()
    }

    fn regex(&mut self, depth: usize, lazy: &mut bool) -> String {
        match self.below(if depth == 0 { 3 } else { 9 }) {
            0 => regex::escape(&self.text(2)),
            1 => CLASSES[self.below(CLASSES.len())].to_owned(),
            2 => {
                let (one, other) = (self.char() as u32, self.char() as u32);
                format!(r"[\x{{{:X}}}-\x{{{:X}}}]", one.min(other), one.max(other))
            }
            3..=5 => self.regex(depth - 1, lazy) + &self.regex(depth - 1, lazy),
            6 => format!("({}|{})", self.regex(depth - 1, lazy), self.regex(depth - 1, lazy)),
            _ => {
                let suffix = ["*", "+", "?", "{0,2}", "{2,}", "{1,3}"][self.below(6)];
                let mark = if self.below(6) == 0 { "?" } else { "" };
                *lazy |= !mark.is_empty();
                format!("(?:{}){suffix}{mark}", self.regex(depth - 1, lazy))
            }
        }
    }
}

/// A token, with what the `regex` crate needs to match it.
#[derive(Debug)]
pub struct Token {
    pub whole: Regex,
    pub literal: bool,
    pub lazy: bool,
    pub soft: bool,
    pub modes: Vec<usize>,
}

pub fn random_token(random: &mut Random) -> Option<(Token, Candidate)> {
    let literal = random.below(3) == 0;
    let mut lazy = false;
    let (source, pattern) = if literal {
        let text = random.text(3);
        let any_case = random.below(3) == 0;
        let spell = |char: char| match char {
            'a'..='z' | 'A'..='Z' if any_case => format!("(?i-u:{char})"),
            '\u{80}'.. if any_case => format!("(?i:{char})"),
            _ => regex::escape(&char.to_string()),
        };
        (text.chars().map(spell).collect(), Pattern::literal(&text, any_case, Encoding::Utf8))
    } else {
        let source = random.regex(3, &mut lazy);
        (source.clone(), Pattern::regex(&source, &Definitions::default(), Encoding::Utf8))
    };
    let whole = Regex::new(&format!(r"\A(?:{source})\z")).unwrap();
    let says = |words| pattern.as_ref().is_err_and(|error| error.to_string().contains(words));
    assert_eq!(says("matches the empty string"), whole.is_match(""), "{source}");
    assert!(pattern.is_ok() || whole.is_match("") || source.contains(r"[^\s\S]"), "{source}");

    let soft = random.below(4) == 0;
    let modes = [&[0][..], &[0], &[1], &[0, 1]][random.below(4)].to_vec();
    let candidate = Candidate { pattern: pattern.ok()?, refusable: soft, modes: modes.clone() };
    Some((Token { whole, literal, lazy, soft, modes }, candidate))
}

/// A text for each state that a mode can reach between characters.
pub fn witnesses(dfa: &Dfa, mode: usize, chars: &BTreeSet<char>) -> Vec<String> {
    let mut found = vec![(dfa.starts[mode].input, String::new())];
    let mut seen = BTreeSet::from([LexerStateId::DEAD]);
    let mut done = 0;
    while let Some((from, text)) = found.get(done).cloned() {
        for char in chars {
            let state = char.encode_utf8(&mut [0; 4]).bytes().fold(from, |at, b| dfa.step(at, b));
            if seen.insert(state) {
                found.push((state, format!("{text}{char}")));
            }
        }
        done += 1;
    }
    found.into_iter().map(|(_, text)| text).collect()
}

/// Characters from every class that the tokens can tell apart: all those at the edge of a range.
pub fn edge_chars(tokens: &[Token]) -> BTreeSet<char> {
    use regex_syntax::hir::{Class, Hir, HirKind};
    let mut points = BTreeSet::from_iter((0..=0x80).chain([0xE000]));
    let mut pending: Vec<Hir> =
        tokens.iter().map(|token| regex_syntax::parse(token.whole.as_str()).unwrap()).collect();
    while let Some(hir) = pending.pop() {
        let ranges: Vec<(char, char)> = match hir.kind() {
            HirKind::Literal(text) => {
                str::from_utf8(&text.0).unwrap().chars().map(|char| (char, char)).collect()
            }
            HirKind::Class(Class::Unicode(class)) => {
                class.iter().map(|range| (range.start(), range.end())).collect()
            }
            _ => Vec::new(),
        };
        points.extend(ranges.iter().flat_map(|&(first, last)| [first as u32, last as u32 + 1]));
        pending.extend_from_slice(hir.kind().subs());
    }
    points.into_iter().filter_map(char::from_u32).collect()
}
