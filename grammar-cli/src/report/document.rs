//! A report before it has a format. All its strings are plain text.

use std::ops::Add;

use grammar_core::{ProductionId, RuleId, StateId};

use crate::subject::WrittenId;
use crate::terminal::tree::Tree;

pub(super) struct Document {
    pub(super) title: String,
    pub(super) summary: String,
    pub(super) sections: Vec<Section>,
}

pub(super) struct Section {
    pub(super) title: &'static str,
    pub(super) intro: Vec<Block>,
    pub(super) cards: Vec<Card>,
}

/// What a link leads to, and what search shows or hides.
pub(super) struct Card {
    pub(super) anchor: Anchor,
    pub(super) title: String,
    pub(super) blocks: Vec<Block>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchor {
    Conflict(usize),
    /// A set of moves that guards or `#[try]` choose among.
    Fork(usize),
    Rule(WrittenId),
    /// A rule of the top-down grammar.
    Predict(RuleId),
    /// The production that precedence weighed against tokens.
    Precedence(ProductionId),
    State(StateId),
    Set(usize),
}

pub(super) enum Block {
    /// Prose, or a list that may be broken anywhere.
    Words(Line),
    Preformatted(String),
    /// Aligned lines.
    Rows(Vec<Vec<Line>>),
    /// A table whose first row is its heading.
    Grid(Vec<Vec<Line>>),
    /// Side by side where there is room, each with its caption.
    Trees(Vec<(Line, Tree)>),
    /// The railroad diagram of a written rule, where the format has pictures.
    Diagram(WrittenId),
}

#[derive(Clone, Default)]
pub(super) struct Line(pub(super) Vec<(String, Style)>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    Token,
    /// A label, which should not compete with what it labels.
    Quiet,
    Alert,
    Link(Anchor),
}

impl Section {
    pub(super) fn new(title: &'static str, intro: Vec<Block>, cards: Vec<Card>) -> Self {
        Self { title, intro, cards }
    }
}

impl Card {
    pub(super) fn new(anchor: Anchor, title: impl Into<String>, mut blocks: Vec<Block>) -> Self {
        blocks.retain(|block| !matches!(block, Block::Rows(rows) if rows.is_empty()));
        Self { anchor, title: title.into(), blocks }
    }
}

impl Line {
    pub(super) fn styled(text: impl Into<String>, style: Style) -> Self {
        Self(vec![(text.into(), style)])
    }

    pub(super) fn quiet(text: impl Into<String>) -> Self {
        Self::styled(text, Style::Quiet)
    }

    /// The state's number, as a link.
    pub(super) fn state(state: StateId) -> Self {
        Self::styled(state.0.to_string(), Style::Link(Anchor::State(state)))
    }

    pub(super) fn join(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        parts.into_iter().reduce(|line, part| line + separator + part).unwrap_or_default()
    }

    pub(super) fn plain(&self) -> String {
        self.0.iter().map(|(text, _)| text.as_str()).collect()
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        Self::styled(text, Style::Plain)
    }
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self::styled(text, Style::Plain)
    }
}

impl<T: Into<Self>> Add<T> for Line {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self.0.extend(more.into().0);
        self
    }
}
