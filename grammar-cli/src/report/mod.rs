//! `report`: sets, tables, states and conflicts.
//!
//! The sections are built once, as a [`document::Document`], which `text` and `html` lay out.

mod builder;
mod conflicts;
mod document;
mod dot;
mod html;
mod railroad;
mod rules;
mod states;
mod text;

use std::io::{self, Write};

use crate::subject::{Subject, Summary, TopDown};
use builder::Builder;
pub(crate) use conflicts::Explanation;
use document::{Document, Section};

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Format {
    /// Plain text
    Text,
    /// One self-contained page, with railroad diagrams and search
    Html,
    /// The automaton, for Graphviz
    Dot,
}

pub(crate) fn write(
    subject: &Subject,
    format: Format,
    explanations: Vec<Explanation>,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => text::write(&build(subject, explanations), out),
        Format::Html => html::write(&build(subject, explanations), subject, out),
        Format::Dot => dot::write(subject, out),
    }
}

fn build(subject: &Subject, explanations: Vec<Explanation>) -> Document {
    let top_down = TopDown::new(subject);
    let mut builder = Builder::new(subject, &top_down);
    let mut sections = vec![
        builder.conflicts(explanations),
        builder.marked_conflicts(),
        builder.rules(),
        builder.ll1(),
        builder.precedence(),
        builder.action_table(),
        builder.states(),
    ];
    sections.push(Section::new("Token sets", Vec::new(), builder.named_sets));
    sections.retain(|section| !section.intro.is_empty() || !section.cards.is_empty());
    let summary = Summary::new(subject, &top_down).to_string();
    Document { title: subject.name.clone(), summary, sections }
}
