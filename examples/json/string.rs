//! Decodes JSON's strings.

use crate::common::Error;
use std::borrow::Cow;

/// The value of the string token `text`, which is at `start` in the input.
pub fn decode<'input>(
    text: &'input str,
    start: usize,
    errors: &mut Vec<Error>,
) -> Cow<'input, str> {
    let end = start + text.len();
    let mut value = Cow::Borrowed("");
    let mut rest = &text[1..];
    while let Some(plain) = rest.find(|char| matches!(char, '"' | '\\' | ..' ')) {
        value += &rest[..plain];
        let at = end - rest.len() + plain;
        let special = rest.as_bytes()[plain];
        rest = &rest[plain + 1..];
        let decoded = match special {
            b'"' => return value,
            b'\\' => escape(&mut rest),
            _ => Err("a control character in a string must be escaped"),
        };
        match decoded {
            Ok(char) => value.to_mut().push(char),
            Err(problem) => errors.push(Error::action(problem.into(), at..end - rest.len())),
        }
    }
    errors.push(Error::action("this string is not closed on its line".into(), start..end));
    value
}

/// Reads what follows a backslash.
fn escape(rest: &mut &str) -> Result<char, &'static str> {
    let mut chars = rest.chars();
    let letter = chars.next();
    *rest = chars.as_str();
    Ok(match letter {
        Some(itself @ ('"' | '\\' | '/')) => itself,
        Some('b') => '\u{8}',
        Some('f') => '\u{C}',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('u') => return unicode_escape(rest),
        _ => return Err(r"unknown escape: a backslash itself is written `\\`"),
    })
}

/// A character past U+FFFF is written as two escapes, as in UTF-16.
fn unicode_escape(rest: &mut &str) -> Result<char, &'static str> {
    let first = code_unit(rest)?;
    let mut second = None;
    if let (0xD800..0xDC00, Some(after)) = (first, rest.strip_prefix(r"\u")) {
        *rest = after;
        second = Some(code_unit(rest)?);
    }
    let decoded = char::decode_utf16([first].into_iter().chain(second)).next();
    decoded.and_then(Result::ok).ok_or("this is half of a surrogate pair")
}

fn code_unit(rest: &mut &str) -> Result<u16, &'static str> {
    let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'));
    let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
    let unit = unit.ok_or(r"`\u` needs four hexadecimal digits")?;
    *rest = &rest[4..];
    Ok(unit)
}
