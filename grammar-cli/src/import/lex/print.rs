//! Writes a regular expression in the syntax of the `regex` crate.

use std::collections::HashMap;

use super::regex::{Class, Regex, Run, runs};

pub(super) struct Printer<'a> {
    /// Whether the input is bytes, and not text.
    pub(super) is_binary: bool,
    /// What each definition is called in the module.
    pub(super) names: &'a HashMap<String, String>,
}

/// How tightly a piece of a pattern holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Choice,
    Sequence,
    Atom,
}

impl Printer<'_> {
    /// In parentheses if it holds together less than is `needed`.
    pub(super) fn print(&self, regex: &Regex, needed: Binding) -> String {
        let (text, binding) = match regex {
            Regex::Byte(byte) => (escaped(*byte, false), Binding::Atom),
            Regex::Class(class) => (self.class(class), Binding::Atom),
            Regex::Named(name, _) => (format!("{{{}}}", self.names[name]), Binding::Atom),
            Regex::Sequence(parts) if parts.len() == 1 => return self.print(&parts[0], needed),
            Regex::Sequence(parts) => {
                (runs(parts).map(|run| self.run(run)).collect(), Binding::Sequence)
            }
            Regex::Choice(branches) => {
                let each: Vec<_> =
                    branches.iter().map(|it| self.print(it, Binding::Choice)).collect();
                (each.join("|"), Binding::Choice)
            }
            Regex::Repeat { inner, min, max } => {
                let suffix = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) if max == min => format!("{{{min}}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                // Not an atom: Lex's `a+?` is `(a+)?`, and is not lazy.
                (self.print(inner, Binding::Atom) + &suffix, Binding::Sequence)
            }
            Regex::Case { is_ignored, inner } => {
                let flag = if *is_ignored { "i" } else { "-i" };
                (format!("(?{flag}:{})", self.print(inner, Binding::Choice)), Binding::Atom)
            }
        };
        if binding < needed { format!("({text})") } else { text }
    }

    fn run(&self, run: Run<'_>) -> String {
        match run {
            Run::Other(regex) => self.print(regex, Binding::Sequence),
            Run::Bytes(bytes) if self.is_binary => {
                bytes.iter().map(|&it| escaped(it, false)).collect()
            }
            Run::Bytes(bytes) => {
                let character = |c: char| match u8::try_from(c) {
                    Ok(byte) if byte.is_ascii() => escaped(byte, false),
                    _ if c.is_alphanumeric() => c.to_string(),
                    _ => c.escape_unicode().to_string(),
                };
                String::from_utf8_lossy(&bytes).chars().map(character).collect()
            }
        }
    }

    fn class(&self, written: &Class) -> String {
        // In text, "every byte that is not ASCII" is said by negation.
        let is_wide = !self.is_binary && written.ranges.iter().any(|range| !range.1.is_ascii());
        let class = if is_wide { &Class::of(written.set(false)) } else { written };
        let range = |&(low, high): &(u8, u8)| match high - low {
            0 => escaped(low, true),
            _ => format!("{}-{}", escaped(low, true), escaped(high, true)),
        };
        match (class.is_negated, &class.ranges[..]) {
            (true, []) => "(?s:.)".to_owned(),
            (true, [(b'\n', b'\n')]) => ".".to_owned(),
            (false, []) => r"[^\s\S]".to_owned(),
            (is_negated, ranges) => {
                let inside: String = ranges.iter().map(range).collect();
                format!("[{}{inside}]", if is_negated { "^" } else { "" })
            }
        }
    }
}

fn escaped(byte: u8, is_in_class: bool) -> String {
    let special: &[u8] = if is_in_class { br"\[]^-&~" } else { br"\.+*?()|[]{}^$" };
    match byte {
        b'\t' | b'\n' | b'\r' => byte.escape_ascii().to_string(),
        0x0b => r"\v".to_owned(),
        0x0c => r"\f".to_owned(),
        _ if special.contains(&byte) => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    }
}
