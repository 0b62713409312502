//! Anchors, lookahead and names, in the automaton and with guards in the runtime, against a
//! backtracking engine.

use std::cmp::Reverse;

use fancy_regex::Regex;
use grammar_core::lexer::{
    Candidate, Definitions, Dfa, Encoding, NamedPattern, Pattern, PatternId,
};
use grammar_core::{TokenId, pack::Meaning};
use grammar_testkit::{Rng, Shifted, cases};

use crate::rules::{build, matches};
use crate::runtime::{CONDITIONS, FIRST_TOKEN, Stop, lex, tables};

const LETTERS: [char; 9] = ['a', 'a', 'a', 'b', 'b', ' ', '\n', '\r', 'é'];
const MAX_CHARS: usize = 7;

/// One expression in two notations.
#[derive(Clone, Debug, Default)]
struct Spelling {
    ours: String,
    /// For the backtracking engine, with the names written out.
    theirs: String,
}

impl Spelling {
    fn new(ours: &str, theirs: &str) -> Self {
        Self { ours: ours.to_owned(), theirs: theirs.to_owned() }
    }

    fn between(self, open: &str, close: &str) -> Self {
        let [ours, theirs] = [self.ours, self.theirs].map(|text| format!("{open}{text}{close}"));
        Self { ours, theirs }
    }

    fn then(self, next: Self) -> Self {
        Self { ours: self.ours + &next.ours, theirs: self.theirs + &next.theirs }
    }

    fn or(self, other: Self) -> Self {
        self.between("(?:", "|").then(other.between("", ")"))
    }
}

struct Generator {
    rng: Rng,
    /// The sources of the patterns called `N0`, `N1`, ….
    named: Vec<String>,
    has_lazy: bool,
}

impl Generator {
    /// Takes at least one character, since engines differ on loops that take none.
    fn body(&mut self, depth: usize, is_bounded: bool) -> Spelling {
        let part = |this: &mut Self| this.body(depth - 1, is_bounded);
        let body = match if depth == 0 { 0 } else { self.rng.below(6) } {
            0 | 1 => {
                let set = ["a", "a", "b", "[ab]", "[^a]", ".", "(?s:.)", r"\n", r"[\r ]", "é"];
                let set = self.rng.pick(&set);
                Spelling::new(set, set)
            }
            2 => part(self).then(part(self)),
            3 => part(self).or(part(self)),
            _ => {
                let counts = ["?", "{1,2}", "*", "+"];
                let count = self.rng.pick(if is_bounded { &counts[..2] } else { &counts });
                let is_lazy = !is_bounded && self.rng.percent(35);
                self.has_lazy |= is_lazy;
                let close = format!("){count}{}", if is_lazy { "?" } else { "" });
                let repeated = part(self).between("(?:", &close);
                match count {
                    "?" | "*" if self.rng.percent(50) => repeated.then(part(self)),
                    "?" | "*" => part(self).then(repeated),
                    _ => repeated,
                }
            }
        };
        self.perhaps_named(body)
    }

    fn ending(&mut self, depth: usize) -> Spelling {
        let ending = match self.rng.below(if depth == 0 { 4 } else { 10 }) {
            0 => Spelling::default(),
            1 => Spelling::new("$", r"(?:\z|(?=\r)|(?<!\r)(?=\n))"),
            2 => Spelling::new(r"\z", r"\z"),
            3 => Spelling::new(r"\b", r"\b"),
            4 => self.ending(depth - 1).then(self.ending(depth - 1)),
            5 => self.ending(depth - 1).or(self.ending(depth - 1)),
            _ => {
                let mut inside = self.body(1, true);
                if self.rng.percent(30) {
                    inside = inside.then(self.ending(depth - 1));
                }
                inside.between(self.rng.pick(&["(?=", "(?!"]), ")")
            }
        };
        self.perhaps_named(ending)
    }

    fn branch(&mut self, depth: usize) -> Spelling {
        let start = match self.rng.below(8) {
            0 => Spelling::new("^", r"(?:\A|(?<=\n)|(?<=\r)(?!\n))"),
            1 => Spelling::new(r"\A", r"\A"),
            _ => Spelling::default(),
        };
        let body = self.body(depth, false);
        let mut ending = self.ending(2);
        if self.rng.percent(25) {
            ending = ending.or(self.body(1, false).then(self.ending(1)));
        }
        start.then(body).then(ending)
    }

