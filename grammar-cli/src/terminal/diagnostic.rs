//! Messages with the source that they are about.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use grammar_syntax::Lint;

use crate::terminal::text::{LineColumn, line_start, printable};

/// The most bytes of source that a message is laid out from.
const MAX_EXCERPT: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone)]
pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    /// Lines after the first are shown below the source.
    pub(crate) message: String,
    /// Bytes of the file.
    pub(crate) span: Option<Range<usize>>,
    pub(crate) lint: Option<Lint>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: None, lint: None }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub(crate) fn at(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }

    fn render(&self, file_name: &str, text: &str) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut lines = self.message.lines().map(printable);
        let mut group = Group::with_title(level.primary_title(lines.next().unwrap_or_default()));
        if let Some(span) = self.span.clone().filter(|span| text.get(span.clone()).is_some()) {
            group = group.element(excerpt(printable(file_name), text, span));
        }
        let mut rendered = Renderer::styled().render(&[group]);
        for line in lines {
            rendered += format!("\n  {line}").trim_end_matches(' ');
        }
        rendered
    }

    /// Writes it to standard error, in colour if that is a terminal.
    pub(crate) fn emit(&self, file_name: &str, text: &str) {
        let gap = if self.span.is_none() { "" } else { "\n" };
        // With standard error closed, there is nowhere left to complain.
        _ = writeln!(anstream::stderr(), "{}{gap}", self.render(file_name, text));
    }

    /// For a message that is about no place in a file.
    pub(crate) fn emit_alone(&self) {
        self.emit("", "");
    }
}

/// The span in its lines, or only where it starts if those are too long.
fn excerpt(path: String, text: &str, span: Range<usize>) -> Element<'_> {
    // The end of a text is shown on its last line, which for an empty one is the line before.
    let first = line_start(text, span.start);
    let start = if first == text.len() { line_start(text, first.saturating_sub(1)) } else { first };
    let end = text[span.end..].find('\n').map_or(text.len(), |length| span.end + length + 1);
    if end - start > MAX_EXCERPT {
        let LineColumn { line, column } = LineColumn::of(text, span.start);
        return Origin::path(path).line(line).char_column(column).into();
    }
    Snippet::source(&text[start..end])
        .path(path)
        .line_start(LineColumn::of(text, start).line)
        .annotation(AnnotationKind::Primary.span(span.start - start..span.end - start))
        .into()
}
