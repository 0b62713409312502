//! Random token sets, packed and run by the real runtime, against the `regex` crate's engine.

use std::cmp::Reverse;
use std::ops::Range;

use grammar_core::lexer::{Candidate, Definitions, Dfa, Encoding, Pattern};
use grammar_core::pack::{Lexer, Meaning, ModeChange, PatternFlags};
use grammar_core::{Grammar, Symbol, TokenId};
use grammar_format::{Attachments, GuardFn, ScanFn, Site, Tables};
use grammar_runtime::{At, ErrorKind};
use grammar_testkit::{Rng, Shifted, cases, run_text, runtime_tables};
use regex::Regex;
use regex_automata::{Anchored, Input, MatchKind, hybrid};

use crate::random::{MODES, Random, Token, edge_chars, random_token, witnesses};

/// The second may give a length that is 0, too long, or inside a character.
const SCANS: [fn(&str) -> Option<usize>; 2] = [
    |rest| Some(rest.find('c').map_or(rest.len(), |at| at + 1)),
    |rest| rest.find('b').map(|at| at + rest.len() % 3),
];

const SCANS_AT: &[ScanFn] =
    &[|site| SCANS[0](At::new(site).rest()), |site| SCANS[1](At::new(site).rest())];

/// Whether a guard holds, given what its `At` has: `before`, `previous`, `gap`, `text` and `after`.
pub const CONDITIONS: [fn([&str; 5]) -> bool; 3] = [
    |[_, previous, gap, ..]| previous.ends_with('a') || !gap.is_empty(),
    |[before, .., text, _]| (before.len() + text.len()).is_multiple_of(2),
    |[.., after]| !after.starts_with('b'),
];

const GUARDS: &[GuardFn] = &[guard::<0>, guard::<1>, guard::<2>];

fn guard<const INDEX: usize>(site: Site) -> bool {
    let at = At::new(site);
    CONDITIONS[INDEX]([at.before(), at.previous(), at.gap(), at.text(), at.after()])
}

fn soft_if(is_soft: bool) -> PatternFlags {
    PatternFlags::default().with(PatternFlags::SOFT, is_soft)
}

/// The first token after the end of the input and `error`.
pub const FIRST_TOKEN: usize = 2;

#[derive(Debug)]
pub enum Stop {
    End,
    Invalid(Range<usize>),
    /// An invalid token that the runtime takes for a broken string. Its span reaches to the bad character.
    Broken(Range<usize>),
    Unexpected(Range<usize>),
}

/// The models do not tell a broken string from another invalid token.
impl PartialEq for Stop {
    fn eq(&self, model: &Self) -> bool {
        match (self, model) {
            (Self::End, Self::End) => true,
            (Self::Invalid(a), Self::Invalid(b)) | (Self::Unexpected(a), Self::Unexpected(b)) => {
                a == b
            }
            (Self::Broken(a), Self::Invalid(b)) => a.start == b.start && a.end >= b.end,
            _ => false,
        }
    }
}

/// Whether the grammar takes a token after `count` others: a soft one, only every other time.
fn viable(token: usize, soft: bool, count: usize) -> bool {
    !soft || (token + count).is_multiple_of(2)
}

pub fn tables(dfa: &Dfa, meanings: &[Meaning]) -> &'static Tables {
    let mut grammar = Grammar::default();
    let [start, even, odd] = ["start", "even", "odd"].map(|name| grammar.add_rule(name.into()));
    grammar.add_production(start, vec![Symbol::Rule(even)]);
    grammar.add_production(start, vec![Symbol::Rule(odd)]);
    grammar.add_production(even, Vec::new());
    for (index, meaning) in meanings.iter().enumerate() {
        let token = grammar.add_token(format!("T{index}"), None);
        for (count, before, after) in [(0, even, odd), (1, odd, even)] {
            if viable(token.index(), meaning.flags.has(PatternFlags::SOFT), count) {
                grammar.add_production(after, vec![Symbol::Rule(before), Symbol::Token(token)]);
            }
        }
    }
    grammar.add_entry(start);
    let lexer = Lexer::new(dfa, meanings.to_vec().into());
    runtime_tables(
        &grammar,
        &lexer,
        Attachments { scans: SCANS_AT, guards: GUARDS, ..Attachments::NONE },
    )
}

pub fn lex<I: grammar_runtime::Input + ?Sized>(
    tables: &'static Tables,
    text: &I,
) -> (Shifted, Stop) {
    let (shifted, result) = run_text(tables, text);
    let stop = result.map_or_else(
        |error| match error.kind() {
            ErrorKind::InvalidToken { .. } if error.to_string().contains(" after `") => {
                Stop::Broken(error.span())
            }
            ErrorKind::InvalidToken { .. } => Stop::Invalid(error.span()),
            ErrorKind::UnexpectedToken { .. } => Stop::Unexpected(error.span()),
            _ => panic!("{error:?}"),
        },
        |()| Stop::End,
    );
    (shifted, stop)
}