    fn perhaps_named(&mut self, spelling: Spelling) -> Spelling {
        if !self.rng.percent(10) {
            return spelling;
        }
        let ours = format!("{{N{}}}", self.named.len());
        self.named.push(spelling.ours);
        Spelling { ours, ..spelling }
    }

    fn token(&mut self, depth: usize) -> Token {
        self.has_lazy = false;
        let mut spelling = self.branch(depth);
        if self.rng.percent(25) {
            spelling = spelling.or(self.branch(depth));
        }
        let engine =
            |tail: String| Regex::new(&format!(r"\G(?:{}){tail}", spelling.theirs)).unwrap();
        let engines = match self.has_lazy {
            true => vec![engine(String::new())],
            false => {
                (0..MAX_CHARS).map(|left| engine(format!(r"(?=(?s:.){{{left}}}\z)"))).collect()
            }
        };
        Token { source: spelling.ours, engines, refusable: self.rng.percent(40) }
    }
}

struct Token {
    source: String,
    /// The first that matches gives the token's match. A backtracking engine does not look for the
    /// longest, so there is one for each number of characters left over, unless the token is lazy.
    engines: Vec<Regex>,
    refusable: bool,
}

fn expected_matches(tokens: &[Token], text: &str, at: usize) -> Vec<(PatternId, usize)> {
    let mut matches = Vec::new();
    for (id, token) in (0..).zip(tokens) {
        let found = token.engines.iter().find_map(|it| it.find_from_pos(text, at).unwrap());
        matches.extend(found.map(|found| (PatternId(id), found.end() - at)));
    }
    matches.sort_by_key(|&(_, length)| Reverse(length));
    let firm = matches.iter().position(|(id, _)| !tokens[id.index()].refusable);
    matches.truncate(firm.map_or(usize::MAX, |firm| firm + 1));
    matches
}

/// The lexer's rules over the engine's matches. What no token matches is a skip of one character,
/// unless it is a space.
fn expected_tokens(tokens: &[Token], meanings: &[Meaning], text: &str) -> (Shifted, Stop) {
    let mut shifted = Vec::new();
    let mut previous = 0..0;
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let holds = |&(id, length): &(PatternId, usize)| {
            let (before, after) = (&text[..at], &text[at + length..]);
            let gap = &text[previous.end..at];
            let parts = [before, &text[previous.clone()], gap, &text[at..at + length], after];
            meanings[id.index()].guard.is_none_or(|guard| CONDITIONS[guard](parts))
        };
        let (token, length) = match expected_matches(tokens, text, at).into_iter().find(holds) {
            Some((id, length)) => (meanings[id.index()].token, length),
            None if first == ' ' => return (shifted, Stop::Invalid(at..at + 1)),
            None => (None, first.len_utf8()),
        };
        if let Some(token) = token {
            previous = at..at + length;
            shifted.push((token.index(), previous.clone()));
        }
        at += length;
    }
    (shifted, Stop::End)
}

