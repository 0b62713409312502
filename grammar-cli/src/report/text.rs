//! The report as plain text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::document::{Block, Document, Line};
use crate::terminal::text::{printable, write_columns};

const WIDTH: usize = 100;
const INDENT: &str = "    ";

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}: {}", printable(&document.title), document.summary)?;
    for section in &document.sections {
        writeln!(out, "\n\n{}\n{}", section.title, "=".repeat(section.title.len()))?;
        for block in &section.intro {
            writeln!(out)?;
            write_block(block, "", out)?;
        }
        for card in &section.cards {
            writeln!(out, "\n{}", printable(&card.title))?;
            let mut blocks = card.blocks.iter().peekable();
            while let Some(block) = blocks.next() {
                write_block(block, INDENT, out)?;
                if matches!((block, blocks.peek()), (Block::Rows(_), Some(Block::Rows(_)))) {
                    writeln!(out)?;
                }
            }
        }
    }
    Ok(())
}

fn text(line: &Line) -> String {
    printable(&line.plain())
}

fn write_block(block: &Block, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    let cells = |rows: &[Vec<Line>]| -> Vec<Vec<String>> {
        rows.iter().map(|row| row.iter().map(text).collect()).collect()
    };
    match block {
        Block::Words(line) => {
            wrap(&text(line), " ").iter().try_for_each(|line| writeln!(out, "{indent}{line}"))
        }
        Block::Preformatted(text) => {
            let mut lines = text.lines().map(|line| format!("{indent}{}", printable(line)));
            lines.try_for_each(|line| writeln!(out, "{}", line.trim_end()))
        }
        Block::Rows(rows) => {
            // A long list in the last column goes on below itself.
            let mut wrapped = Vec::new();
            for mut row in cells(rows) {
                for piece in wrap(&row.pop().unwrap_or_default(), ", ") {
                    wrapped.push([&row[..], &[piece]].concat());
                    row.fill(String::new());
                }
            }
            write_columns(out, indent, &wrapped, WIDTH * 2 / 3)
        }
        Block::Grid(rows) => write_columns(out, indent, &cells(rows), usize::MAX),
        // The text of a conflict has its own drawing of the parses.
        Block::Trees(_) | Block::Diagram(_) => Ok(()),
    }
}

/// Breaks after a separator wherever a line would be too wide.
fn wrap(text: &str, separator: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut width = 0;
    for word in text.split_inclusive(separator) {
        if width > 0 && width + word.width() > WIDTH - 2 * INDENT.len() {
            lines.push(std::mem::take(&mut line).trim_end().to_owned());
            width = 0;
        }
        line += word;
        width += word.width();
    }
    lines.push(line);
    lines
}
