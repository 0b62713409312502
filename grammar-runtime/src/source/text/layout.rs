//! Makes `NEWLINE`, `INDENT` and `DEDENT` from the line breaks in skipped text, by Python's rules.
//!
//! They come one at a time, each when the parser asks for a token, and all before the first real token
//! of the next line. For `if a:⏎··b⏎c`:
//!
//! ```text
//! before   made               levels after
//! b        NEWLINE, INDENT    2
//! c        NEWLINE, DEDENT
//! the end  NEWLINE
//! ```
//!
//! One wrong indentation must be one error, so a repair bends the levels to fit: see [`Kind`].

use super::stacks::{StackId, Stacks};
use crate::format::{Form, Layout, Lexeme, Tables, TokenFlags, TokenId};
use crate::source::Viable;
use core::{cmp::Ordering, ops::Range};

/// The part of a place that is about lines.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::source) struct Lines {
    levels: StackId,
    /// How many brackets are open.
    brackets: u32,
    /// The line breaks since the last token, until the new line's indentation has been dealt with.
    breaks: Option<Breaks>,
    /// Whether a `NEWLINE` is owed.
    has_token: bool,
    /// Whether layout has made a token here, so that a real one or the end is known to come next.
    pub(super) is_before_token: bool,
    /// Whether this line's mix of tabs and spaces has been reported.
    forgives_tabs: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Breaks {
    first: usize,
    /// After the last.
    line_start: usize,
}

/// An indentation that later lines can go back to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Level {
    width: Width,
    /// Another width that counts as this one, since it has been reported once.
    also: Option<Width>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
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
struct Width {
    by_eights: usize,
    by_ones: usize,
}

