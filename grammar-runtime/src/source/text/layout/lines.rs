//! What layout remembers from one token to the next, and the search for line breaks between them.

use crate::format::{CHUNK, Tables, TokenFlags, TokenId, chunk_at};
use crate::source::text::lanes::Lanes;
use crate::source::text::stacks::StackId;
use core::ops::Range;

/// The part of a place that is about lines.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::source) struct LineState {
    pub(super) levels: StackId,
    /// How many brackets are open.
    pub(super) brackets: u32,
    /// The line breaks since the last token, until the new line's indentation has been dealt with.
    pub(super) breaks: Option<Breaks>,
    /// Whether a `NEWLINE` is owed.
    pub(super) has_token: bool,
    /// Whether layout has made a token here, so that a real one or the end is known to come next.
    pub(in crate::source::text) is_before_token: bool,
    pub(super) doubt: Doubt,
}

/// How near the indentation in hand is to one that has been reported.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    #[default]
    None,
    SameLine,
    NextLine,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Breaks {
    pub(super) first: usize,
    /// After the last.
    pub(super) line_start: usize,
}

/// The last skip that was searched for line breaks. In a growing text, the same one comes again and
/// again, each time a little longer.
#[derive(Clone, Default)]
pub(in crate::source::text) struct Searched {
    span: Range<usize>,
    /// As they would be with only that skip.
    lines: LineState,
}

/// A bit for each line break in the first chunk of `span`.
#[inline(always)]
fn break_bits(bytes: &[u8], span: Range<usize>) -> u32 {
    let chunk = Lanes::new(chunk_at(bytes, span.start).unwrap_or_default());
    let breaks = chunk.cmp_eq(Lanes::splat(b'\n')) | chunk.cmp_eq(Lanes::splat(b'\r'));
    breaks.move_mask() as u32 & ((1 << span.len().min(CHUNK)) - 1)
}

impl LineState {
    /// The first line starts at `position`.
    pub(in crate::source::text) fn starting_at(position: usize) -> Self {
        Self { breaks: Some(Breaks { first: position, line_start: position }), ..Self::default() }
    }

    /// Takes note of the line breaks in a stretch of skipped text.
    #[inline(always)]
    pub(in crate::source::text) fn skip(&mut self, bytes: &[u8], span: Range<usize>) {
        // Most gaps are nothing or a space, which one branch can tell.
        let is_space = bytes.get(span.start) == Some(&b' ');
        if (span.len() > is_space.into()) & (self.brackets == 0) {
            self.search(bytes, span);
        }
    }

    #[inline]
    fn search(&mut self, bytes: &[u8], span: Range<usize>) {
        for start in span.clone().step_by(CHUNK) {
            let bits = break_bits(bytes, start..span.end);
            if let Some(last) = bits.checked_ilog2() {
                let first = self
                    .breaks
                    .map_or(start + bits.trailing_zeros() as usize, |breaks| breaks.first);
                self.breaks = Some(Breaks { first, line_start: start + last as usize + 1 });
            }
        }
    }

    /// As [`Self::skip`], but it does not search again what has been.
    pub(in crate::source::text) fn skip_again(
        &mut self,
        bytes: &[u8],
        span: Range<usize>,
        known: &mut Searched,
    ) {
        if span.start != known.span.start || span.end < known.span.end {
            *known = Searched { span: span.start..span.start, lines: Self::default() };
        }
        known.lines.skip(bytes, known.span.end..span.end);
        known.span = span;
        if let Some(new) = known.lines.breaks.filter(|_| self.brackets == 0) {
            self.breaks = Some(Breaks { first: self.breaks.unwrap_or(new).first, ..new });
        }
    }

    /// Takes note that a line's indentation has been dealt with.
    #[inline]
    pub(super) fn start_line(&mut self) {
        self.breaks = None;
        self.doubt = if self.doubt == Doubt::SameLine { Doubt::NextLine } else { Doubt::None };
    }

    #[inline(always)]
    pub(in crate::source::text) fn has_break(&self) -> bool {
        self.breaks.is_some()
    }

    /// Takes note of a token that is not layout's.
    #[inline(always)]
    pub(in crate::source::text) fn pass(&mut self, tables: &Tables, token: TokenId) {
        self.has_token = true;
        self.is_before_token = false;
        self.brackets = (self.brackets.saturating_add(tables.is(token, TokenFlags::OPENS).into()))
            .saturating_sub(tables.is(token, TokenFlags::CLOSES).into());
    }
}