#[test]
fn random_anchors_and_lookaheads_match_as_a_backtracking_engine_does() {
    let (mut places, mut matched, mut shadowed, mut lexemes) = (0, 0, 0, 0);
    for seed in cases(40) {
        let mut generator = Generator { rng: Rng::new(seed), named: Vec::new(), has_lazy: false };
        let tokens: Vec<Token> = [2, 2, 1, 0].map(|depth| generator.token(depth)).into();
        let Generator { mut rng, named, .. } = generator;
        let sources: Vec<&String> = tokens.iter().map(|token| &token.source).collect();

        let names: Vec<String> = (0..named.len()).map(|number| format!("N{number}")).collect();
        let declared = names.iter().zip(&named).rev();
        let declared = declared.map(|(name, source)| NamedPattern { name, source: Some(source) });
        let (definitions, errors) = Definitions::new(&declared.collect::<Vec<_>>(), Encoding::Utf8);
        assert!(errors.is_empty(), "seed {seed}: {errors:?}");
        let candidates = tokens.iter().map(|token| Candidate {
            pattern: Pattern::regex(&token.source, &definitions, Encoding::Utf8).unwrap(),
            refusable: token.refusable,
            modes: vec![0],
        });
        let mut candidates: Vec<_> = candidates.collect();
        let dfa = Dfa::build(&candidates.clone().into(), 1).unwrap();
        shadowed += dfa.shadowed.len();

        // For the runtime, a token that can be refused has a guard.
        let meaning = |(token, number): (&Token, usize)| Meaning {
            token: rng.percent(85).then_some(TokenId(number as u32)),
            guard: token.refusable.then(|| rng.below(CONDITIONS.len())),
            ..Meaning::default()
        };
        let mut meanings: Vec<_> = tokens.iter().zip(FIRST_TOKEN..).map(meaning).collect();
        let pattern = Pattern::regex("[^ ]", &definitions, Encoding::Utf8).unwrap();
        candidates.push(Candidate { pattern, refusable: false, modes: vec![0] });
        meanings.push(Meaning::default());
        let packed = tables(&Dfa::build(&candidates.into(), 1).unwrap(), &meanings);

        for _ in 0..60 {
            let text: String = (0..=rng.below(MAX_CHARS)).map(|_| rng.pick(&LETTERS)).collect();
            let found = lex(packed, text.as_str());
            let expected = expected_tokens(&tokens, &meanings, &text);
            assert_eq!(found, expected, "seed {seed}, {text:?}, {sources:?}, {named:?}");
            lexemes += found.0.len();
            for (at, _) in text.char_indices() {
                let expected = expected_matches(&tokens, &text, at);
                let found = dfa.matches_at(0, text.as_bytes(), at);
                assert_eq!(
                    found, expected,
                    "seed {seed}, {text:?} at {at}, {sources:?}, {named:?}"
                );
                let wins = |loser| expected.iter().any(|&(id, _)| id == loser);
                assert!(!dfa.shadowed.iter().any(|it| wins(it.pattern)), "seed {seed}");
                places += 1;
                matched += usize::from(!expected.is_empty());
            }
        }
    }
    println!("{places} places, {matched} with a match, {shadowed} shadowed, {lexemes} tokens");
    assert!(lexemes > places / 20, "the runtime has stopped reaching its cases");
    assert!(matched > places / 8 && shadowed > 0, "the generator has stopped reaching its cases");
}

#[test]
fn what_is_looked_at_does_not_count_towards_the_longest_match() {
    let tokens = [r"[0-9]+\.([0-9]+|(?![.a-z]))", "[0-9]+"];
    assert_eq!(matches(&tokens, "1.5"), [(0, 3)]);
    assert_eq!(matches(&tokens, "1."), [(0, 2)]);
    assert_eq!(matches(&tokens, "1..2"), [(1, 1)]);
    assert_eq!(matches(&["a(?=bcd)", "ab"], "abcd"), [(1, 2)]);
}

#[test]
fn the_input_starts_after_a_byte_order_mark() {
    let dfa = build(&[r"\A#", "^#", "#"]).unwrap();
    let winner = |text: &str| dfa.matches_at(0, text.as_bytes(), text.len() - 1)[0].0.index();
    assert_eq!(
        ["#", "\u{FEFF}#", "\n#", "\r#", " #", "\n\u{FEFF}#"].map(winner),
        [0, 0, 1, 1, 2, 2]
    );
}

#[test]
fn a_pattern_whose_conditions_cannot_hold_loses_to_nobody() {
    for source in [r"a\b(?=b)", "a(?=b)(?!.)", "a$(?=b)"] {
        assert_eq!(build(&[source]).unwrap().shadowed[0].by, [], "{source}");
    }
}

#[test]
fn patterns_that_cover_a_text_between_them_shadow_it() {
    assert_eq!(build(&["a(?=b)", "a"]).unwrap().shadowed, []);
    assert_eq!(build(&["a(?=b)", "a(?!b)", "a"]).unwrap().shadowed[0].by, [0, 1].map(PatternId));
}

#[test]
fn a_lookahead_with_too_many_cases_is_refused() {
    let refused = build(&["[a-z]+", "x(?=[ab]{0,40}a[ab]{40}c)"]).unwrap_err();
    assert_eq!(refused.culprit, PatternId(1));
}
