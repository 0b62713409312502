//! Another generator's grammar reaches the front end as the module that `import` would write.

mod lalrpop;
mod yacc;

use std::path::Path;

use grammar_core::{ProductionId, Table};
use grammar_syntax::checked::Checked;
use grammar_syntax::lower::RuleKind;
use grammar_syntax::{Analysis, Location};
use proc_macro2::{Group, Literal, Span, TokenStream, TokenTree};

use super::{Block, Conflicts, File, Source, blocks};
use crate::Failure;
use crate::import::format::{self, Format};
use crate::import::module::{ConflictCounts, Module, Options, Spellings};
use crate::import::problem::{self, Problem};
use crate::import::yacc::tree::Expectation;
use crate::terminal::diagnostic::Diagnostic;

/// Other generators say nothing of these unless they are asked to.
const QUIET_LINTS: &[&str] = &["unused_token", "unused_precedence"];

/// How far an imported block's spans are ahead of its file's bytes: see [`to_block`].
const OFFSET: usize = 1;

/// What a block has kept of the file that it was imported from. Empty in a Rust file.
#[derive(Default)]
pub(super) struct Original {
    pub(super) spellings: Spellings,
    expectations: Vec<Expectation>,
}

/// `None` for Rust.
pub(super) fn format_of(path: &Path, source: &Source) -> Result<Option<Format>, Failure> {
    let known = Format::of(path, &source.text);
    match known.is_none().then(|| format::foreign(path, &source.text)).flatten() {
        Some(message) => Err(Failure::Call(format!("{}: {message}", source.name))),
        None => Ok(known),
    }
}

fn emit(source: &Source, problems: &[Problem], new: fn(String) -> Diagnostic) {
    let each = problems.iter().map(|it| new(it.message.clone()).at(it.span.clone()));
    super::emit(source, &each.collect::<Vec<_>>());
}

/// Shows the errors of a file that cannot be read, and what it is if it is in another dialect.
fn refuse(file: &File, mut errors: Vec<Problem>) -> Failure {
    if let Some(message) = format::foreign(Path::new(&file.source.name), &file.source.text) {
        errors.truncate(1);
        errors[0].message = format!("{message}\nReading stopped here: {}", errors[0].message);
    }
    emit(&file.source, &errors, Diagnostic::error);
    Failure::Reported
}

impl Block {
    /// For a trial translation, whose messages are not shown.
    fn analysis(mut self) -> Analysis {
        let checked = grammar_syntax::resolve(self.tree, &mut self.diagnostics);
        Analysis::of_checked(checked, self.diagnostics)
    }
}

/// Where a production was written in the imported file.
struct Site {
    location: Location,
    /// Its first token would not do: that may be from a `%prec`, which Yacc writes elsewhere.
    last_part: problem::Span,
    is_mid_rule: bool,
}

impl Site {
    fn of(production: ProductionId, analysis: &Analysis) -> Option<Self> {
        let lowered = analysis.lowered.as_ref()?;
        let kind = lowered.rules[lowered.grammar.productions[production].rule].kind;
        let location = lowered.location(production, &analysis.checked);
        let bytes = location.last.byte_range();
        (kind != RuleKind::Augmented).then(|| Self {
            location,
            last_part: bytes.start.saturating_sub(OFFSET)..bytes.end.saturating_sub(OFFSET),
            is_mid_rule: kind == RuleKind::Block,
        })
    }
}

impl Original {
    /// Makes messages and reports speak of `'+'` and `type.name`, as the imported text does.
    pub(super) fn restore_names(&self, checked: &mut Checked) {
        let tokens = checked.tokens.iter_mut().map(|token| &mut token.notation);
        for name in tokens.chain(checked.definitions.iter_mut().map(|rule| &mut rule.name)) {
            if let Some(original) = self.spellings.original.get(name) {
                name.clone_from(original);
            }
        }
    }

    /// Adds an error for each alternative whose `%expect` is wrong.
    pub(super) fn check_expectations(&self, analysis: &mut Analysis) {
        let Some(lowered) = analysis.lowered.as_ref().filter(|_| !self.expectations.is_empty())
        else {
            return;
        };
        let mut errors = Vec::new();
        for production in lowered.grammar.productions.ids() {
            let Some(site) = Site::of(production, analysis) else { continue };
            let is_about = |it: &&Expectation| {
                it.is_mid_rule == site.is_mid_rule && it.subject.contains(&site.last_part.start)
            };
            let Some(expected) = self.expectations.iter().find(is_about) else { continue };
            let found = conflicts_of(production, &lowered.table);
            if found != expected.counts {
                let message = format!(
                    "this has {} shift/reduce and {} reduce/reduce conflicts, where {} and {} are \
                     expected",
                    found.shift_reduce,
                    found.reduce_reduce,
                    expected.counts.shift_reduce,
                    expected.counts.reduce_reduce,
                );
                errors.push(grammar_syntax::Diagnostic::error(site.location, message));
            }
        }
        errors.into_iter().for_each(|error| analysis.diagnostics.push(error));
    }
}

