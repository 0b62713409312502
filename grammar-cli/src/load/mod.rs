//! From a file to its grammars, through the macro's own front end.

pub(crate) mod blocks;
mod conflicts;
mod ebnf;
mod imported;
mod lowered;
pub(crate) mod source;
mod yacc_notation;

use std::ops::Range;
use std::path::Path;

use grammar_core::Algorithm;
use grammar_format::Tables;
use grammar_syntax::tree::Tree;
use grammar_syntax::{Analysis, CfgOption, Configuration, Diagnostics, Location};
use proc_macro2::{TokenStream, TokenTree};

use crate::Failure;
use crate::import::format::Format;
use crate::report::Explanation;
use crate::subject::Subject;
use crate::terminal::diagnostic::{Diagnostic, Severity};
use crate::terminal::text::one_of;
use imported::Original;
pub(crate) use imported::{Request, import};
pub(crate) use source::Source;

/// The most messages shown for one grammar.
const MAX_SHOWN: usize = 100;

pub(crate) struct File {
    source: Source,
    /// `None` for Rust.
    format: Option<Format>,
    configuration: Configuration,
}

/// One grammar of a file, parsed.
pub(crate) struct Block {
    /// The type in the header, or a Yacc file's name.
    pub(crate) name: String,
    tree: Tree,
    diagnostics: Diagnostics,
    /// The block's opening bracket, for a message that has no place of its own.
    start: Range<usize>,
    /// How far its spans are ahead of the file's bytes.
    offset: usize,
    original: Original,
}

/// What to do about conflicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conflicts {
    Ignored,
    /// No error: they are settled as in Yacc, and the tables are packed to be run.
    Run,
    /// One error, unless `#![conflicts]` accepts them.
    Counted,
    /// The macro's errors, which take a search for examples.
    Explained,
    /// No error, but an [`Explanation`] of every cause, accepted or not.
    Illustrated,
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

impl Block {
    fn new(body: TokenStream, start: Range<usize>, configuration: &Configuration) -> Self {
        let mut diagnostics = Diagnostics::default();
        let tree = grammar_syntax::parse_configured(body, configuration, &mut diagnostics);
        let written = tree.interface.header.iter().flat_map(|it| it.self_type.tokens.clone());
        let is_generics =
            |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == '<');
        let name = written.take_while(|token| !is_generics(token)).last();
        let name = name.map_or_else(|| "?".to_owned(), |name| name.to_string());
        Self { name, tree, diagnostics, start, offset: 0, original: Original::default() }
    }

    /// The options that its conditions ask about.
    pub(crate) fn tested_options(&self) -> impl Iterator<Item = &CfgOption> {
        self.tree.tested_options.iter().map(|tested| &tested.option)
    }

    fn has_entry(&self, name: &str) -> bool {
        let mut entries = self.tree.interface.entries.iter().map(|entry| entry.name.to_string());
        entries.any(|entry| entry.trim_start_matches("r#") == name.trim_start_matches("r#"))
    }
}

impl File {
    /// `options` are those that are set for `#[cfg]`.
    pub(crate) fn read(path: &Path, options: &[CfgOption]) -> Result<Self, Failure> {
        let source = Source::read(path).map_err(Failure::Call)?;
        let configuration = options.iter().cloned().collect();
        Ok(Self { format: imported::format_of(path, &source)?, source, configuration })
    }

    /// `None` if it is not a Rust file.
    pub(crate) fn rust_text(&self) -> Option<&str> {
        self.format.is_none().then_some(&self.source.text)
    }

    pub(crate) fn emit(&self, diagnostics: &[Diagnostic]) {
        emit(&self.source, diagnostics);
    }

    /// Never empty.
    fn blocks(&self) -> Result<Vec<Block>, Failure> {
        if self.format.is_some() {
            return Ok(vec![imported::block(self)?]);
        }
        let (bodies, warnings) = blocks::find(&self.source.text).map_err(|error| {
            self.emit(&[error]);
            Failure::Reported
        })?;
        self.emit(&warnings);
        if bodies.is_empty() {
            return Err(Failure::Call(format!("{} has no `grammar!` block", self.source.name)));
        }
        Ok(bodies
            .iter()
            .map(|it| Block::new(it.stream(), it.span_open().byte_range(), &self.configuration))
            .collect())
    }

    /// An option that changes nothing is most likely misspelt.
    fn warn_of_untested_options(&self, blocks: &[Block]) {
        let tested = blocks.iter().flat_map(|block| &block.tree.tested_options);
        for option in
            self.configuration.iter().filter(|&it| tested.clone().all(|known| known.option != *it))
        {
            Diagnostic::warning(format!("no `#[cfg]` in a grammar tests `{option}`")).emit_alone();
        }
    }

    /// The blocks with this name or number, or else all.
    pub(crate) fn select(&self, wanted: Option<&str>) -> Result<Vec<Block>, Failure> {
        let blocks = self.blocks()?;
        self.warn_of_untested_options(&blocks);
        let Some(wanted) = wanted else { return Ok(blocks) };
        let unknown = format!("there is no grammar `{wanted}`; try {}", names(&blocks));
        let is_wanted = |(number, block): &(usize, Block)| {
            block.name == wanted || wanted.parse() == Ok(*number)
        };
        let found: Vec<_> = (1..).zip(blocks).filter(is_wanted).map(|(_, block)| block).collect();
        if found.is_empty() { Err(Failure::Call(unknown)) } else { Ok(found) }
    }

    /// An entry point's name is enough to tell a block from the others, if only that one has it.
    pub(crate) fn select_one(
        &self,
        wanted: Option<&str>,
        entry: Option<&str>,
    ) -> Result<Block, Failure> {
        let mut blocks = self.select(wanted)?;
        if let Some(entry) = entry.filter(|entry| blocks.iter().any(|it| it.has_entry(entry))) {
            blocks.retain(|block| block.has_entry(entry));
        }
        if blocks.len() > 1 {
            let names = names(&blocks);
            return Err(Failure::Call(format!(
                "there are several grammars: pick {names} with `--grammar`, by name or number"
            )));
        }
        Ok(blocks.remove(0))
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
            let (first, last) = (location.first.byte_range(), location.last.byte_range());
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

fn emit(source: &Source, diagnostics: &[Diagnostic]) {
    let (shown, others) = diagnostics.split_at(diagnostics.len().min(MAX_SHOWN));
    shown.iter().for_each(|it| it.emit(&source.name, &source.text));
    if !others.is_empty() {
        Diagnostic::warning(format!("{} more messages are not shown", others.len())).emit_alone();
    }
}

fn names(blocks: &[Block]) -> String {
    one_of(&blocks.iter().map(|block| block.name.as_str()).collect::<Vec<_>>())
}
