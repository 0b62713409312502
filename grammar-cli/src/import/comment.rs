//! Turns another language's code and comments into the lines of Rust comments.

use std::collections::BTreeMap;

use super::problem::Span;

const TAB_WIDTH: usize = 8;
/// A comment that is more bytes than this from a place is not about it. The bound keeps a file of
/// one long line from taking quadratic time.
const MAX_DISTANCE: usize = 1_000;

/// The comments of a text that are yet to be written. Each method takes some, and gives their lines.
pub(super) struct Comments<'a> {
    text: &'a str,
    /// The end of each, by its start.
    left: BTreeMap<usize, usize>,
}

impl<'a> Comments<'a> {
    pub(super) fn new(text: &'a str, comments: &[Span]) -> Self {
        Self { text, left: comments.iter().map(|span| (span.start, span.end)).collect() }
    }

    pub(super) fn starting_in(&mut self, span: Span) -> Vec<String> {
        let starts: Vec<_> = self.left.range(span).map(|(&start, _)| start).collect();
        let taken = starts.iter().filter_map(|start| self.left.remove_entry(start));
        taken.flat_map(|(start, end)| comment_lines(&self.text[start..end])).collect()
    }

    /// As whole lines of Rust, with an empty one after each comment that has one after it.
    pub(super) fn spaced(&mut self, span: Span) -> Vec<String> {
        let found: Vec<_> = self.left.range(span).map(|(&start, &end)| start..end).collect();
        let mut lines = Vec::new();
        for comment in found {
            let after = &self.text[comment.end..];
            let spaces = &after[..after.len() - after.trim_start().len()];
            let each = self.starting_in(comment).into_iter();
            lines.extend(each.map(|line| format!("// {line}").trim_end().to_owned()));
            lines.extend((spaces.matches('\n').count() > 1).then(String::new));
        }
        lines
    }

    /// Those that fill the lines just above the one that `offset` is on.
    pub(super) fn above(&mut self, offset: usize) -> Vec<String> {
        let mut first = offset;
        for (&start, &end) in self.left.range(..offset).rev() {
            let Some(between) = self.near(end..first) else { break };
            let whole_lines = between.rsplit_once('\n').map_or(between, |(lines, _)| lines);
            let before = self.text[..start].trim_end_matches([' ', '\t']);
            if !whole_lines.trim().is_empty() || !(before.is_empty() || before.ends_with('\n')) {
                break;
            }
            first = start;
        }
        self.starting_in(first..offset)
    }

    /// The one that follows `offset` on its line, with only separators between.
    pub(super) fn beside(&mut self, offset: usize) -> Vec<String> {
        let Some((&start, _)) = self.left.range(offset..).next() else { return Vec::new() };
        match self.near(offset..start).map(|it| it.trim_matches([' ', '\t', ',', ';'])) {
            Some("") => self.starting_in(start..start + 1),
            _ => Vec::new(),
        }
    }

    fn near(&self, gap: Span) -> Option<&'a str> {
        self.text.get(gap).filter(|between| between.len() <= MAX_DISTANCE)
    }
}

/// Text that is safe on one line of a comment or a terminal: control characters, and those that
/// reorder the text around them (which rustc refuses), are written as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

/// The lines of an action, without its braces and its indentation.
pub(super) fn code_lines(action: &str) -> Vec<String> {
    let inside = |opener, closer| action.strip_prefix(opener)?.strip_suffix(closer);
    dedent(inside("{:", ":}").or_else(|| inside("{", "}")).unwrap_or(action))
}

/// The lines of a comment, without its delimiters and the stars down its left side.
pub(super) fn comment_lines(comment: &str) -> Vec<String> {
    if comment.starts_with("//") {
        let body =
            comment.strip_prefix("//!").unwrap_or(comment.trim_start_matches('/')).trim_end();
        return vec![printable(&detab(body.strip_prefix(' ').unwrap_or(body)))];
    }
    let body = comment.strip_prefix("/*").and_then(|body| body.strip_suffix("*/"));
    let body = body.unwrap_or(comment).trim_matches('*');
    let mut later = body.lines().skip(1).map(str::trim_start);
    if later.all(|line| line.is_empty() || line.starts_with('*')) {
        let lines = body.lines().map(|line| line.trim_start().trim_start_matches('*'));
        dedent(&lines.collect::<Vec<_>>().join("\n"))
    } else {
        dedent(body)
    }
}

/// The first line follows the opening delimiter, so its own indentation means nothing.
fn dedent(text: &str) -> Vec<String> {
    let mut lines: Vec<_> = text.lines().map(|line| printable(&detab(line.trim_end()))).collect();
    let indentation = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let later = lines.iter().skip(1).filter(|line| !line.is_empty());
    let common = later.map(indentation).min().unwrap_or(0);
    for (index, line) in lines.iter_mut().enumerate() {
        line.drain(..if index == 0 { indentation(line) } else { common.min(line.len()) });
    }
    while lines.last().is_some_and(String::is_empty) {
        lines.pop();
    }
    lines.into_iter().skip_while(String::is_empty).collect()
}

fn detab(line: &str) -> String {
    let mut spaced = String::with_capacity(line.len());
    for (index, piece) in line.split('\t').enumerate() {
        if index > 0 {
            spaced.extend(std::iter::repeat_n(' ', TAB_WIDTH - spaced.len() % TAB_WIDTH));
        }
        spaced.push_str(piece);
    }
    spaced
}
