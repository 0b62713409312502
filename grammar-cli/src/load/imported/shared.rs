//! The steps that every format takes: to show its problems, and to try a translation out.

use std::path::Path;

use proc_macro2::{Group, Literal, Span, TokenStream, TokenTree};

use crate::failure::Failure;
use crate::import::format;
use crate::import::module::{ConflictCounts, Module};
use crate::import::problem::Problem;
use crate::load::block::Block;
use crate::load::conflicts::{self, Conflicts};
use crate::load::file::{self, File};
use crate::load::original::{OFFSET, Original};
use crate::load::rust;
use crate::load::source::Source;
use crate::terminal::diagnostic::Diagnostic;

pub(super) fn emit(source: &Source, problems: &[Problem], new: fn(String) -> Diagnostic) {
    let each = problems.iter().map(|it| new(it.message.clone()).at(it.span.clone()));
    file::emit(source, &each.collect::<Vec<_>>());
}

/// Shows the errors of a file that cannot be read, and what it is if it is in another dialect.
pub(super) fn refuse(file: &File, mut errors: Vec<Problem>) -> Failure {
    if let Some(message) = format::foreign(Path::new(&file.source.name), &file.source.text) {
        errors.truncate(1);
        errors[0].message = format!("{message}\nReading stopped here: {}", errors[0].message);
    }
    emit(&file.source, &errors, Diagnostic::error);
    Failure::Reported
}

pub(super) fn to_block(file: &File, module: Module) -> Result<Block, Failure> {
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
    let calls =
        rust::calls(&module.text).map_err(|error| Diagnostic { span: error.span, ..not_rust() })?;
    let body = calls.into_iter().next().ok_or_else(not_rust)?.body;
    rust::check_nesting(&body)?;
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

pub(super) fn file_name(source: &Source) -> String {
    let name = Path::new(&source.name).file_name();
    name.map_or_else(|| source.name.clone(), |name| name.to_string_lossy().into_owned())
}

/// What a first translation showed that the module needs, to compile without a word.
pub(super) struct Needs {
    pub(super) conflicts: ConflictCounts,
    pub(super) lints: Vec<&'static str>,
}

impl Needs {
    /// Shows the messages that are not lints.
    pub(super) fn of(file: &File, module: Module, conflicts: Conflicts) -> Result<Self, Failure> {
        let mut loaded = file.load(to_block(file, module)?, None, conflicts);
        let mut lints: Vec<_> =
            loaded.diagnostics.iter().filter_map(|it| Some(it.lint?.name())).collect();
        lints.sort_unstable();
        lints.dedup();
        loaded.diagnostics.retain(|it| it.lint.is_none());
        file.emit(&loaded.diagnostics);
        let subject = loaded.subject.as_ref().filter(|_| loaded.error_count() == 0);
        let table = &subject.ok_or(Failure::Reported)?.table;
        Ok(Self { conflicts: conflicts::counts(table), lints })
    }
}
