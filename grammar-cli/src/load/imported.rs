//! Yacc grammars reach the front end as the module that `import` would write.

use std::path::Path;

use grammar_syntax::checked::Checked;
use proc_macro2::{Group, Literal, Span, TokenStream, TokenTree};

use super::{Block, Conflicts, File};
use crate::Failure;
use crate::diagnostic::Diagnostic;
use crate::import::yacc::{
    self, ConflictCounts, Options, Problem, Spellings, Translation, YaccGrammar,
};
use crate::source::Source;

/// Bison says nothing of these unless it is asked to.
const QUIET_LINTS: &[&str] = &["unused_token", "unused_precedence"];

/// By its extension, or if that is neither Rust's nor Yacc's, by the `%%` before its rules.
pub(super) fn is_yacc(path: &Path, text: &str) -> bool {
    match path.extension().and_then(|it| it.to_str()).map(str::to_lowercase).as_deref() {
        Some("y" | "yy") => true,
        Some("rs") => false,
        _ => text.lines().any(|line| line.trim_start().starts_with("%%")),
    }
}

/// Reads the grammar, and shows its errors or warnings.
fn read(file: &File) -> Result<YaccGrammar<'_>, Failure> {
    let emit = |problems: &[Problem], new: fn(String) -> Diagnostic| {
        let each = problems.iter().map(|it| new(it.message.clone()).at(it.span.clone()));
        file.emit(&each.collect::<Vec<_>>());
    };
    let grammar = yacc::read(&file.source.text).map_err(|errors| {
        emit(&errors, Diagnostic::error);
        Failure::Reported
    })?;
    emit(&grammar.warnings, Diagnostic::warning);
    Ok(grammar)
}

pub(super) fn block(file: &File) -> Result<Block, Failure> {
    let options = Options { allow: QUIET_LINTS, ..Options::default() };
    Ok(to_block(&file.source, read(file)?.translate(&options)))
}

fn to_block(source: &Source, module: Translation) -> Block {
    let tokens: TokenStream = module.text.parse().expect("the writer gives Rust tokens");
    let Some(TokenTree::Group(body)) = tokens.into_iter().last() else {
        unreachable!("the module ends with its `grammar!` block")
    };
    // A string with the Yacc text's lines, from which spans can be cut. With those on its tokens,
    // the front end's locations and the line numbers in its messages are the Yacc file's.
    let blanks: String =
        source.text.bytes().map(|it| if it == b'\n' { '\n' } else { ' ' }).collect();
    let layout: Literal = format!("\"{blanks}\"").parse().expect("a string of blanks");
    let origin = |span: Span| {
        let bytes = module.origin(span.byte_range().start);
        layout.subspan(bytes.start + 1..bytes.end + 1).unwrap_or(span)
    };
    let block = Block::new(respanned(body.stream(), &origin), 0..0);
    Block { name: file_name(source), offset: 1, spellings: module.spellings, ..block }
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

/// Makes messages and reports speak of `'+'` and `type.name`, as the Yacc text does.
pub(super) fn restore_names(checked: &mut Checked, spellings: &Spellings) {
    let tokens = checked.tokens.iter_mut().map(|token| &mut token.notation);
    for name in tokens.chain(checked.definitions.iter_mut().map(|rule| &mut rule.name)) {
        if let Some(original) = spellings.original.get(name) {
            name.clone_from(original);
        }
    }
}

fn file_name(source: &Source) -> String {
    let name = Path::new(&source.name).file_name();
    name.map_or_else(|| source.name.clone(), |name| name.to_string_lossy().into_owned())
}

/// The module, with the `#![conflicts]` and `#![allow]` that it needs to compile without a word.
pub(crate) fn import(path: &Path) -> Result<String, Failure> {
    let file = File::read(path)?;
    if !file.is_yacc {
        return Err(Failure::Call(format!("{} is not a Yacc grammar", file.source.name)));
    }
    let grammar = read(&file)?;
    let block = to_block(&file.source, grammar.translate(&Options::default()));
    let mut loaded = file.load(block, None, Conflicts::Ignored);
    let mut lints: Vec<_> =
        loaded.diagnostics.iter().filter_map(|it| Some(it.lint?.name())).collect();
    lints.sort_unstable();
    lints.dedup();
    loaded.diagnostics.retain(|it| it.lint.is_none());
    file.emit(&loaded.diagnostics);
    let Some(subject) = loaded.subject.as_ref().filter(|_| loaded.error_count() == 0) else {
        return Err(Failure::Reported);
    };
    let (shift_reduce, reduce_reduce) =
        (subject.table.shift_reduce(), subject.table.reduce_reduce());
    let options = Options {
        file_name: &file_name(&file.source),
        conflicts: Some(ConflictCounts { shift_reduce, reduce_reduce }),
        allow: &lints,
    };
    Ok(grammar.translate(&options).text)
}