/// The lexer's rules, spelt out over the matches that the `regex` crate finds in one text.
struct Oracle<'a> {
    tokens: &'a [Token],
    meanings: &'a [Meaning],
    text: &'a str,
    /// For each position, the tokens that match there with their lengths, best first.
    matches: Vec<Vec<(usize, usize)>>,
}

impl<'a> Oracle<'a> {
    fn new(tokens: &'a [Token], meanings: &'a [Meaning], text: &'a str) -> Self {
        let mut matches = vec![Vec::new(); text.len()];
        for (index, token) in tokens.iter().enumerate() {
            let source = token.whole.as_str().strip_suffix(r"\z").unwrap();
            let kind = if token.lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
            let config = hybrid::dfa::Config::new().match_kind(kind);
            let dfa = hybrid::dfa::DFA::builder().configure(config).build(source).unwrap();
            let cache = &mut dfa.create_cache();
            for (at, _) in text.char_indices() {
                let input = Input::new(&text[at..]).anchored(Anchored::Yes);
                let found = dfa.try_search_fwd(cache, &input).unwrap();
                matches[at].extend(found.map(|found| (index, found.offset())));
            }
        }
        for matches in &mut matches {
            matches.sort_by_key(|&(index, length)| (Reverse(length), !tokens[index].literal));
        }
        Self { tokens, meanings, text, matches }
    }

    /// Lexes `text[from..]`.
    fn lex(&self, from: usize) -> (Shifted, Stop) {
        let mut shifted = Vec::new();
        let mut modes = vec![0];
        let mut at = 0;
        while let Some(first) = self.text[from + at..].chars().next() {
            let rest = &self.text[from + at..];
            let mode = modes[modes.len() - 1];
            let wanted =
                |index: usize| viable(FIRST_TOKEN + index, self.tokens[index].soft, shifted.len());
            let matches = (self.matches[from + at].iter().copied())
                .filter(|&(index, _)| self.tokens[index].modes.contains(&mode));
            let Some((index, mut length)) = matches.min_by_key(|&(index, _)| !wanted(index)) else {
                if at == 0 && first == '\u{FEFF}' {
                    at = first.len_utf8();
                    continue;
                }
                return (shifted, Stop::Invalid(at..at + first.len_utf8()));
            };
            let meaning = self.meanings[index];
            if let Some(scan) = meaning.scan {
                match SCANS[scan](rest) {
                    Some(full) if full > 0 && rest.is_char_boundary(full) => length = full,
                    // With its scan refused, no token matches the mark.
                    _ if at == 0 && &rest[..length] == "\u{FEFF}" => {
                        at = length;
                        continue;
                    }
                    _ => return (shifted, Stop::Invalid(at..at + length)),
                }
            }
            if !wanted(index) {
                return (shifted, Stop::Unexpected(at..at + length));
            }
            match meaning.mode_change {
                Some(ModeChange::Push(mode)) => modes.push(mode),
                Some(ModeChange::Pop) if modes.len() > 1 => _ = modes.pop(),
                Some(ModeChange::Switch(mode)) => *modes.last_mut().unwrap() = mode,
                _ => {}
            }
            shifted.extend(meaning.token.map(|token| (token.index(), at..at + length)));
            at += length;
        }
        (shifted, Stop::End)
    }
}

fn regex_token(source: &str, soft: bool) -> (Token, Candidate) {
    let whole = Regex::new(&format!(r"\A(?:{source})\z")).unwrap();
    let pattern = Pattern::regex(source, &Definitions::default(), Encoding::Utf8).unwrap();
    let modes = Vec::from_iter(0..MODES);
    let token = Token { whole, literal: false, lazy: false, soft, modes: modes.clone() };
    (token, Candidate { pattern, refusable: soft, modes })
}

