//! Reads one of Lex's patterns. A `{NAME}` is read anew from its definition at each use.

use std::collections::HashMap;
use std::rc::Rc;

use super::regex::{ByteSet, Class, Pattern, Regex};
use crate::import::problem::{Problem, Span};

/// Of groups, suffixes and definitions within each other. It bounds every later recursion.
const MAX_DEPTH: usize = 50;
/// Of one pattern, with its definitions and counted repetitions written out.
const MAX_PARTS: usize = 2_000;
/// The same for one that can match nothing, since taking that away can square its size.
const MAX_NULLABLE_PARTS: usize = 100;

/// The pattern that starts at `start`, and where it ends.
pub(super) fn pattern(
    text: &str,
    start: usize,
    definitions: &HashMap<&str, Span>,
) -> Result<(Pattern, usize), Problem> {
    let mut reader = Reader {
        text,
        at: start,
        end: text.len(),
        definitions,
        flags: Flags::default(),
        depth: 0,
        parts: 0,
    };
    let is_anchored = reader.eat("^");
    let head = reader.choice()?;
    if reader.parts > MAX_NULLABLE_PARTS && head.min_length() == 0 {
        let message = format!(
            "this pattern can match nothing, and has over {MAX_NULLABLE_PARTS} parts; make it \
             match a character or more"
        );
        return Err(reader.problem(message));
    }
    let mut context = if reader.eat("/") { vec![reader.choice()?] } else { Vec::new() };
    context.extend(reader.eat("$").then_some(Regex::Byte(b'\n')));
    if !reader.is_at_space(0) {
        return Err(
            reader.problem("this is out of place; for the character itself, put `\\` first")
        );
    }
    let context = (!context.is_empty()).then_some(Regex::Sequence(context));
    Ok((Pattern { is_anchored, head, context }, reader.at))
}