/// As Bison counts for one rule: in each state, each token that it contests with each other move.
fn conflicts_of(production: ProductionId, table: &Table) -> ConflictCounts {
    let mut counts = ConflictCounts::default();
    for conflict in table.conflicts.iter().filter(|it| it.reductions.contains(&production)) {
        counts.shift_reduce += usize::from(conflict.shift);
        counts.reduce_reduce += conflict.reductions.len() - 1;
    }
    counts
}

pub(super) fn block(file: &File) -> Result<Block, Failure> {
    let options = Options { allow: QUIET_LINTS, ..Options::default() };
    match file.format {
        Some(Format::Lalrpop) => lalrpop::block(file, &options),
        _ => yacc::block(file, &options),
    }
}

fn to_block(file: &File, module: Module) -> Result<Block, Failure> {
    let body = body_of(&module).map_err(|error| {
        let origin = module.origin(error.span.as_ref().map_or(0, |span| span.start));
        file.emit(&[error.at(origin)]);
        Failure::Reported
    })?;
    // A string with the imported text's lines, from which spans can be cut. With those on its
    // tokens, the front end's locations and the line numbers in its messages are that text's.
    let blanks: String =
        file.source.text.bytes().map(|it| if it == b'\n' { '\n' } else { ' ' }).collect();
    let layout: Literal = format!("\"{blanks}\"").parse().expect("a string of blanks");
    let origin = |span: Span| {
        let bytes = module.origin(span.byte_range().start);
        layout.subspan(bytes.start + OFFSET..bytes.end + OFFSET).unwrap_or(span)
    };
    let block = Block::new(respanned(body.stream(), &origin), 0..0, &file.configuration);
    let original = Original { spellings: module.spellings, expectations: Vec::new() };
    Ok(Block { name: file_name(&file.source), offset: OFFSET, original, ..block })
}

/// An error's span is in the module.
fn body_of(module: &Module) -> Result<Group, Diagnostic> {
    let not_rust = || Diagnostic::error("this is not made of Rust's tokens");
    let calls = blocks::calls(&module.text)
        .map_err(|error| Diagnostic { span: error.span, ..not_rust() })?;
    let body = calls.into_iter().next().ok_or_else(not_rust)?.body;
    blocks::check_nesting(&body)?;
    Ok(body)
}

fn respanned(tokens: TokenStream, origin: &impl Fn(Span) -> Span) -> TokenStream {
    let each = tokens.into_iter().map(|token| {
        let span = origin(token.span());
        let mut token = match token {
            TokenTree::Group(it) => {
                Group::new(it.delimiter(), respanned(it.stream(), origin)).into()
            }
            other => other,
        };
        token.set_span(span);
        token
    });
    each.collect()
}

fn file_name(source: &Source) -> String {
    let name = Path::new(&source.name).file_name();
    name.map_or_else(|| source.name.clone(), |name| name.to_string_lossy().into_owned())
}

/// What a first translation showed that the module needs, to compile without a word.
struct Needs {
    conflicts: ConflictCounts,
    lints: Vec<&'static str>,
}

impl Needs {
    /// Shows the messages that are not lints.
    fn of(file: &File, module: Module, conflicts: Conflicts) -> Result<Self, Failure> {
        let mut loaded = file.load(to_block(file, module)?, None, conflicts);
        let mut lints: Vec<_> =
            loaded.diagnostics.iter().filter_map(|it| Some(it.lint?.name())).collect();
        lints.sort_unstable();
        lints.dedup();
        loaded.diagnostics.retain(|it| it.lint.is_none());
        file.emit(&loaded.diagnostics);
        let subject = loaded.subject.as_ref().filter(|_| loaded.error_count() == 0);
        let table = &subject.ok_or(Failure::Reported)?.table;
        let conflicts = ConflictCounts {
            shift_reduce: table.shift_reduce(),
            reduce_reduce: table.reduce_reduce(),
        };
        Ok(Self { conflicts, lints })
    }
}

/// What `import` is asked for, beside its file.
pub(crate) struct Request<'a> {
    pub(crate) lexer: Option<&'a Path>,
    pub(crate) is_drop_in: bool,
}

/// The text of the module.
pub(crate) fn import(path: &Path, request: &Request<'_>) -> Result<String, Failure> {
    let file = File::read(path, &[])?;
    let refuse = |why: &str| Err(Failure::Call(format!("{} {why}", file.source.name)));
    match file.format {
        None => refuse("is not a Yacc, CUP or LALRPOP grammar"),
        Some(Format::Cup | Format::Lalrpop) if request.lexer.is_some() => {
            refuse("is not a Yacc grammar, which `--lexer` needs")
        }
        Some(Format::Lalrpop) => lalrpop::import(&file, path, request.is_drop_in),
        Some(_) if request.is_drop_in => {
            refuse("is not a LALRPOP grammar, which `--drop-in` needs")
        }
        Some(Format::Yacc | Format::Cup) => yacc::import(&file, request.lexer),
    }
}
