//! Long brackets, strings and numerals, after section 3.1 of the reference manual.

use crate::ast::Number;
use crate::common::Error;
use std::borrow::Cow;

/// The length of the long string or comment that starts `rest`, if it is closed.
pub fn long_bracket_length(rest: &str) -> Option<usize> {
    let (_, opened) = rest.split_once('[')?;
    let (level, body) = opened.split_once('[')?;
    let (_, after) = body.split_once(&format!("]{level}]"))?;
    Some(rest.len() - after.len())
}

/// A long string's value: every kind of line break becomes `\n`, and a first one is dropped.
pub fn long_string(text: &str) -> Cow<'_, [u8]> {
    let bracket = 2 + text.bytes().skip(1).take_while(|&byte| byte == b'=').count();
    let body = &text.as_bytes()[bracket..text.len() - bracket];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::new();
    while let [first, others @ ..] = rest {
        let after = after_line_break(rest);
        value.push(if after.is_some() { b'\n' } else { *first });
        rest = after.unwrap_or(others);
    }
    Cow::Owned(value)
}

fn after_line_break(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// The value of the quoted string `text`, which is at `start` in the input.
pub fn short_string<'a>(text: &'a str, start: usize, errors: &mut Vec<Error>) -> Cow<'a, [u8]> {
    let quote = text.as_bytes()[0];
    let mut rest = &text.as_bytes()[1..];
    let end = start + text.len();
    let mut value = Vec::new();
    while let Some(plain) = rest.iter().position(|&byte| byte == quote || byte == b'\\') {
        if rest[plain] == quote && value.is_empty() {
            return Cow::Borrowed(&rest[..plain]);
        }
        value.extend(&rest[..plain]);
        if rest[plain] == quote {
            return Cow::Owned(value);
        }
        let backslash = end - rest.len() + plain;
        rest = &rest[plain + 1..];
        if let Err(problem) = escape(&mut rest, &mut value) {
            let stop = (end - rest.len()).max(backslash + 1);
            errors.push(Error::action(problem.to_owned(), backslash..stop));
        }
    }
    errors.push(Error::action("this string is not closed on its line".to_owned(), start..end));
    Cow::Owned(value)
}

/// Reads what follows a backslash, and adds its bytes to `value`.
fn escape(rest: &mut &[u8], value: &mut Vec<u8>) -> Result<(), &'static str> {
    if let Some(after) = after_line_break(rest) {
        *rest = after;
        value.push(b'\n');
    } else if let Some(code) = digits(rest, 10, 1, 3) {
        value.push(code.try_into().map_err(|_| "a decimal escape cannot be more than 255")?);
    } else if let Some(index) = br#"abfnrtv\"'"#.iter().position(|&letter| take(rest, letter)) {
        value.push(b"\x07\x08\x0C\n\r\t\x0B\\\"'"[index]);
    } else if take(rest, b'x') {
        value.push(digits(rest, 16, 2, 2).ok_or(r"`\x` needs two hexadecimal digits")? as u8);
    } else if take(rest, b'z') {
        while b" \t\r\n\x0B\x0C".iter().any(|&space| take(rest, space)) {}
    } else if take(rest, b'u') {
        let code = take(rest, b'{').then(|| digits(rest, 16, 1, usize::MAX)).flatten();
        let code = code.filter(|&code| take(rest, b'}') && code < 1 << 31);
        push_utf8(code.ok_or(r"`\u` needs a hexadecimal number below 2^31, in braces")?, value);
    } else {
        return Err(r"unknown escape: a backslash itself is written `\\`");
    }
    Ok(())
}

fn take(rest: &mut &[u8], byte: u8) -> bool {
    rest.first() == Some(&byte) && rest.split_off_first().is_some()
}

/// Reads a number of `fewest` to `most` digits.
fn digits(rest: &mut &[u8], radix: u32, fewest: usize, most: usize) -> Option<u32> {
    let digits = rest.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    let (count, number) = digits.fold((0, 0_u32), |(count, number), digit| {
        (count + 1, number.saturating_mul(radix).saturating_add(digit))
    });
    *rest = &rest[count..];
    (count >= fewest).then_some(number)
}

/// Lua keeps UTF-8's first design, with surrogates and up to six bytes, so `char` will not do.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let trailing = (code.ilog2() - 1) / 5;
    value.push(!(0x7F >> trailing) | (code >> (6 * trailing)) as u8);
    value.extend((0..trailing).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}

/// A numeral's value. A decimal integer that overflows is a float, and a hexadecimal one wraps.
pub fn numeral(text: &str) -> Option<Number> {
    let Some(hex) = text.strip_prefix("0x").or(text.strip_prefix("0X")) else {
        return text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok();
    };
    if hex.contains(['.', 'p', 'P']) || hex.is_empty() {
        return hexadecimal_float(hex).map(Number::Float);
    }
    let push = |number: i64, digit: char| Some(number << 4 | i64::from(digit.to_digit(16)?));
    hex.chars().try_fold(0, push).map(Number::Integer)
}

fn hexadecimal_float(text: &str) -> Option<f64> {
    let (mantissa, power) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power_digits = power.trim_start_matches(['+', '-']);
    if whole.len() + fraction.len() == 0 || !power_digits.bytes().all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let mut exponent = power.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mut bits = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if bits >> 60 == 0 {
            bits = bits << 4 | digit;
        } else {
            // Digits that do not fit only break a tie in rounding.
            bits |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    // In two steps, since the power alone may be out of range where the product is not.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    Some(bits as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
}
