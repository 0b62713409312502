//! Yacc's and CUP's grammars.

use std::path::Path;

use grammar_syntax::Analysis;

use super::shared::{Needs, emit, file_name, refuse, to_block};
use crate::failure::Failure;
use crate::import::cup;
use crate::import::format::Format;
use crate::import::lex::{self, Lexer};
use crate::import::module::Options;
use crate::import::yacc::{self, OwnLexer, Unsettled, YaccGrammar};
use crate::load::block::Block;
use crate::load::conflicts::Conflicts;
use crate::load::file::File;
use crate::load::original::Site;
use crate::load::source::Source;
use crate::terminal::diagnostic::Diagnostic;

pub(super) fn block(file: &File, options: &Options<'_>) -> Result<Block, Failure> {
    let grammar = read(file)?;
    let mut block = to_block(file, grammar.translate(options, None))?;
    block.original.expectations = grammar.expectations().to_vec();
    Ok(block)
}

pub(super) fn import(file: &File, lexer: Option<&Path>) -> Result<String, Failure> {
    let grammar = read(file)?;
    let source = lexer.map(Source::read).transpose().map_err(Failure::Call)?;
    let lexer = source.as_ref().map(|source| read_lexer(source, file, &grammar)).transpose()?;
    let lexer = lexer.as_ref().map(|lexer| lexer as &dyn OwnLexer);
    let needs = Needs::of(file, grammar.translate(&Options::default(), lexer), Conflicts::Ignored)?;
    let options = Options {
        file_name: &file_name(&file.source),
        conflicts: Some(needs.conflicts),
        allow: &needs.lints,
    };
    Ok(grammar.translate(&options, lexer).text)
}

/// Shows the grammar's errors or warnings.
fn read(file: &File) -> Result<YaccGrammar<'_>, Failure> {
    let is_cup = file.format == Some(Format::Cup);
    let read = if is_cup { cup::read } else { yacc::read };
    let mut grammar = read(&file.source.text).map_err(|errors| refuse(file, errors))?;
    emit(&file.source, &grammar.warnings, Diagnostic::warning);
    if is_cup {
        let block = to_block(file, grammar.translate(&Options::default(), None))?;
        grammar.settle_as_cup(&unsettled(&block.analysis()));
    }
    Ok(grammar)
}

/// Shows the lexer's error or warnings.
fn read_lexer<'a>(
    source: &'a Source,
    file: &File,
    grammar: &'a YaccGrammar<'a>,
) -> Result<Lexer<'a>, Failure> {
    let lexer = lex::read(file_name(source), &source.text, grammar).map_err(|error| {
        emit(source, &[error], Diagnostic::error);
        Failure::Reported
    })?;
    emit(source, &lexer.warnings, Diagnostic::warning);
    emit(&file.source, &lexer.grammar_warnings(), Diagnostic::warning);
    Ok(lexer)
}

fn unsettled(analysis: &Analysis) -> Vec<Unsettled> {
    let Some(lowered) = &analysis.lowered else { return Vec::new() };
    // CUP settles the reductions among themselves first, and the earliest wins.
    let each = lowered.table.conflicts.iter().filter(|it| it.shift).filter_map(|conflict| {
        let site = Site::of(conflict.reductions[0], analysis).filter(|it| !it.is_mid_rule)?;
        let token = lowered.grammar.tokens[conflict.token].name.clone();
        Some(Unsettled { token, alternative: site.last_part })
    });
    each.collect()
}
