//! An error with its line of the source.

use super::lines::{Listing, Position, characters};
use super::{Error, Report, glyph};
use alloc::string::{String, ToString};
use core::{fmt, ops::Range};
use unicode_width::UnicodeWidthStr;

/// A line with more characters is shown as a window of this many.
const WINDOW: usize = 100;
/// The characters that a window keeps before the error, if the line goes on after it.
const BEFORE: usize = 40;
const TAB: &str = "    ";

/// An error with its place in the source, ready to print. [`Error::render`] makes it.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let source = "[1 2]";
/// let error = List.parse_list(source).unwrap_err();
/// assert_eq!(error.render(source).file_name("list.txt").to_string(), "\
/// error: expected `,` or `]`, found `2`
///  --> list.txt:1:4
///   |
/// 1 | [1 2]
///   |    ^");
/// ```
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
        write(f, &self.error.to_string(), self.file.as_deref(), self.source, &self.error.0.report)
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
    report: &Report,
) -> fmt::Result {
    // An action's message may have several lines, and may quote the input.
    f.write_str("error:")?;
    for (index, line) in message.lines().enumerate() {
        write!(f, "{} {}", if index == 0 { "" } else { "\n      " }, glyph::escape(line))?;
    }
    let start = source.position(report.shown.start);
    let margin = " ".repeat(start.line.ilog10() as usize + 1);
    write!(f, "\n{margin}--> ")?;
    if let Some(file) = file {
        write!(f, "{}:", glyph::escape(file))?;
    }
    write!(f, "{}:{}\n{margin} |", start.line, start.column)?;

    // A note is never after its error.
    let note = report.note.as_ref().map(|note| (&note.span, "-", note.message()));
    let mut last: Option<(usize, String)> = None;
    for (span, mark, label) in note.into_iter().chain([(&report.shown, "^", "")]) {
        let start = source.position(span.start);
        let Excerpt { text, marked } = Excerpt::new(source.bytes, start, span.len());
        if last.as_ref().is_some_and(|(line, _)| line + 1 < start.line) {
            f.write_str("\n...")?;
        }
        if last.as_ref().is_none_or(|(line, shown)| *line != start.line || *shown != text) {
            write!(f, "\n{:>width$} |{}{text}", start.line, gap(&text), width = margin.len())?;
        }
        let indent = " ".repeat(marked.start);
        let marks = mark.repeat(marked.len());
        write!(f, "\n{margin} | {indent}{marks}{}{label}", gap(label))?;
        last = Some((start.line, text));
    }
    report.hint.as_ref().map_or(Ok(()), |hint| write!(f, "\n{margin} = hint: {hint}"))
}

/// No line ends with a space.
fn gap(before: &str) -> &'static str {
    if before.is_empty() { "" } else { " " }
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
        let mut passed = 0;
        let mut marked_end = text.len();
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
