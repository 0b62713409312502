//! Picks the one grammar, and the entry, that a subcommand works on.

use grammar_core::Algorithm;
use grammar_format::Tables;

use super::args::{Selection, Start};
use crate::failure::Failure;
use crate::load::{Block, Conflicts, File};
use crate::parser::Parser;
use crate::report::Explanation;
use crate::subject::{Subject, is_same_name};
use crate::terminal::text::one_of;

/// A grammar with no errors. Conflicts are no obstacle.
pub(super) struct Selected {
    pub(super) subject: Subject,
    /// Empty but for [`Conflicts::Illustrated`].
    pub(super) explanations: Vec<Explanation>,
    tables: Option<&'static Tables>,
}

impl Selected {
    /// Shows the grammar's errors and warnings, but leaves its lints to `check`.
    pub(super) fn load(
        file: &File,
        block: Block,
        algorithm: Option<Algorithm>,
        conflicts: Conflicts,
    ) -> Result<Self, Failure> {
        let mut loaded = file.load(block, algorithm, conflicts);
        let Some(subject) = loaded.subject.take().filter(|_| loaded.error_count() == 0) else {
            file.emit(&loaded.diagnostics);
            return Err(Failure::Reported);
        };
        loaded.diagnostics.retain(|warning| warning.lint.is_none());
        file.emit(&loaded.diagnostics);
        Ok(Self { subject, explanations: loaded.explanations, tables: loaded.tables })
    }
}

/// The grammar, ready to run from the entry that is asked for.
pub(super) fn parser(
    selection: &Selection,
    start: &Start,
    algorithm: Option<Algorithm>,
) -> Result<Parser, Failure> {
    let file = File::read(&selection.file, &selection.cfg)?;
    let block = file.select_one(selection.grammar.as_deref(), start.entry.as_deref())?;
    let Selected { subject, tables, .. } = Selected::load(&file, block, algorithm, Conflicts::Run)?;
    let tables = tables.ok_or(Failure::Reported)?;
    let entry = start.entry.as_deref().map_or(Ok(0), |name| find_entry(&subject, name))?;
    Ok(Parser { subject, entry, tables })
}

fn find_entry(subject: &Subject, wanted: &str) -> Result<usize, Failure> {
    let grammar = &subject.grammar;
    let names: Vec<_> = grammar.entries.iter().map(|it| &*grammar.rules[it.rule].name).collect();
    names.iter().position(|name| is_same_name(name, wanted)).ok_or_else(|| {
        Failure::Call(format!("`{wanted}` is not an entry point; try {}", one_of(&names)))
    })
}
