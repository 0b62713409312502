//! A file that has been read, and the run of the front end on one of its blocks.

use std::ops::Range;
use std::path::Path;

use grammar_core::Algorithm;
use grammar_format::Tables;
use grammar_syntax::{Analysis, CfgOption, Configuration, Location};

use super::block::Block;
use super::conflicts::{self, Conflicts};
use super::lowered;
use super::source::Source;
use crate::failure::Failure;
use crate::import::format::{self, Format};
use crate::report::Explanation;
use crate::subject::Subject;
use crate::terminal::diagnostic::{Diagnostic, Severity};

/// The most messages shown for one grammar.
const MAX_SHOWN: usize = 100;

pub(crate) struct File {
    pub(super) source: Source,
    /// `None` for Rust.
    pub(super) format: Option<Format>,
    pub(super) configuration: Configuration,
}

pub(crate) struct Loaded {
    /// `None` after an error that leaves no automaton.
    pub(crate) subject: Option<Subject>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) explanations: Vec<Explanation>,
    /// Only for [`Conflicts::Run`], and with no error.
    pub(crate) tables: Option<&'static Tables>,
}

impl Loaded {
    pub(crate) fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.severity == Severity::Error).count()
    }
}

impl File {
    /// `options` are those that are set for `#[cfg]`.
    pub(crate) fn read(path: &Path, options: &[CfgOption]) -> Result<Self, Failure> {
        let source = Source::read(path).map_err(Failure::Call)?;
        let configuration = options.iter().cloned().collect();
        Ok(Self { format: format_of(path, &source)?, source, configuration })
    }

    /// `None` if it is not a Rust file.
    pub(crate) fn rust_text(&self) -> Option<&str> {
        self.format.is_none().then_some(&self.source.text)
    }

    pub(crate) fn emit(&self, diagnostics: &[Diagnostic]) {
        emit(&self.source, diagnostics);
    }

    pub(crate) fn load(
        &self,
        block: Block,
        algorithm: Option<Algorithm>,
        conflicts: Conflicts,
    ) -> Loaded {
        let Block { name, mut tree, mut diagnostics, start, offset, original } = block;
        if let Some(algorithm) = algorithm {
            tree.interface.options.algorithm = algorithm;
            tree.interface.options.algorithm_location = None;
        }
        let mut checked = grammar_syntax::resolve(tree, &mut diagnostics);
        original.restore_names(&mut checked);
        let mut analysis = Analysis::of_checked(checked, diagnostics);
        let explanations =
            conflicts::handle(&mut analysis, conflicts, self.format == Some(Format::Yacc));
        if matches!(conflicts, Conflicts::Counted | Conflicts::Explained) {
            original.check_expectations(&mut analysis);
        }
        let tables =
            (conflicts == Conflicts::Run).then(|| lowered::tables(&mut analysis)).flatten();

        let bytes = |location: Location| {
            let first = location.first.byte_range();
            let last = location.last.byte_range();
            // Only a span that the front end made up is empty.
            match first.start..last.end.max(first.end) {
                Range { end: 0, .. } => start.clone(),
                Range { start, end } => start.saturating_sub(offset)..end - offset,
            }
        };
        let found = std::mem::take(&mut analysis.diagnostics).finish().into_iter().map(|it| {
            let new = if it.is_error() { Diagnostic::error } else { Diagnostic::warning };
            Diagnostic { lint: it.lint, ..new(it.message).at(bytes(it.location)) }
        });
        let mut diagnostics: Vec<_> = found.collect();
        let checked = &analysis.checked;
        let literals = checked.tokens.iter().filter(|token| token.literal.is_some());
        let texts =
            checked.patterns.iter().map(|it| it.location).chain(literals.map(|it| it.location));
        diagnostics.extend(self.source.encoding_warning(texts.map(bytes)));
        Loaded {
            subject: lowered::subject(name, analysis, &original.spellings.aliases, &bytes),
            diagnostics,
            explanations,
            tables,
        }
    }
}

pub(super) fn emit(source: &Source, diagnostics: &[Diagnostic]) {
    let (shown, others) = diagnostics.split_at(diagnostics.len().min(MAX_SHOWN));
    shown.iter().for_each(|it| it.emit(&source.name, &source.text));
    if !others.is_empty() {
        Diagnostic::warning(format!("{} more messages are not shown", others.len())).emit_alone();
    }
}

/// `None` for Rust.
fn format_of(path: &Path, source: &Source) -> Result<Option<Format>, Failure> {
    let known = Format::of(path, &source.text);
    match known.is_none().then(|| format::foreign(path, &source.text)).flatten() {
        Some(message) => Err(Failure::Call(format!("{}: {message}", source.name))),
        None => Ok(known),
    }
}
