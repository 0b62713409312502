//! The thin, generic way into trees.

use super::builder::{Builder, TreeSink};
use super::recipe::{KindId, Recipes};
use super::view::Tree;
use crate::driver::{Parse, text_source};
use crate::error::{Error, ErrorKind, Report};
use crate::recover::{MAX_ERRORS, recover};
use crate::sink::Actions;
use crate::source::Sealed;
use alloc::vec::Vec;
use core::convert::Infallible;

/// `tree_NAME`. `root` is the entry's kind.
pub fn tree_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, K>(
    recipes: &'static Recipes,
    entry: usize,
    root: KindId,
    input: &'input A::Input,
) -> Tree<'input, K, A::Input> {
    let length = input.as_text().len();
    let mut parse = Parse::new(A::tables(), entry, MAX_ERRORS);
    let mut sink = TreeSink(Builder::new(recipes, length), A::tables);
    let is_whole = recover(&mut parse, &mut text_source::<Grammar, A>(entry, input), &mut sink);
    let nodes = if is_whole { sink.0.accept(root, length) } else { sink.0.give_up(root, length) };
    Tree::new(input, nodes, errors(parse.reports))
}

fn errors(reports: Vec<Report>) -> Vec<Error<Infallible>> {
    let error = |report: Report| match report.kind {
        // The builder has no other way to fail.
        ErrorKind::Action(()) => Error::new(report.into_too_large(), &mut Vec::new()),
        _ => Error::new(report, &mut Vec::new()),
    };
    reports.into_iter().map(error).collect()
}