impl Width {
    fn of(line: &[u8]) -> Self {
        let mut width = Self::default();
        for byte in line {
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

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Lines {
    /// The first line starts at `position`.
    pub(super) fn starting_at(position: usize) -> Self {
        Self { breaks: Some(Breaks { first: position, line_start: position }), ..Self::default() }
    }

    /// Takes note of the line breaks in a stretch of skipped text.
    #[inline(always)]
    pub(super) fn skip(&mut self, bytes: &[u8], span: Range<usize>) {
        let skipped = &bytes[span.clone()];
        if self.brackets == 0
            && let Some(last) = skipped.iter().rposition(is_break)
        {
            let first = || span.start + skipped.iter().position(is_break).unwrap_or(last);
            let first = self.breaks.map_or_else(first, |breaks| breaks.first);
            self.breaks = Some(Breaks { first, line_start: span.start + last + 1 });
        }
    }

    #[inline(always)]
    pub(super) fn has_break(&self) -> bool {
        self.breaks.is_some()
    }

    /// Takes note of a token that is not layout's.
    #[inline(always)]
    pub(super) fn pass(&mut self, tables: &Tables, token: TokenId) {
        self.has_token = true;
        self.is_before_token = false;
        self.brackets = (self.brackets.saturating_add(tables.is(token, TokenFlags::OPENS).into()))
            .saturating_sub(tables.is(token, TokenFlags::CLOSES).into());
    }
}

/// Layout at work on one text.
pub(super) struct Lining<'a> {
    pub(super) tables: &'a Tables,
    pub(super) layout: Layout,
    pub(super) levels: &'a mut Stacks<Level>,
    pub(super) bytes: &'a [u8],
}

impl Lining<'_> {
    /// The next token to make before the real one, or the end, that is at `start`. Moves `lines` on.
    pub(super) fn token_before(
        &mut self,
        lines: &mut Lines,
        start: usize,
        viable: Viable,
    ) -> Option<Lexeme> {
        let is_end = start == self.bytes.len();
        if if is_end { lines.brackets > 0 || viable(TokenId::END) } else { !lines.has_break() } {
            return None;
        }
        let made = if core::mem::take(&mut lines.has_token) {
            let position = lines.breaks.map_or(start, |breaks| breaks.first);
            Some(Lexeme::new(self.layout.newline, Form::Layout, position..position))
        } else {
            self.change_level(lines, start, viable)
        };
        lines.is_before_token = made.is_some();
        if made.is_none() {
            lines.breaks = None;
            lines.forgives_tabs = false;
        }
        made
    }

    fn change_level(&mut self, lines: &mut Lines, start: usize, viable: Viable) -> Option<Lexeme> {
        let (indent, dedent) = self.layout.indent.zip(self.layout.dedent)?;
        let made = |token| Some(Lexeme::new(token, Form::Layout, start..start));
        let Some(line_start) = self.line_start(lines, start) else {
            // The end closes all.
            while let Some((level, outer)) = self.levels.pop(lines.levels) {
                lines.levels = outer;
                if level.kind != Kind::Silent {
                    return made(dedent);
                }
            }
            return None;
        };
        let invalid = self.tables.invalid_token();
        let width = Width::of(&self.bytes[line_start..start]);
        let opened = Level { width, also: None, kind: Kind::Opened };
        loop {
            let (level, outer) = self.top(lines.levels);
            let order = width.by_eights.cmp(&level.width.by_eights);
            if level.also == Some(width) {
                return None;
            } else if order != width.by_ones.cmp(&level.width.by_ones) && !lines.forgives_tabs {
                lines.forgives_tabs = true;
                if order.is_eq() {
                    lines.levels = self.levels.push(outer, Level { also: Some(width), ..level });
                }
                return Some(Lexeme::new(invalid, Form::MixedTabs, line_start..start));
            }
            match (order, level.kind) {
                (Ordering::Greater, Kind::Inserted) if !viable(indent) => {
                    lines.levels = self.levels.push(outer, opened);
                    return None;
                }
                (Ordering::Greater, _) => {
                    lines.levels = self.levels.push(lines.levels, opened);
                    return made(indent);
                }
                (Ordering::Equal, Kind::Opened | Kind::Silent) => return None,
                (Ordering::Less, Kind::Silent) => lines.levels = outer,
                _ => {
                    let around = self.top(outer).0;
                    let past = width.by_eights.saturating_sub(around.width.by_eights);
                    if past == 0 || around.also == Some(width) {
                        lines.levels = outer;
                        return made(dedent);
                    }
                    // It is between two levels, and goes on from the nearer.
                    lines.levels = if level.width.by_eights - width.by_eights <= past {
                        self.levels.push(outer, Level { also: Some(width), ..level })
                    } else {
                        let between =
                            self.levels.push(outer, Level { kind: Kind::Silent, ..opened });
                        self.levels.push(between, level)
                    };
                    return Some(Lexeme::new(invalid, Form::Unaligned, line_start..start));
                }
            }
        }
    }

    /// Where the line starts whose first token is at `start`. `None` at the end of the input.
    fn line_start(&self, lines: &Lines, start: usize) -> Option<usize> {
        lines.breaks.filter(|_| start < self.bytes.len()).map(|breaks| breaks.line_start)
    }

    /// The innermost level, and those around it. Under all is one with no width.
    #[inline]
    fn top(&self, levels: StackId) -> (Level, StackId) {
        let margin = Level { width: Width::default(), also: None, kind: Kind::Silent };
        self.levels.pop(levels).unwrap_or((margin, levels))
    }

    /// The lines if repair deletes `token`, which layout has made at `start` in going from `before` to
    /// `after`.
    pub(super) fn without(
        &mut self,
        token: TokenId,
        start: usize,
        before: Lines,
        after: Lines,
    ) -> Lines {
        let Some(line_start) = self.line_start(&after, start) else { return after };
        if token == self.layout.newline {
            Lines { has_token: true, breaks: None, ..after }
        } else if Some(token) == self.layout.indent {
            Lines { levels: self.silence(after.levels), ..after }
        } else if Some(token) == self.layout.dedent {
            let (level, outer) = self.top(before.levels);
            let also = Some(Width::of(&self.bytes[line_start..start]));
            Lines { levels: self.levels.push(outer, Level { also, ..level }), ..after }
        } else {
            after
        }
    }

    /// Takes note of a token that repair inserts.
    pub(super) fn insert(&mut self, lines: &mut Lines, token: TokenId) {
        lines.breaks = None;
        if token == self.layout.newline {
            lines.has_token = false;
        } else if Some(token) == self.layout.indent {
            let level = Level { also: None, kind: Kind::Inserted, ..self.top(lines.levels).0 };
            lines.levels = self.levels.push(lines.levels, level);
        } else if Some(token) == self.layout.dedent {
            lines.levels = self.silence(lines.levels);
        } else {
            lines.pass(self.tables, token);
        }
    }

    /// Takes note that recovery has dropped these tokens from the parse stack.
    pub(super) fn unwind(&mut self, lines: &mut Lines, tokens: &[TokenId], viable: Viable) {
        let count = |is_one: &dyn Fn(TokenId) -> bool| {
            tokens.iter().filter(|&&token| is_one(token)).count()
        };
        let opened = count(&|token| self.tables.is(token, TokenFlags::OPENS));
        let closed = count(&|token| self.tables.is(token, TokenFlags::CLOSES));
        lines.brackets = lines.brackets.saturating_sub(opened.saturating_sub(closed) as u32);
        let indents = count(&|token| Some(token) == self.layout.indent);
        let dedents = count(&|token| Some(token) == self.layout.dedent);
        for _ in dedents..indents {
            lines.levels = self.silence(lines.levels);
        }
        lines.has_token &= lines.brackets > 0 || viable(self.layout.newline);
    }

    /// Makes the innermost level that is not silent so. Silent ones inside it are forgotten.
    fn silence(&mut self, levels: StackId) -> StackId {
        let mut inner = levels;
        while let Some((level, outer)) = self.levels.pop(inner) {
            if level.kind != Kind::Silent {
                return self.levels.push(outer, Level { kind: Kind::Silent, ..level });
            }
            inner = outer;
        }
        levels
    }
}
