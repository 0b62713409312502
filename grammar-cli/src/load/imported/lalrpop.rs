//! LALRPOP's grammars.

use std::path::Path;

use super::shared::{Needs, emit, file_name, refuse, to_block};
use crate::failure::Failure;
use crate::import::lalrpop::{self, LalrpopGrammar, Style};
use crate::import::module::Options;
use crate::load::block::Block;
use crate::load::conflicts::Conflicts;
use crate::load::file::File;
use crate::terminal::diagnostic::Diagnostic;

/// The warnings of a translation are about its actions, so they are left to `import`.
pub(super) fn block(file: &File, options: &Options<'_>) -> Result<Block, Failure> {
    let (grammar, style) = read(file)?;
    to_block(file, grammar.translate(options, style).0)
}

pub(super) fn import(file: &File, path: &Path, is_drop_in: bool) -> Result<String, Failure> {
    let (grammar, style) = read(file)?;
    let style = Style { is_drop_in, is_before_0_20: is_drop_in && is_before_0_20(path), ..style };
    let (trial, warnings) = grammar.translate(&Options::default(), style);
    emit(&file.source, &warnings, Diagnostic::warning);
    let needs = Needs::of(file, trial, Conflicts::Explained)?;
    let options =
        Options { file_name: &file_name(&file.source), conflicts: None, allow: &needs.lints };
    Ok(grammar.translate(&options, style).0.text)
}

/// LALRPOP takes any LR(1) grammar, but the module says so only if LALR(1) will not do.
fn read(file: &File) -> Result<(LalrpopGrammar<'_>, Style), Failure> {
    let grammar = lalrpop::read(&file.source.text).map_err(|errors| refuse(file, errors))?;
    let (trial, _) = grammar.translate(&Options::default(), Style::default());
    let lowered = to_block(file, trial)?.analysis().lowered;
    let is_lr1 = lowered.is_some_and(|it| !it.table.conflicts.is_empty());
    Ok((grammar, Style { is_lr1, ..Style::default() }))
}

/// By the nearest manifest above the grammar that gives `lalrpop-util` a version.
fn is_before_0_20(grammar: &Path) -> bool {
    let path = grammar.canonicalize().unwrap_or_default();
    let manifests = path.ancestors().map(|it| std::fs::read_to_string(it.join("Cargo.toml")));
    let mut versions = manifests.flatten().filter_map(|manifest| minor_version(&manifest));
    versions.next().is_some_and(|minor| minor < 20)
}

/// Reads `lalrpop-util = "0.19"`, with or without braces, and `[dependencies.lalrpop-util]`.
fn minor_version(manifest: &str) -> Option<u32> {
    let lines = manifest.lines().filter(|line| !line.trim_start().starts_with('#'));
    let mut lines = lines.skip_while(|line| !line.contains("lalrpop-util"));
    let entry = match lines.next()? {
        header if header.starts_with('[') => {
            lines.take_while(|line| !line.starts_with('[')).find(|it| it.starts_with("version"))?
        }
        line => line,
    };
    entry.split_once("0.")?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
