//! An error with its line of the source.

use super::{Error, glyph};
use alloc::string::{String, ToString};
use core::{fmt, ops::Range};

/// A line with more characters is shown as a window of this many.
const WINDOW: usize = 100;
/// The characters that a window keeps before the error, if the line goes on after it.
const BEFORE: usize = 40;
const TAB: &str = "    ";

/// An error with its place in the source, ready to print. [`Error::render`] makes it.
#[must_use = "it does nothing until it is printed"]
pub struct Rendered<'a, E> {
    error: &'a Error<E>,
    source: &'a str,
    file: Option<String>,
}

impl<'a, E> Rendered<'a, E> {
    pub(super) fn new(error: &'a Error<E>, source: &'a str) -> Self {
        Self { error, source, file: None }
    }

    /// Puts a file name before the line and column. For a path, pass `path.display()`.
    pub fn file_name(self, name: impl fmt::Display) -> Self {
        Self { file: Some(name.to_string()), ..self }
    }
}

impl<E: fmt::Display> fmt::Display for Rendered<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write(f, &self.error.to_string(), self.file.as_deref(), self.source, self.error.span())
    }
}

/// The same as `Display`, so that `unwrap` prints something readable.
impl<E: fmt::Display> fmt::Debug for Rendered<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn write(
    f: &mut fmt::Formatter,
    message: &str,
    file: Option<&str>,
    source: &str,
    span: Range<usize>,
) -> fmt::Result {
    // An action's message may have several lines, and may quote the input.
    f.write_str("error:")?;
    for (index, line) in message.lines().enumerate() {
        write!(f, "{} {}", if index == 0 { "" } else { "\n      " }, glyph::escape(line))?;
    }
    let line = Line::around(source, span.start);
    let (number, column) = (line.number, line.column());
    let margin = " ".repeat(number.ilog10() as usize + 1);
    write!(f, "\n{margin}--> ")?;
    if let Some(file) = file {
        write!(f, "{}:", glyph::escape(file))?;
    }
    let (text, carets) = line.excerpt(span.len());
    let gap = if text.is_empty() { "" } else { " " };
    write!(f, "{number}:{column}\n{margin} |\n{number} |{gap}{text}\n{margin} | {carets}")
}

pub(super) fn line_column(source: &str, offset: usize) -> (usize, usize) {
    let line = Line::around(source, offset);
    (line.number, line.column())
}

/// A line, without its ending or a byte-order mark, split where the error starts.
struct Line<'a> {
    number: usize,
    before: &'a str,
    after: &'a str,
}

impl<'a> Line<'a> {
    fn around(source: &'a str, offset: usize) -> Self {
        let mut offset = offset.min(source.len());
        while !source.is_char_boundary(offset) {
            offset -= 1;
        }
        let earlier = &source[..offset];
        let start = match earlier.rfind('\n') {
            Some(newline) => newline + 1,
            None if source.starts_with('\u{FEFF}') => '\u{FEFF}'.len_utf8(),
            None => 0,
        };
        let text = source[start..].lines().next().unwrap_or_default();
        let (before, after) = text.split_at(offset.saturating_sub(start).min(text.len()));
        Self { number: 1 + earlier.bytes().filter(|&byte| byte == b'\n').count(), before, after }
    }

    fn column(&self) -> usize {
        1 + self.before.chars().count()
    }

    /// The line or a window of it, and the carets for an error of `length` bytes.
    fn excerpt(&self, length: usize) -> (String, String) {
        let room_before = BEFORE.max(WINDOW - self.after.chars().take(WINDOW).count());
        let hidden = self.before.chars().count().saturating_sub(room_before);
        let mut text = String::from(if hidden > 0 { "…" } else { "" });
        let (mut indent, mut shown) = (usize::from(hidden > 0), 0);
        for character in self.before.chars().skip(hidden) {
            indent += show(&mut text, character);
            shown += 1;
        }
        let mut carets = 0;
        for (offset, character) in self.after.char_indices() {
            if shown == WINDOW {
                text.push('…');
                break;
            }
            let width = show(&mut text, character);
            carets += if offset < length { width } else { 0 };
            shown += 1;
        }
        (text, " ".repeat(indent) + &"^".repeat(carets.max(1)))
    }
}

fn show(text: &mut String, character: char) -> usize {
    if character == '\t' {
        text.push_str(TAB);
        return TAB.len();
    }
    glyph::push(text, character)
}
