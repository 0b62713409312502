//! What every part of the module is written with.

use super::context::Context;
use super::markers::Markers;
use super::style::Style;
use crate::import::lalrpop::grammar::Grammar;
use crate::import::lalrpop::rust;
use crate::import::lalrpop::tree::Commented;
use crate::import::module::Module;
use crate::import::problem::Span;

pub(super) struct Writer<'a> {
    pub(super) grammar: &'a Grammar<'a>,
    pub(super) style: Style,
    pub(super) markers: &'a Markers<'a>,
    pub(super) context: &'a Context,
    /// Whether `!` is written as a rule that gives LALRPOP's value for it.
    pub(super) has_recovery_rule: bool,
    pub(super) module: Module,
}

impl Writer<'_> {
    /// Writes a line with its comments.
    pub(super) fn commented<T>(
        &mut self,
        item: &Commented<T>,
        depth: usize,
        write: impl FnOnce(&mut Self),
    ) {
        self.module.lines(depth, &item.above);
        self.module.line_from(&item.span, depth, "");
        write(self);
        self.module.trailing_comment(depth + 1, &item.beside);
    }

    pub(super) fn conditions(&mut self, conditions: &[Span], depth: usize) {
        for span in conditions {
            self.module.push(&rust::on_one_line(&self.grammar.text[span.clone()]));
            self.module.line(depth, "");
        }
    }
}
