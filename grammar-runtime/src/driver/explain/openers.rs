//! Finds what is still open at an error, if that is likely to be the cause.

use crate::driver::{Parse, Rejection};
use crate::error::{Note, Report, words};
use crate::format::{Form, Lexeme, Role, Tables, Text, TokenId};
use crate::source::{Line, Peek};
use alloc::{format, vec::Vec};

/// How far down the stack to look.
const MOST_SYMBOLS: usize = 1_000;

impl Parse {
    /// A [`Search`](super::Search).
    pub(super) fn blame_opener(
        &self,
        source: &mut dyn Peek,
        rejection: &Rejection,
        report: &mut Report,
    ) -> bool {
        report.note = self.note_on_opener(source, rejection);
        report.note.is_some()
    }

    /// The note for the opener that seems to lack its closer.
    fn note_on_opener(&self, source: &mut dyn Peek, rejection: &Rejection) -> Option<Note> {
        let simulator = self.stack.simulator();
        let tables = simulator.tables;
        let found = rejection.found.lexeme;
        let opener = self.innermost_opener().filter(|opener| opener.has_span())?;
        let closer = tables.guide.closer(opener.token)?;
        let text = source.text();

        let closed = rejection.trials.iter().find_map(|trial| simulator.after(trial, closer));
        let ends = words::is_end(found, text)
            || closed.is_some() && tables.guide.plays(found.token, Role::CLOSER)
            || closed.is_some_and(|closed| simulator.can_take(&closed, found.token));
        if !ends && !is_outside(text, opener, found) {
            return None;
        }
        if is_closed_on_its_line(tables, source, opener, found) {
            return None;
        }
        // The text before an earlier error has been looked through once.
        let is_new = self.reports.last().is_none_or(|last| last.span.end <= opener.start);
        let inner = (ends && is_new).then(|| self.misindented(source, opener, closer)).flatten();
        let name = words::describe(tables, inner.unwrap_or(opener), source.text());
        let message = match inner {
            None => format!("this {name} is still open"),
            Some(_) => {
                format!("by the indentation, this {name} has no {}", words::name(tables, closer))
            }
        };
        Some(Note { span: inner.unwrap_or(opener).span(), message })
    }

    fn innermost_opener(&self) -> Option<Lexeme> {
        let tables = self.stack.tables;
        let frames = self.stack.frames();
        let stacked = (0..frames.top.depth.min(MOST_SYMBOLS)).filter_map(|above| {
            let token = tables.token_before(frames.state_at(frames.top.depth - above))?;
            let span = frames.token_span(above);
            let form = if span.is_some() { Form::Written } else { Form::Inserted };
            Some(Lexeme::new(token, form, span.unwrap_or_default()))
        });
        let mut closed = Vec::new();
        for lexeme in self.undecided.lexemes().rev().take(MOST_SYMBOLS).chain(stacked) {
            match tables.guide.closer(lexeme.token) {
                Some(closer) if closed.last() == Some(&closer) => _ = closed.pop(),
                Some(_) => return Some(lexeme),
                None if tables.guide.plays(lexeme.token, Role::CLOSER) => closed.push(lexeme.token),
                None => {}
            }
        }
        None
    }

    /// The first opener inside `outer` whose `closer` starts a line further left than its own. That
    /// closer was meant for something further out.
    fn misindented(&self, source: &mut dyn Peek, outer: Lexeme, closer: TokenId) -> Option<Lexeme> {
        let mut nesting = Nesting::default();
        let tables = self.stack.tables;
        source.reread(outer.end..self.end(), &mut |text, lexeme| {
            nesting.pass(tables, text, lexeme, closer);
        });
        nesting.suspect
    }
}

/// Whether the line of `opener` has `found` on it, and closes all that it opens. In `f(a b)` the `(` is
/// open at `b`, but nothing is wrong with it.
fn is_closed_on_its_line(
    tables: &Tables,
    source: &mut dyn Peek,
    opener: Lexeme,
    found: Lexeme,
) -> bool {
    let Some(line) = Line::of(source.text(), opener.start) else { return false };
    let Some(end) = line.end(source.text()).filter(|&end| found.start < end) else { return false };
    let closer = tables.guide.closer(opener.token);
    let mut open = 0_usize;
    source.reread(line.start..end, &mut |_, lexeme| {
        open += usize::from(tables.guide.closer(lexeme.token) == closer);
        open = open.saturating_sub((Some(lexeme.token) == closer).into());
    });
    open == 0
}

/// Whether `found` is on a later line that is not indented as the inside of `opener` would be.
fn is_outside(text: Text, opener: Lexeme, found: Lexeme) -> bool {
    let (Some(first), Some(last)) = (Line::of(text, opener.start), Line::of(text, found.start))
    else {
        return false;
    };
    let is_word = text.bytes.get(opener.start).is_some_and(u8::is_ascii_alphabetic);
    let rest = text.bytes.get(opener.end..).unwrap_or_default();
    let hangs = is_word || matches!(rest.iter().find(|&&byte| byte != b' '), Some(b'\n' | b'\r'));
    // After `f(a,` a line that goes on is usually aligned with `a`.
    let margin = if hangs { first.indent } else { opener.start - first.start };
    last.start > first.start && last.indent <= margin
}

/// The openers in a stretch of text.
#[derive(Default)]
struct Nesting {
    /// Each with the indentation that it belongs to.
    open: Vec<(Lexeme, usize)>,
    /// A line that has closed an opener counts as indented like that, as in `if (a &&⏎ b) {`.
    continued: Option<Line>,
    suspect: Option<Lexeme>,
}

impl Nesting {
    fn pass(&mut self, tables: &Tables, text: Text, lexeme: Lexeme, closer: TokenId) {
        let guide = &tables.guide;
        let closes =
            |(opener, _): &mut (Lexeme, usize)| guide.closer(opener.token) == Some(lexeme.token);
        let line = || Line::of(text, lexeme.start).unwrap_or_default();
        if let Some((opener, indent)) = self.open.pop_if(closes) {
            let line = line();
            if lexeme.token == closer && line.starts_at(lexeme.start) && line.indent < indent {
                self.suspect.get_or_insert(opener);
            }
            self.continued = Some(Line { indent: indent.min(line.indent), ..line });
        } else if guide.closer(lexeme.token).is_some() {
            let line = line();
            let line = self.continued.filter(|other| other.start == line.start).unwrap_or(line);
            self.open.push((lexeme, line.indent));
        }
    }
}