#[derive(Clone, Copy, Default)]
struct Flags {
    /// `(?s:…)`
    dot_takes_all: bool,
    /// `(?x:…)`
    ignores_spaces: bool,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// Of the text, or of the definition that is being read.
    end: usize,
    definitions: &'a HashMap<&'a str, Span>,
    flags: Flags,
    depth: usize,
    parts: usize,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..self.end).unwrap_or_default()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix.as_bytes());
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    fn is_at_space(&self, ahead: usize) -> bool {
        self.rest().get(ahead).is_none_or(u8::is_ascii_whitespace)
    }

    fn problem(&self, message: impl Into<String>) -> Problem {
        let start = (0..=self.at).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let next = self.text[start..].chars().next().filter(|c| !c.is_whitespace());
        Problem::new(start..start + next.map_or(0, char::len_utf8), message)
    }

    /// Moves past the text up to `closer`, on this line, and gives that text.
    fn through(&mut self, closer: &str) -> Result<&'a str, Problem> {
        let line = self.text.get(self.at..).and_then(|rest| rest.lines().next()).unwrap_or("");
        let (inside, _) = line
            .split_once(closer)
            .ok_or_else(|| self.problem(format!("expected `{closer}` on this line")))?;
        self.at += inside.len() + closer.len();
        Ok(inside)
    }

    fn count(&mut self, parts: usize) -> Result<(), Problem> {
        self.parts = self.parts.saturating_add(parts);
        if self.parts > MAX_PARTS {
            return Err(
                self.problem(format!("written out, this pattern has over {MAX_PARTS} parts"))
            );
        }
        Ok(())
    }

    fn deeper(&mut self) -> Result<(), Problem> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("this is nested over {MAX_DEPTH} deep, or is defined by itself");
            return Err(self.problem(message));
        }
        Ok(())
    }

    fn choice(&mut self) -> Result<Regex, Problem> {
        self.deeper()?;
        let mut branches = vec![self.sequence()?];
        while self.eat("|") {
            branches.push(self.sequence()?);
        }
        self.depth -= 1;
        Ok(if branches.len() == 1 { branches.remove(0) } else { Regex::Choice(branches) })
    }

    fn sequence(&mut self) -> Result<Regex, Problem> {
        let mut parts = Vec::new();
        loop {
            self.skip_comments()?;
            match self.rest().first() {
                _ if self.is_at_space(0) => break,
                Some(b'|' | b')' | b'/') => break,
                Some(b'$') if self.is_at_space(1) && self.depth == 1 => break,
                _ => parts.push(self.repetition()?),
            }
        }
        match parts.len() {
            0 => Err(self.problem("expected a pattern")),
            1 => Ok(parts.remove(0)),
            _ => Ok(Regex::Sequence(parts)),
        }
    }

    fn skip_comments(&mut self) -> Result<(), Problem> {
        loop {
            if self.eat("(?#") {
                self.through(")")?;
            } else if self.flags.ignores_spaces && self.eat("/*") {
                self.through("*/")?;
            } else if self.flags.ignores_spaces && self.is_at_space(0) && !self.rest().is_empty() {
                self.at += 1;
            } else {
                return Ok(());
            }
        }
    }

    fn repetition(&mut self) -> Result<Regex, Problem> {
        let outer = self.depth;
        let parts_before = self.parts;
        let mut regex = self.atom()?;
        loop {
            self.skip_comments()?;
            let (min, max) = match self.rest() {
                [b'{', b'0'..=b'9', ..] => self.bounds()?,
                _ => match ["*", "+", "?"].into_iter().find(|suffix| self.eat(suffix)) {
                    Some(suffix) => (usize::from(suffix == "+"), (suffix == "?").then_some(1)),
                    None => break,
                },
            };
            self.deeper()?;
            self.count((self.parts - parts_before).saturating_mul(max.unwrap_or(min).max(1) - 1))?;
            regex = Regex::Repeat { inner: regex.into(), min, max };
        }
        self.depth = outer;
        Ok(regex)
    }

    fn bounds(&mut self) -> Result<(usize, Option<usize>), Problem> {
        let wrong = self.problem("expected a count, such as `{2}`, `{2,}` or `{2,5}`");
        self.at += 1;
        let inside = self.through("}")?;
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        match (min.parse(), max.parse()) {
            (Ok(min), _) if max.is_empty() => Ok((min, None)),
            (Ok(min), Ok(max)) if min <= max => Ok((min, Some(max))),
            _ => Err(wrong),
        }
    }

    fn atom(&mut self) -> Result<Regex, Problem> {
        self.count(1)?;
        match self.rest()[0] {
            b'*' | b'+' | b'?' => Err(self.problem("this has nothing to repeat")),
            b'(' => self.group(),
            b'{' => self.named(),
            b'[' => self.class_expression().map(Regex::Class),
            b'.' => {
                self.at += 1;
                let ranges = if self.flags.dot_takes_all { vec![] } else { vec![(b'\n', b'\n')] };
                Ok(Regex::Class(Class { ranges, is_negated: true }))
            }
            b'"' => {
                self.at += 1;
                let mut bytes = Vec::new();
                while !self.eat("\"") {
                    bytes.push(self.byte("\"")?);
                }
                self.count(bytes.len())?;
                Ok(Regex::of_bytes(&bytes))
            }
            _ => self.byte("a character").map(Regex::Byte),
        }
    }

    fn group(&mut self) -> Result<Regex, Problem> {
        let unclosed = self.problem("this `(` is never closed");
        let outer = self.flags;
        let mut case = None;
        self.at += 1;
        if self.eat("?") {
            let mut is_on = true;
            for flag in self.through(":")?.chars() {
                match flag {
                    '-' => is_on = false,
                    'i' => case = Some(is_on),
                    's' => self.flags.dot_takes_all = is_on,
                    'x' => self.flags.ignores_spaces = is_on,
                    _ => return Err(Problem::new(unclosed.span, "the flags are `i`, `s` and `x`")),
                }
            }
        }
        let inner = self.choice()?;
        self.flags = outer;
        match case {
            _ if !self.eat(")") => Err(unclosed),
            Some(is_ignored) => Ok(Regex::Case { is_ignored, inner: inner.into() }),
            None => Ok(inner),
        }
    }

    fn named(&mut self) -> Result<Regex, Problem> {
        let start = self.at;
        self.at += 1;
        let name = self.through("}")?.to_owned();
        let Some(definition) = self.definitions.get(&*name) else {
            return Err(Problem::new(start..self.at, format!("`{name}` has no definition")));
        };
        let resume = std::mem::replace(&mut self.at, definition.start);
        if self.rest().starts_with(b"^")
            || self.text[definition.clone()].ends_with('$')
                && !self.text[definition.clone()].ends_with("\\$")
        {
            return Err(self.problem("move this definition's `^` or `$` to the rules that use it"));
        }
        // Under `(?x:…)` a space does not end the definition, so the text must.
        let outer_end = std::mem::replace(&mut self.end, definition.end);
        let inner = self.choice()?;
        if !self.is_at_space(0) {
            return Err(self.problem("this is out of place in a definition"));
        }
        self.at = resume;
        self.end = outer_end;
        // A definition is written once, so under a flag it has to be written out.
        let is_plain = !self.flags.dot_takes_all && !self.flags.ignores_spaces;
        Ok(if is_plain { Regex::Named(name, Rc::new(inner)) } else { inner })
    }

    /// A class, with flex's `{-}` and `{+}`.
    fn class_expression(&mut self) -> Result<Class, Problem> {
        let mut class = self.class()?;
        while let Some(operator) = ["{-}", "{+}"].into_iter().find(|it| self.eat(it)) {
            let left = class.set(false);
            let right = self.class()?.set(false);
            let is_union = operator == "{+}";
            class = Class::of(if is_union {
                left.union(right)
            } else {
                left.complement().union(right).complement()
            });
        }
        Ok(class)
    }

    fn class(&mut self) -> Result<Class, Problem> {
        if !self.eat("[") {
            return Err(self.problem("expected `[`"));
        }
        let mut class = Class { is_negated: self.eat("^"), ranges: Vec::new() };
        while class.ranges.is_empty() || !self.eat("]") {
            if let Some(set) = self.posix_class() {
                class.ranges.extend(set.ranges());
                continue;
            }
            let low = self.byte("]")?;
            let is_range = !self.rest().starts_with(b"-]") && self.eat("-");
            let backwards = self.problem("this range runs backwards");
            let high = if is_range { self.byte("]")? } else { low };
            class.ranges.push(Some((low, high)).filter(|_| low <= high).ok_or(backwards)?);
        }
        Ok(class)
    }

    fn posix_class(&mut self) -> Option<ByteSet> {
        type Test = fn(&u8) -> bool;
        let classes: [(_, Test); 12] = [
            ("alnum", u8::is_ascii_alphanumeric),
            ("alpha", u8::is_ascii_alphabetic),
            ("blank", |byte| b" \t".contains(byte)),
            ("cntrl", u8::is_ascii_control),
            ("digit", u8::is_ascii_digit),
            ("graph", u8::is_ascii_graphic),
            ("lower", u8::is_ascii_lowercase),
            ("print", |byte| (b' '..=b'~').contains(byte)),
            ("punct", u8::is_ascii_punctuation),
            ("space", |byte| b" \t\n\x0b\x0c\r".contains(byte)),
            ("upper", u8::is_ascii_uppercase),
            ("xdigit", u8::is_ascii_hexdigit),
        ];
        self.rest().starts_with(b"[:").then_some(())?;
        classes.into_iter().find_map(|(name, test)| {
            let set: ByteSet = (0..=u8::MAX).filter(test).collect();
            let is_negated = self.eat(&format!("[:^{name}:]"));
            (is_negated || self.eat(&format!("[:{name}:]")))
                .then(|| if is_negated { set.complement() } else { set })
        })
    }

    /// One byte, perhaps as an escape. `closer` is what is missing if the line ends.
    fn byte(&mut self, closer: &str) -> Result<u8, Problem> {
        let is_escape = self.eat("\\");
        let Some(&first) = self.rest().first().filter(|&&it| it != b'\n') else {
            return Err(self.problem(format!("expected `{closer}` on this line")));
        };
        self.at += 1;
        let text = self.text;
        let here = self.at;
        let mut number = |start: usize, radix: u32, most: usize| {
            let digits = text[start..].chars().take(most).map_while(|c| c.to_digit(radix));
            self.at = start + digits.clone().count();
            digits.fold(0, |value, digit| value * radix + digit) as u8
        };
        Ok(match first {
            _ if !is_escape => first,
            b'0'..=b'7' => number(here - 1, 8, 3),
            b'x' if text.as_bytes().get(here).is_some_and(u8::is_ascii_hexdigit) => {
                number(here, 16, 2)
            }
            b'a' => 0x07,
            b'b' => 0x08,
            b't' => b'\t',
            b'n' => b'\n',
            b'v' => 0x0b,
            b'f' => 0x0c,
            b'r' => b'\r',
            _ => first,
        })
    }
}
