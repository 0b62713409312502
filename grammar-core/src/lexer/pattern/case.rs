//! Letters that differ only in case.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Encoding;
use super::expr::CharSet;

/// What `char` matches in a literal that ignores case, in order. An ASCII letter keeps to ASCII, so
/// that `"k"` does not match the Kelvin sign; any other has its simple case folding.
fn cases(char: char) -> Vec<char> {
    if char.is_ascii() {
        let mut cases = vec![char.to_ascii_uppercase(), char.to_ascii_lowercase()];
        cases.dedup();
        return cases;
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(char, char)]);
    class.case_fold_simple();
    class.iter().flat_map(|range| range.start()..=range.end()).collect()
}

pub(super) fn any_case(char: char) -> CharSet {
    CharSet::of(&cases(char))
}

/// A text that two literals share if they match the same when case is ignored.
pub fn fold_case(text: &[u8], encoding: Encoding) -> Vec<u8> {
    match str::from_utf8(text) {
        Ok(text) if encoding == Encoding::Utf8 => {
            let folded = text.chars().map(|char| cases(char).pop().unwrap_or(char));
            folded.collect::<String>().into_bytes()
        }
        _ => text.to_ascii_lowercase(),
    }
}

/// Whether case folding adds `char` to an ordinary pair of letters, as it adds `ſ` to `s` and `S`:
/// changing its case and changing it back gives another letter.
pub(in crate::lexer) fn is_exotic(char: char) -> bool {
    fn single(mut chars: impl Iterator<Item = char>) -> Option<char> {
        chars.next().filter(|_| chars.next().is_none())
    }
    let other_case = |char: char| match char.is_lowercase() {
        true => single(char.to_uppercase()),
        false => single(char.to_lowercase()),
    };
    other_case(char).is_some_and(|other| other_case(other) != Some(char))
}
