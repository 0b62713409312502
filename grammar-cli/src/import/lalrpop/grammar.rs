//! A file after all the passes, with what is known about it.

use super::names::Names;
use super::terminals::Terminals;
use super::tree::{Kind, Tree};
use super::values::{Builtin, Values};
use crate::import::problem::{Problem, Span};

pub(super) struct Grammar<'a> {
    pub(super) text: &'a str,
    pub(super) tree: Tree<'a>,
    pub(super) terminals: Terminals,
    pub(super) builtin: Builtin,
    pub(super) values: Values,
    pub(super) names: Names,
}

impl Grammar<'_> {
    /// Where it has `!`.
    pub(super) fn recoveries(&self) -> Vec<Span> {
        let symbols = self.tree.rules.iter().flat_map(|rule| rule.all_symbols());
        symbols.filter(|it| matches!(it.kind, Kind::Error)).map(|it| it.span.clone()).collect()
    }

    pub(super) fn has_own_lexer(&self) -> bool {
        self.tree.token_type.is_none()
    }

    /// One warning, at the first of these spans, that gives the lines of the others.
    pub(super) fn warning(&self, mut spans: Vec<Span>, message: &str) -> Option<Problem> {
        spans.sort_by_key(|span| span.start);
        let first = spans.first()?.clone();
        let line_breaks: Vec<_> = self.text.match_indices('\n').map(|it| it.0).collect();
        let line = |span: &Span| line_breaks.partition_point(|&it| it < span.start) + 1;
        let mut lines: Vec<_> = spans.iter().map(|span| line(span).to_string()).collect();
        lines.dedup();
        Some(Problem::new(
            first,
            match &lines[1..] {
                [] => message.to_owned(),
                [other] => format!("{message}\nThe same holds on line {other}."),
                others => format!("{message}\nThe same holds on lines {}.", others.join(", ")),
            },
        ))
    }
}
