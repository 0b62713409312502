//! Lines and columns.

use super::{Error, Rendered};
use alloc::vec::Vec;

/// The bytes from one position that [`Lines`] keeps to the next.
const STRIDE: usize = 256;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A source with an index of its lines, for showing many errors.
///
/// [`Error::render`] and [`Error::line_column`] count the lines before the error each time. This
/// counts them once, and then takes the same short time wherever the error is.
///
/// A line ends with LF, CRLF or a lone CR.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let source = "[1 2,\n 3, 4 5]";
/// let lines = grammar::Lines::new(source);
/// let errors = List.recover_list(source).errors;
/// for error in &errors {
///     eprintln!("{}", lines.render(error));
/// }
/// assert_eq!(lines.line_column(errors[1].span().start), (2, 7));
/// ```
#[derive(Debug, Clone)]
pub struct Lines<'a> {
    bytes: &'a [u8],
    marks: Vec<Position>,
}

impl<'a> Lines<'a> {
    /// Reads through `source`, which is a `str` or a `[u8]`.
    pub fn new(source: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        let bytes = source.as_ref();
        let mut position = Position::first(bytes);
        let marks = (0..=bytes.len()).step_by(STRIDE).map(|offset| {
            position = position.advanced_to(bytes, offset);
            position
        });
        Self { bytes, marks: marks.collect() }
    }

    /// What [`Error::render`] gives.
    pub fn render<'b, E>(&'b self, error: &'b Error<E>) -> Rendered<'b, E> {
        Rendered::new(error, self.listing())
    }

    /// Where the byte at `offset` is, as in [`Error::line_column`].
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        self.listing().line_column(offset)
    }

    fn listing(&self) -> Listing<'_> {
        Listing { bytes: self.bytes, marks: &self.marks }
    }
}

/// A source, and the position of each [`STRIDE`]th byte if those are known.
#[derive(Clone, Copy)]
pub(super) struct Listing<'a> {
    pub(super) bytes: &'a [u8],
    marks: &'a [Position],
}

impl<'a> Listing<'a> {
    pub(super) fn unindexed(bytes: &'a [u8]) -> Self {
        Self { bytes, marks: &[] }
    }

    /// The position of the character that holds `offset`, or else of the end.
    pub(super) fn position(self, offset: usize) -> Position {
        let offset = offset.min(self.bytes.len());
        let mark = self.marks.get(offset / STRIDE).copied();
        mark.unwrap_or_else(|| Position::first(self.bytes)).advanced_to(self.bytes, offset)
    }

    pub(super) fn line_column(self, offset: usize) -> (usize, usize) {
        let Position { line, column, .. } = self.position(offset);
        (line, column)
    }
}

/// The start of a character.
#[derive(Debug, Clone, Copy)]
pub(super) struct Position {
    pub(super) offset: usize,
    pub(super) line_start: usize,
    pub(super) line: usize,
    pub(super) column: usize,
}

impl Position {
    fn first(bytes: &[u8]) -> Self {
        let offset = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { offset, line_start: offset, line: 1, column: 1 }
    }

    fn advanced_to(mut self, bytes: &[u8], offset: usize) -> Self {
        let offset = character_start(bytes, offset).max(self.offset);
        for at in self.offset..offset {
            if bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                self = Self { offset: at + 1, line_start: at + 1, line: self.line + 1, column: 1 };
            }
        }
        let column = self.column + characters(&bytes[self.offset..offset]).count();
        Self { offset, column, ..self }
    }
}

/// The characters of `bytes`. Each byte that is not a part of one is an `Err`.
pub(super) fn characters(bytes: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().copied().map(Err))
    })
}

/// Where the character that holds `offset` starts. The LF of a CRLF is a part of the CR.
fn character_start(bytes: &[u8], offset: usize) -> usize {
    if bytes[..offset].ends_with(b"\r") && bytes[offset..].starts_with(b"\n") {
        return offset - 1;
    }
    let holds_offset = |&start: &usize| {
        let first = characters(&bytes[start..bytes.len().min(start + 4)]).next();
        matches!(first, Some(Ok(character)) if start + character.len_utf8() > offset)
    };
    (offset.saturating_sub(3)..offset).find(holds_offset).unwrap_or(offset)
}