fn random_lexer(random: &mut Random) -> (Vec<Token>, Vec<Meaning>, Dfa) {
    let mut tokens: Vec<_> =
        (0..2 + random.below(6)).filter_map(|_| random_token(random)).collect();
    // Tokens that run far before they fail, so that the lexer backs up a long way.
    for far in ["a[^c]*c", "[ab][^0]*0", "(ab|ba)+A", "b(..)*λ"] {
        if random.0.percent(15) {
            tokens.push(regex_token(far, random.0.percent(40)));
        }
    }
    // Tokens that loop, so that the lexer leaps over runs of bytes.
    let loop_percent = random.0.pick(&[0, 30]);
    for looping in [r"\s+", r"[^\n]+", "0[^0]*0", "[^abc0 ]+", "[a-c]+", "A[^Aé]*", "[ -`b-~]+"] {
        if random.0.percent(loop_percent) {
            tokens.push(regex_token(looping, false));
        }
    }
    // Lexing stops where nothing matches, so most sets match every character.
    let total = random.0.percent(80);
    tokens.extend(total.then(|| regex_token("(?s).", false)));

    let special = random.0.pick(&[0, 15]);
    let mut meanings = Vec::new();
    for (index, (token, candidate)) in tokens.iter_mut().enumerate() {
        token.soft &= special > 0;
        candidate.refusable = token.soft;
        let changes =
            [ModeChange::Push(0), ModeChange::Push(1), ModeChange::Pop, ModeChange::Switch(1)];
        let kept = token.soft || random.0.percent(85);
        meanings.push(Meaning {
            token: kept.then_some(TokenId((FIRST_TOKEN + index) as u32)),
            flags: soft_if(token.soft),
            guard: None,
            mode_change: random.0.percent(2 * special).then(|| random.0.pick(&changes)),
            scan: random.0.percent(special / 2).then(|| random.below(SCANS.len())),
        });
    }
    let (tokens, candidates): (Vec<_>, Vec<_>) = tokens.into_iter().unzip();
    (tokens, meanings, Dfa::build(&candidates.into(), MODES).unwrap())
}

fn random_text(
    random: &mut Random,
    witnesses: &[String],
    chars: usize,
    run_percent: usize,
) -> String {
    let mut text = String::new();
    while text.chars().count() < chars {
        let witness = &witnesses[random.below(witnesses.len())];
        text += &match random.below(40) {
            0 => "\u{FEFF}".to_owned(),
            1..20 => witness.clone(),
            20 => char::from(random.below(256) as u8).to_string(),
            _ => random.text(3),
        };
        if random.0.percent(run_percent) {
            text += &random.text(2).repeat(random.below(100));
        }
    }
    text
}

/// Every suffix of a text is lexed. The last text has long tokens, and only some of its suffixes are.
#[test]
fn the_runtime_lexes_random_token_sets_as_the_regex_crate_does() {
    let (mut texts, mut lexemes, mut long, mut failed) = (0, 0, 0, 0);
    for seed in cases(60) {
        let random = &mut Random(Rng::new(seed));
        let (tokens, meanings, dfa) = random_lexer(random);
        let tables = tables(&dfa, &meanings);
        let chars = edge_chars(&tokens);
        let witnesses: Vec<_> = (0..MODES).flat_map(|mode| witnesses(&dfa, mode, &chars)).collect();
        for (length, run_percent, step) in [(5, 0, 1), (80, 10, 1), (500, 0, 1), (1500, 60, 61)] {
            let text = random_text(random, &witnesses, length, run_percent);
            let oracle = Oracle::new(&tokens, &meanings, &text);
            for from in (0..=text.len()).filter(|&at| text.is_char_boundary(at)).step_by(step) {
                let suffix = &text[from..];
                let expected = oracle.lex(from);
                let found = lex(tables, suffix);
                assert_eq!(found, expected, "seed {seed}, {suffix:?}, {tokens:#?}, {meanings:?}");
                texts += 1;
                lexemes += found.0.len();
                long += usize::from(found.0.len() > 256);
                failed += usize::from(found.1 != Stop::End);
            }
        }
    }
    println!("{texts} texts, {lexemes} tokens; {long} texts pass 256 tokens, {failed} fail");
    assert!(long > texts / 40 && failed > texts / 20, "the generator misses its cases");
}

/// Each opening runs to the end of the text before the lexer backs up. Were that done every time,
/// it would take 10^11 steps, and this test would never end.
#[test]
fn unclosed_comments_are_lexed_in_linear_time() {
    const OPENINGS: usize = 200_000;
    for soft in [false, true] {
        let sources = [("/", false), (r"\*", false), (" ", false), (r"(?s)/\*.*?\*/", soft)];
        let candidates = sources.map(|(source, soft)| regex_token(source, soft).1);
        let meaning = |(token, candidate): (usize, &Candidate)| Meaning {
            token: Some(TokenId(token as u32)),
            flags: soft_if(candidate.refusable),
            ..Meaning::default()
        };
        let meanings: Vec<_> = (FIRST_TOKEN..).zip(&candidates).map(meaning).collect();
        let dfa = Dfa::build(&candidates.to_vec().into(), MODES).unwrap();
        let (shifted, stop) = lex(tables(&dfa, &meanings), "/* ".repeat(OPENINGS).as_str());
        let expected = (0..3 * OPENINGS).map(|at| (FIRST_TOKEN + at % 3, at..at + 1));
        assert!(stop == Stop::End && shifted.into_iter().eq(expected));
    }
}
