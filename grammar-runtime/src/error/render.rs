//! An error with its line of the source.

use super::lines::{Listing, Position, characters};
use super::{Error, glyph};
use alloc::string::{String, ToString};
use core::{fmt, ops::Range};
use unicode_width::UnicodeWidthStr;

/// A line with more characters is shown as a window of this many.
const WINDOW: usize = 100;
/// The characters that a window keeps before the error, if the line goes on after it.
const BEFORE: usize = 40;
const TAB: &str = "    ";

/// An error with its place in the source, ready to print. [`Error::render`] makes it.
#[must_use = "it does nothing until it is printed"]
pub struct Rendered<'a, E> {
    error: &'a Error<E>,
    source: Listing<'a>,
    file: Option<String>,
}

impl<'a, E> Rendered<'a, E> {
    pub(super) fn new(error: &'a Error<E>, source: Listing<'a>) -> Self {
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
    source: Listing,
    span: Range<usize>,
) -> fmt::Result {
    // An action's message may have several lines, and may quote the input.
    f.write_str("error:")?;
    for (index, line) in message.lines().enumerate() {
        write!(f, "{} {}", if index == 0 { "" } else { "\n      " }, glyph::escape(line))?;
    }
    let start = source.position(span.start);
    let (number, column) = (start.line, start.column);
    let margin = " ".repeat(number.ilog10() as usize + 1);
    write!(f, "\n{margin}--> ")?;
    if let Some(file) = file {
        write!(f, "{}:", glyph::escape(file))?;
    }
    let Excerpt { text, marked } = Excerpt::new(source.bytes, start, span.len());
    let carets = " ".repeat(marked.start) + &"^".repeat(marked.len());
    let gap = if text.is_empty() { "" } else { " " };
    write!(f, "{number}:{column}\n{margin} |\n{number} |{gap}{text}\n{margin} | {carets}")
}

/// A line or a window of it, as a terminal is to show it.
struct Excerpt {
    text: String,
    /// The columns of the terminal that the span takes. There is at least one.
    marked: Range<usize>,
}

impl Excerpt {
    /// For a span of `length` bytes from `start`.
    fn new(source: &[u8], start: Position, length: usize) -> Self {
        // No more than this can be in a window, so the length of the line does not matter.
        let reach = 4 * (WINDOW + 2);
        let before =
            &source[start.line_start.max(start.offset.saturating_sub(reach))..start.offset];
        let after = &source[start.offset..source.len().min(start.offset + reach)];
        let after = after.split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();

        let room_before = BEFORE.max(WINDOW - characters(after).take(WINDOW).count());
        let hidden = characters(before).count().saturating_sub(room_before);
        let mut text = String::from(if hidden > 0 { "…" } else { "" });
        let mut shown = 0;
        for character in characters(before).skip(hidden) {
            show(&mut text, character);
            shown += 1;
        }
        let indent = text.width();
        let (mut passed, mut marked_end) = (0, text.len());
        for character in characters(after) {
            if shown == WINDOW {
                text.push('…');
                break;
            }
            show(&mut text, character);
            shown += 1;
            if passed < length {
                marked_end = text.len();
            }
            passed += character.map_or(1, char::len_utf8);
        }
        Self { marked: indent..text[..marked_end].width().max(indent + 1), text }
    }
}

fn show(text: &mut String, character: Result<char, u8>) {
    match character {
        Ok('\t') => text.push_str(TAB),
        Ok(character) => glyph::push(text, character),
        Err(byte) => text.extend(byte.escape_ascii().map(char::from)),
    }
}
