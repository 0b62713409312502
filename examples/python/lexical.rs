//! The values of numbers and strings, after chapter 2 of the Python Language Reference.

use crate::ast::{Constant, ExprKind, Piece};
use std::borrow::Cow;

/// What is wrong with a literal.
pub type Problem = &'static str;

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

pub fn integer(text: &str) -> Constant<'_> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'o' | b'O', ..] => (&text[2..], 8),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        _ => (text, 10),
    };
    u64::from_str_radix(&without_underscores(digits), radix)
        .map_or(Constant::BigInt(text), Constant::Int)
}

pub fn float(text: &str) -> f64 {
    without_underscores(text).parse().expect("Rust reads every float that Python does")
}

/// What the start of a string literal says about the rest.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    is_raw: bool,
    is_bytes: bool,
    is_formatted: bool,
    quotes: &'a str,
    length: usize,
}

impl<'a> Opening<'a> {
    pub fn of(literal: &'a str) -> Self {
        let letters = literal.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (prefix, rest) = literal.split_at(letters);
        let has = |letter| prefix.bytes().any(|byte| byte.to_ascii_lowercase() == letter);
        let is_long = rest.starts_with("'''") || rest.starts_with(r#"""""#);
        // A literal that repair inserted has no text.
        let quotes = rest.get(..if is_long { 3 } else { 1 }).unwrap_or_default();
        let length = letters + quotes.len();
        Self { is_raw: has(b'r'), is_bytes: has(b'b'), is_formatted: has(b'f'), quotes, length }
    }

    /// The characters that `body` stands for. In a bytes literal, each is one byte.
    pub fn decode(self, body: &str) -> Result<Cow<'_, str>, Problem> {
        let is_special = |byte| match byte {
            b'\r' => true,
            b'\\' => !self.is_raw,
            _ => self.is_formatted && matches!(byte, b'{' | b'}'),
        };
        // With no early exit, the compiler tests many bytes at once.
        if !body.bytes().fold(false, |found, byte| found | is_special(byte)) {
            return Ok(body.into());
        }
        let mut value = String::with_capacity(body.len());
        let mut rest = body;
        while let Some(index) = rest.bytes().position(is_special) {
            value.push_str(&rest[..index]);
            let (special, after) = rest[index..].split_at(1);
            rest = match special {
                "\\" => self.escape(after, &mut value)?,
                "\r" => {
                    value.push('\n');
                    after.strip_prefix('\n').unwrap_or(after)
                }
                brace => {
                    value.push_str(brace);
                    after.strip_prefix(brace).unwrap_or(after)
                }
            };
        }
        Ok((value + rest).into())
    }

    /// Decodes the escape that `text` starts with, after its backslash, and gives the text after it.
    fn escape<'t>(self, text: &'t str, value: &mut String) -> Result<&'t str, Problem> {
        let hex = |digits: usize| {
            let code = text.get(1..=digits).filter(|code| !code.starts_with('+'));
            let code = code.and_then(|code| u32::from_str_radix(code, 16).ok());
            match code.ok_or("an escape in this string has too few hexadecimal digits")? {
                0x11_0000.. => Err("an escape in this string is past U+10FFFF"),
                code => Ok((char::from_u32(code).unwrap_or('\u{FFFD}'), 1 + digits)),
            }
        };
        let (character, length) = match text.as_bytes() {
            [b'\r', b'\n', ..] => return Ok(&text[2..]),
            [b'\r' | b'\n', ..] => return Ok(&text[1..]),
            [itself @ (b'\\' | b'\'' | b'"'), ..] => (char::from(*itself), 1),
            [b'a', ..] => ('\x07', 1),
            [b'b', ..] => ('\x08', 1),
            [b'f', ..] => ('\x0C', 1),
            [b'n', ..] => ('\n', 1),
            [b'r', ..] => ('\r', 1),
            [b't', ..] => ('\t', 1),
            [b'v', ..] => ('\x0B', 1),
            [b'0'..=b'7', ..] => {
                let digits = text.chars().take(3).map_while(|digit| digit.to_digit(8));
                let code = digits.clone().fold(0, |code, digit| code * 8 + digit);
                (char::from_u32(code).expect("it is at most 0o777"), digits.count())
            }
            [b'x', ..] => hex(2)?,
            [b'u', ..] if !self.is_bytes => hex(4)?,
            [b'U', ..] if !self.is_bytes => hex(8)?,
            [b'N', ..] if !self.is_bytes => {
                let end = text.find('}').filter(|&end| end > 2 && text.starts_with("N{"));
                let (name, rest) = text.split_at(end.ok_or(r"`\N` needs a name in braces")? + 1);
                value.extend(["\\", name]);
                return Ok(rest);
            }
            _ => ('\\', 0),
        };
        value.push(character);
        Ok(&text[length..])
    }

    /// Until Python 3.12 an f-string ends where any other string would, even inside a field.
    pub fn check_end(self, literal: &str) -> Result<(), Problem> {
        let mut rest = &literal.as_bytes()[self.length..];
        while !rest.starts_with(self.quotes.as_bytes()) {
            rest = match rest {
                [b'\\', b'\r', b'\n', rest @ ..] | [b'\\', _, rest @ ..] => rest,
                [b'\r' | b'\n', ..] if self.quotes.len() == 1 => {
                    return Err("an f-string of several lines needs triple quotes");
                }
                [_, rest @ ..] => rest,
                [] => return Ok(()),
            };
        }
        match rest.len() == self.quotes.len() {
            true => Ok(()),
            false => Err("a field cannot use the quotes of its f-string"),
        }
    }
}

/// The value of a whole string or bytes literal.
pub fn string(literal: &str) -> Result<Constant<'_>, Problem> {
    let opening = Opening::of(literal);
    let body = &literal[opening.length..literal.len() - opening.quotes.len()];
    if !opening.is_bytes {
        return opening.decode(body).map(Constant::Str);
    }
    if !body.is_ascii() {
        return Err("a bytes literal can only contain ASCII");
    }
    Ok(Constant::Bytes(opening.decode(body)?.chars().map(|byte| byte as u8).collect()))
}

/// Joins a literal to the one before it.
pub fn append<'a>(left: &mut ExprKind<'a>, right: ExprKind<'a>) -> Result<(), Problem> {
    use {Constant::*, ExprKind::Constant as Plain, ExprKind::JoinedStr};
    match (&mut *left, right) {
        (Plain(Str(text)), Plain(Str(more))) => text.to_mut().push_str(&more),
        (Plain(Bytes(bytes)), Plain(Bytes(more))) => {
            let mut joined = std::mem::take(bytes).into_vec();
            joined.extend(more);
            *bytes = joined.into();
        }
        (JoinedStr(pieces), JoinedStr(more)) => pieces.extend(more),
        (JoinedStr(pieces), Plain(Str(text))) => pieces.push(Piece::Text(text)),
        (Plain(Str(text)), JoinedStr(mut pieces)) => {
            pieces.insert(0, Piece::Text(std::mem::take(text)));
            *left = JoinedStr(pieces);
        }
        _ => return Err("bytes and text cannot be joined"),
    }
    Ok(())
}
