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
//! One wrong indentation must be one error, though later lines are measured against it, and it may
//! have closed levels that they go back to. So an error bends the levels to fit (see [`Kind`]), and
//! leaves some doubt. The line itself and the next get what the parser needs (see [`Doubt`]). The levels
//! that they touch are *doubtful*: a line that goes back to or past one need not line up.
//!
//! ```text
//! a:
//!     b:
//!         c
//! d            the wrong line, but for all we know a right one
//!         e    the error: its INDENT is deleted, which leaves a doubtful level
//!     f        no error, though `d` has closed this level
//! ```

mod level;
mod lines;

pub(super) use level::Level;
pub(in crate::source) use lines::LineState;
pub(super) use lines::Searched;

use super::stacks::{StackId, Stacks};
use crate::format::{EmptyToken, Form, Layout, Lexeme, Tables, TokenFlags, TokenId};
use crate::source::Viable;
use core::cmp::Ordering;
use level::{Kind, Width};
use lines::Doubt;

/// Layout at work on one text.
pub(super) struct Lining<'a> {
    pub(super) tables: &'a Tables,
    pub(super) layout: Layout,
    pub(super) levels: &'a mut Stacks<Level>,
    pub(super) bytes: &'a [u8],
}

impl Lining<'_> {
    /// The next token to make before the real one, or the end, that is at `start`. Moves `lines` on.
    #[inline(always)]
    pub(super) fn token_before(
        &mut self,
        lines: &mut LineState,
        start: usize,
        viable: Viable,
    ) -> Option<Lexeme> {
        let ends_line = match start == self.bytes.len() {
            true => lines.brackets == 0 && !self.can_end(viable),
            false => lines.has_break(),
        };
        if !ends_line {
            return None;
        }
        let made = if core::mem::take(&mut lines.has_token) {
            let position = lines.breaks.map_or(start, |breaks| breaks.first);
            Some(Lexeme::new(self.layout.newline, Form::Layout, position..position))
        } else {
            self.level_token(lines, start, viable)
        };
        lines.is_before_token = made.is_some();
        if made.is_none() {
            lines.start_line();
        }
        made
    }

    /// Whether the entry can end with no more of layout's tokens. They come before an `@end`.
    fn can_end(&self, viable: Viable) -> bool {
        let is_end = |empty| matches!(empty, EmptyToken::End(token) if viable(token));
        viable(TokenId::END)
            || self.tables.lexer.empty_tokens().any(is_end)
                && !viable(self.layout.newline)
                && !self.layout.dedent.is_some_and(viable)
    }

    /// The `INDENT` or `DEDENT` to make next. Most lines stay at their level, which is quick to see.
    #[inline(always)]
    fn level_token(
        &mut self,
        lines: &mut LineState,
        start: usize,
        viable: Viable,
    ) -> Option<Lexeme> {
        let level = self.top(lines.levels).0;
        let is_level = |line_start| Width::of(self.bytes, line_start..start) == level.width;
        let stays = lines.doubt == Doubt::None
            && !level.is_doubtful
            && self.line_start(lines, start).is_some_and(is_level);
        if stays { None } else { self.change_level(lines, start, viable) }
    }

    #[inline(never)]
    fn change_level(
        &mut self,
        lines: &mut LineState,
        start: usize,
        viable: Viable,
    ) -> Option<Lexeme> {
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
        let wrong = |form| Some(Lexeme::new(self.tables.invalid_token(), form, line_start..start));
        let width = Width::of(self.bytes, line_start..start);
        let needs_indent = || viable(indent) && !viable(dedent) && !viable(TokenId::END);
        let is_near_error = lines.doubt != Doubt::None;
        // It becomes true too when a doubtful level is closed with no token.
        let mut is_forgiven = is_near_error;
        loop {
            let (level, outer) = self.top(lines.levels);
            let opened = Level { width, also: None, kind: Kind::Opened, is_doubtful: is_forgiven };
            let silent = Level { kind: Kind::Silent, ..opened.doubted() };
            let order = width.by_eights.cmp(&level.width.by_eights);
            let is_mixed = order != width.by_ones.cmp(&level.width.by_ones);
            if (is_near_error || level.also.is_some()) && needs_indent() {
                lines.levels = self.levels.push(lines.levels, opened.doubted());
                lines.start_line();
                return made(indent);
            } else if level.also == Some(width) {
                return None;
            } else if is_mixed && !is_forgiven && !level.is_doubtful {
                lines.levels = self.levels.push(outer, level.doubted());
                lines.doubt = Doubt::SameLine;
                return wrong(Form::MixedTabs);
            }
            match (order, level.kind) {
                (Ordering::Greater, Kind::Inserted) if !viable(indent) => {
                    lines.levels = self.levels.push(outer, opened.doubted());
                    return None;
                }
                (Ordering::Greater, _) if is_forgiven && !viable(indent) => {
                    lines.levels = self.levels.push(lines.levels, silent);
                    return None;
                }
                (Ordering::Greater, _) => {
                    lines.levels = self.levels.push(lines.levels, opened);
                    return made(indent);
                }
                (Ordering::Equal, Kind::Opened | Kind::Silent) => return None,
                (Ordering::Less, Kind::Silent) => {
                    lines.levels = outer;
                    is_forgiven = true;
                }
                _ => {
                    let around = self.top(outer).0;
                    let past = width.by_eights.saturating_sub(around.width.by_eights);
                    if past == 0 || around.also == Some(width) {
                        lines.levels = outer;
                        return made(dedent);
                    }
                    // It is between two levels, and goes on from the nearer.
                    lines.levels = if level.width.by_eights - width.by_eights <= past {
                        self.levels.push(outer, level.also_at(width))
                    } else {
                        let between = self.levels.push(outer, silent);
                        self.levels.push(between, level)
                    };
                    if !is_forgiven && !level.is_doubtful {
                        lines.doubt = Doubt::SameLine;
                        return wrong(Form::Unaligned);
                    }
                }
            }
        }
    }

    /// Where the line starts whose first token is at `start`. `None` at the end of the input.
    #[inline]
    fn line_start(&self, lines: &LineState, start: usize) -> Option<usize> {
        lines.breaks.filter(|_| start < self.bytes.len()).map(|breaks| breaks.line_start)
    }

    /// The innermost level, and those around it. Under all is one with no width.
    #[inline]
    fn top(&self, levels: StackId) -> (Level, StackId) {
        let margin =
            Level { width: Width::default(), also: None, kind: Kind::Silent, is_doubtful: false };
        self.levels.pop(levels).unwrap_or((margin, levels))
    }

    /// The lines if repair deletes `token`, which layout has made at `start` in going from `before` to
    /// `after`.
    pub(super) fn without(
        &mut self,
        token: TokenId,
        start: usize,
        before: LineState,
        after: LineState,
    ) -> LineState {
        if Some(token) == self.layout.indent {
            return LineState {
                levels: self.silence(after.levels),
                doubt: Doubt::SameLine,
                ..after
            };
        }
        let Some(line_start) = self.line_start(&after, start) else { return after };
        if token == self.layout.newline {
            LineState { has_token: true, breaks: None, ..after }
        } else if Some(token) == self.layout.dedent {
            let (level, outer) = self.top(before.levels);
            let level = level.also_at(Width::of(self.bytes, line_start..start));
            LineState { levels: self.levels.push(outer, level), doubt: Doubt::SameLine, ..after }
        } else {
            after
        }
    }

    /// Takes note of a token that repair inserts.
    pub(super) fn insert(&mut self, lines: &mut LineState, token: TokenId) {
        lines.breaks = None;
        if token == self.layout.newline {
            lines.has_token = false;
        } else if Some(token) == self.layout.indent {
            let (level, outer) = self.top(lines.levels);
            let around = self.levels.push(outer, level.doubted());
            let inserted = Level { also: None, kind: Kind::Inserted, ..level.doubted() };
            lines.levels = self.levels.push(around, inserted);
            lines.doubt = Doubt::NextLine;
        } else if Some(token) == self.layout.dedent {
            lines.levels = self.silence(lines.levels);
            lines.doubt = Doubt::NextLine;
        } else {
            lines.pass(self.tables, token);
        }
    }

    /// Takes note that recovery has dropped these tokens from the parse stack.
    pub(super) fn unwind(&mut self, lines: &mut LineState, tokens: &[TokenId], viable: Viable) {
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
                return self.levels.push(outer, Level { kind: Kind::Silent, ..level.doubted() });
            }
            inner = outer;
        }
        levels
    }
}
