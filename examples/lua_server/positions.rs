//! From offsets in bytes, which trees have, to lines and UTF-16 columns, which LSP has.

use lsp_types::Position;
use std::ops::Range;

pub struct Positions {
    line_starts: Vec<usize>,
    /// After each character that is not ASCII: the offset in bytes, and in UTF-16 units.
    after_wide: Vec<(usize, usize)>,
}

impl Positions {
    pub fn new(text: &str) -> Self {
        let mut positions = Self { line_starts: vec![0], after_wide: vec![(0, 0)] };
        let mut units = 0;
        for (offset, character) in text.char_indices() {
            let after = offset + character.len_utf8();
            units += character.len_utf16();
            if character == '\n' || character == '\r' && !text[after..].starts_with('\n') {
                positions.line_starts.push(after);
            } else if !character.is_ascii() {
                positions.after_wide.push((after, units));
            }
        }
        positions
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units(offset) - self.units(self.line_starts[line]);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    fn units(&self, offset: usize) -> usize {
        let last = self.after_wide.partition_point(|&(bytes, _)| bytes <= offset) - 1;
        let (bytes, units) = self.after_wide[last];
        units + (offset - bytes)
    }
}
