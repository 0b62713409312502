//! The indentations that are open.

use crate::source::text::coded::run_end;
use core::ops::Range;

/// An indentation that later lines can go back to.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::source::text) struct Level {
    pub(super) width: Width,
    /// Another width that counts as this one, since it has been reported once.
    pub(super) also: Option<Width>,
    pub(super) kind: Kind,
    pub(super) is_doubtful: bool,
}

impl Level {
    pub(super) fn doubted(self) -> Self {
        Self { is_doubtful: true, ..self }
    }

    pub(super) fn also_at(self, width: Width) -> Self {
        Self { also: Some(width), ..self.doubted() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// An `INDENT` opened it.
    Opened,
    /// The parser has no `INDENT` for it, so it closes with no `DEDENT`.
    Silent,
    /// Repair inserted its `INDENT`. It is no wider than the level around it, and closes at the next
    /// line that is not indented further.
    Inserted,
}

/// An indentation, measured with two widths of a tab. They must agree on which of two is wider.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Width {
    pub(super) by_eights: usize,
    pub(super) by_ones: usize,
}

impl Width {
    /// That of the line whose first token is at the end of `line`.
    #[inline]
    pub(super) fn of(bytes: &[u8], line: Range<usize>) -> Self {
        let spaces = run_end(bytes, line.start, &[[b' '; 2]], false).min(line.end) - line.start;
        let mut width = Self { by_eights: spaces, by_ones: spaces };
        for byte in &bytes[line.start + spaces..line.end] {
            width = match byte {
                b' ' => Self { by_eights: width.by_eights + 1, by_ones: width.by_ones + 1 },
                b'\t' => {
                    Self { by_eights: (width.by_eights / 8 + 1) * 8, by_ones: width.by_ones + 1 }
                }
                b'\x0C' => Self::default(),
                _ => break,
            };
        }
        width
    }
}
