//! Gives a text to a grammar by every way in, and checks that they agree.

use grammar::{Error, Input, Recovered, Status, Step, TextParser};
use grammar_testkit::{Rng, cases};
use std::fmt::Debug;

/// The methods of a grammar's entry `all`, whose value is a `String`.
pub struct WaysIn<I: Input + ?Sized = str> {
    pub parse: fn(&I) -> Result<String, Error>,
    pub recover: fn(&I) -> Recovered<String>,
    pub parser: fn() -> Parser<I>,
    pub finish: fn(&Parser<I>) -> Recovered<String>,
}

type Parser<I> = TextParser<fn(Step), I>;

macro_rules! ways_in {
    ($grammar:expr) => {
        $crate::ways_in::WaysIn {
            parse: |text| $grammar.parse_all(text),
            recover: |text| $grammar.recover_all(text),
            parser: || $grammar.all_parser(),
            finish: |parser| $grammar.finish_all_recovering(parser),
        }
    };
}

/// `str` or `[u8]`.
pub trait Text: Input + Debug + AsRef<[u8]> {
    /// `None` if the bytes cut a character.
    fn from_bytes(bytes: &[u8]) -> Option<&Self>;
}

impl Text for str {
    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        str::from_utf8(bytes).ok()
    }
}

impl Text for [u8] {
    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }
}

impl<I: Text + ?Sized> WaysIn<I> {
    /// The value, or the first error as its span and message.
    #[track_caller]
    pub fn read(&self, text: &I) -> String {
        self.check_pieces(text, 1..=text.as_ref().len());
        self.check_whole(text).unwrap_or_else(|error| show(&error))
    }

    /// The value of the text as repaired, and each error as its span and what was assumed.
    #[track_caller]
    pub fn repaired(&self, text: &I) -> String {
        self.read(text);
        let Recovered { value, errors, .. } = (self.recover)(text);
        let mut shown = value.unwrap_or_else(|| "no value".into());
        for error in errors {
            let message = error.to_string();
            let assumed = message.rsplit_once(" (").and_then(|(_, words)| words.strip_suffix(')'));
            shown += &format!(" | {:?} {}", error.span(), assumed.unwrap_or(&message));
        }
        shown
    }

    pub fn status(&self, text: &I) -> &'static str {
        match self.fed(text).status() {
            Status::Complete => "complete",
            Status::Incomplete => "incomplete",
            Status::Wrong(_) => "wrong",
        }
    }

    /// What can follow the text, sorted.
    pub fn expected(&self, text: &I) -> Vec<&'static str> {
        let mut names: Vec<_> = self.fed(text).expected().collect();
        names.sort_unstable();
        names
    }

    /// Checks seeded texts that are made of `fragments`, most of them chosen to be able to come next.
    /// What is wrong must stay wrong, unless the grammar's `guards_look_ahead`.
    pub fn check_random_texts(&self, fragments: &[&I], guards_look_ahead: bool) {
        let (mut valid, mut invalid) = (0, 0);
        for seed in cases(40) {
            let rng = &mut Rng::new(seed);
            let mut bytes = Vec::new();
            let mut was_wrong = false;
            for _ in 0..=rng.below(16) {
                let tries = if rng.percent(94) { 8 } else { 1 };
                let known = bytes.len();
                let mut status = "wrong";
                for _ in 0..tries {
                    bytes.truncate(known);
                    bytes.extend(rng.pick(fragments).as_ref());
                    status = self.status(I::from_bytes(&bytes).unwrap());
                    if status != "wrong" {
                        break;
                    }
                }
                let text = I::from_bytes(&bytes).unwrap();
                let is_valid = (self.parse)(text).is_ok();
                assert_eq!(is_valid, status == "complete", "{text:?}");
                *(if is_valid { &mut valid } else { &mut invalid }) += 1;
                if was_wrong {
                    assert!(guards_look_ahead || status == "wrong", "{text:?} at {known}");
                    break;
                }
                was_wrong = status == "wrong";
            }
            _ = self.check_whole(I::from_bytes(&bytes).unwrap());
            let size = 1 + bytes.len() / 20 + rng.below(4);
            self.check_pieces(I::from_bytes(&bytes).unwrap(), size..=size);
        }
        assert!(valid.min(invalid) > (valid + invalid) / 30, "{valid} valid, {invalid} invalid");
    }

    fn fed(&self, text: &I) -> Parser<I> {
        let mut parser = (self.parser)();
        parser.feed(text);
        parser
    }

    /// Gives what `parse_` does.
    #[track_caller]
    fn check_whole(&self, text: &I) -> Result<String, Error> {
        let parsed = (self.parse)(text);
        let recovered = (self.recover)(text);
        let parser = self.fed(text);
        let in_full = |recovered: &Recovered<String>| format!("{recovered:?}");
        assert_eq!(in_full(&(self.finish)(&parser)), in_full(&recovered), "{text:?}");
        // A traced parse lexes by the tables alone.
        let traced = parser.clone().trace((|_| {}) as fn(Step));
        assert_eq!(in_full(&(self.finish)(&traced)), in_full(&recovered), "{text:?}, traced");

        match (&parsed, recovered.errors.first(), parser.status()) {
            (Ok(value), None, Status::Complete) => {
                assert_eq!(Some(value), recovered.value.as_ref(), "{text:?}");
            }
            (Err(error), Some(first), status @ (Status::Incomplete | Status::Wrong(_))) => {
                assert!(show(first).starts_with(&show(error)), "{text:?}: {error:?}, {first:?}");
                if let Status::Wrong(wrong) = status {
                    assert_eq!(show(&wrong), show(error), "{text:?}");
                    let is_about_a_token = error.expected().len() > 0;
                    assert!(
                        !is_about_a_token || parser.expected().eq(error.expected()),
                        "{text:?}"
                    );
                }
            }
            disagreement => panic!("{text:?}: {disagreement:?}"),
        }
        parsed
    }

    /// After each piece, a parser says what one does that was fed the same text at once.
    #[track_caller]
    fn check_pieces(&self, text: &I, sizes: impl Iterator<Item = usize>) {
        let bytes = text.as_ref();
        let answers = |parser: &Parser<I>| (parser.status(), Vec::from_iter(parser.expected()));
        let mut at_once = vec![None; bytes.len() + 1];
        for size in sizes {
            let (mut parser, mut start) = ((self.parser)(), 0);
            for end in (size..bytes.len()).step_by(size).chain([bytes.len()]) {
                let Some(piece) = I::from_bytes(&bytes[start..end]) else { continue };
                parser.feed(piece);
                start = end;
                let fed = parser.text();
                let expected = at_once[end].get_or_insert_with(|| answers(&self.fed(fed)));
                assert_eq!(&answers(&parser), expected, "{fed:?} in pieces of {size}");
            }
        }
    }
}

fn show<E: std::fmt::Display>(error: &Error<E>) -> String {
    format!("{:?} {error}", error.span())
}

/// Checks a table of texts and results, and reports all the rows that differ.
#[track_caller]
pub fn check<I: Debug + ?Sized>(result: impl Fn(&I) -> String, rows: &[(&I, &str)]) {
    let mut wrong = String::new();
    for &(text, expected) in rows {
        let found = result(text);
        if found != expected {
            wrong += &format!("\n{text:?}\n   found {found:?}\nexpected {expected:?}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
