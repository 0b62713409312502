//! Small things for laying out text in a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

pub(crate) use crate::import::comment::printable;

/// As [`printable`], but these control characters stay as they are.
pub(crate) fn printable_except(text: &str, kept: &[char]) -> String {
    let pieces = text.split_inclusive(kept).map(|piece| {
        let (rest, last) = piece.split_at(piece.trim_end_matches(kept).len());
        printable(rest) + last
    });
    pieces.collect()
}

/// The first `length` characters, with `…` for any others.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A point in a text as an editor names it. Both count from 1, and a column counts characters.
pub(crate) struct LineColumn {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl LineColumn {
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let before = &text[..offset];
        Self {
            line: before.matches('\n').count() + 1,
            column: before[line_start(text, offset)..].chars().count() + 1,
        }
    }
}

/// Where the line starts that has this offset.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |line_break| line_break + 1)
}

/// `1 state`, `2 states`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b or c`, cut short after a dozen.
pub(crate) fn one_of(words: &[&str]) -> String {
    const MOST: usize = 12;
    match words {
        [] => "nothing".to_owned(),
        [only] => (*only).to_owned(),
        [most @ .., last] if words.len() <= MOST + 1 => format!("{} or {last}", most.join(", ")),
        _ => format!("{} or one of {} more", words[..MOST].join(", "), words.len() - MOST),
    }
}

/// Writes rows in aligned columns. A cell wider than `widest` pushes the rest of its own row aside.
pub(crate) fn write_columns(
    out: &mut dyn Write,
    indent: &str,
    rows: &[Vec<String>],
    widest: usize,
) -> io::Result<()> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = Some(cell.width()).filter(|&own| own <= widest).unwrap_or(0).max(*width);
        }
    }
    for row in rows {
        let mut line = indent.to_owned();
        for (cell, width) in row.iter().zip(&widths) {
            line += cell;
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
