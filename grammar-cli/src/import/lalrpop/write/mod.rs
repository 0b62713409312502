//! Writes the module: what comes before the `grammar!` block, the block, and LALRPOP's interface.

mod alternative;
mod context;
mod drop_in;
mod places;
mod rules;
mod tokens;

use super::names::Names;
use super::terminals::Terminals;
use super::tree::{Commented, Kind, Tree};
use super::values::{Builtin, Values};
use crate::import::comment::printable;
use crate::import::module::{Module, Options};
use crate::import::problem::{Problem, Span};
use context::Context;
use places::Places;

/// LALRPOP has no limit.
const DROP_IN_DEPTH: &str = "1_000_000_000";

#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    /// Whether the module stands in for the one that LALRPOP generates.
    pub(crate) is_drop_in: bool,
    /// Whether `lalrpop-util` is older than 0.20, which renamed `UnrecognizedEOF`.
    pub(crate) is_before_0_20: bool,
    /// Whether the grammar needs more than LALR(1).
    pub(crate) is_lr1: bool,
}

/// A file, and what is known about it.
pub(super) struct Grammar<'a> {
    pub(super) text: &'a str,
    pub(super) tree: Tree<'a>,
    pub(super) terminals: Terminals,
    pub(super) builtin: Builtin,
    pub(super) values: Values,
    pub(super) names: Names,
}

impl Grammar<'_> {
    /// Where it has `!`.
    fn recoveries(&self) -> Vec<Span> {
        let symbols = self.tree.rules.iter().flat_map(|rule| rule.all_symbols());
        symbols.filter(|it| matches!(it.kind, Kind::Error)).map(|it| it.span.clone()).collect()
    }

    fn has_own_lexer(&self) -> bool {
        self.tree.token_type.is_none()
    }

    /// One warning, at the first of these places, that gives the lines of the others.
    fn warning(&self, mut places: Vec<Span>, message: &str) -> Option<Problem> {
        places.sort_by_key(|span| span.start);
        let first = places.first()?.clone();
        let line_starts: Vec<_> = self.text.match_indices('\n').map(|it| it.0).collect();
        let line = |span: &Span| line_starts.partition_point(|&it| it < span.start) + 1;
        let mut lines: Vec<_> = places.iter().map(|span| line(span).to_string()).collect();
        lines.dedup();
        Some(Problem::new(
            first,
            match &lines[1..] {
                [] => message.to_owned(),
                [other] => format!("{message}\nThe same holds on line {other}."),
                others => format!("{message}\nThe same holds on lines {}.", others.join(", ")),
            },
        ))
    }
}

struct Writer<'a> {
    grammar: &'a Grammar<'a>,
    style: Style,
    places: &'a Places<'a>,
    context: &'a Context,
    /// Whether `!` is written as a rule that gives LALRPOP's value for it.
    has_recovery_rule: bool,
    module: Module,
}

pub(super) fn module(
    grammar: &Grammar<'_>,
    options: &Options<'_>,
    style: Style,
) -> (Module, Vec<Problem>) {
    let places = Places::new(grammar, style);
    let recoveries = grammar.recoveries();
    let mut writer = Writer {
        grammar,
        style,
        places: &places,
        context: &Context::new(grammar, style, &places),
        has_recovery_rule: grammar.values.is_error_wanted()
            || style.is_drop_in && !recoveries.is_empty(),
        module: Module::new(grammar.tree.header.span.clone()),
    };
    writer.preamble(options.file_name);
    writer.aliases();
    writer.context_struct();
    writer.block(options);
    if style.is_drop_in {
        writer.drop_in();
    }
    writer.module.push("\n");
    writer.module.spellings = grammar.names.spellings();

    let recovery = match (style.is_drop_in, grammar.values.is_error_wanted()) {
        (_, true) => {
            "the value of `!` is only an `InvalidToken` at the start of the text that was given up\n\
             The true errors are in the result of `recover_NAME`."
        }
        (true, false) => "recovery may give up other text than LALRPOP's does",
        (false, false) => "only `recover_NAME` uses this alternative, and `parse_NAME` never does",
    };
    let warnings = [grammar.warning(recoveries, recovery), places.warning()];
    (writer.module, warnings.into_iter().flatten().collect())
}

impl Writer<'_> {
    /// Writes a line with its comments.
    fn commented<T>(&mut self, item: &Commented<T>, depth: usize, write: impl FnOnce(&mut Self)) {
        self.module.lines(depth, &item.above);
        self.module.line_from(&item.span, depth, "");
        write(self);
        self.module.trailing_comment(depth + 1, &item.beside);
    }

    fn conditions(&mut self, conditions: &[Span], depth: usize) {
        for span in conditions {
            self.module.push(&super::rust::on_one_line(&self.grammar.text[span.clone()]));
            self.module.line(depth, "");
        }
    }

    fn preamble(&mut self, file_name: &str) {
        self.module.push(&format!("// Imported from {}.\n", printable(file_name)));
        let mut end = 0;
        for line in &self.grammar.tree.preamble {
            if self.grammar.text[end..line.span.start].matches('\n').count() > 1 {
                self.module.blank_line();
            }
            end = line.span.end;
            self.commented(line, 0, |writer| writer.module.push(&line.replace("\r\n", "\n")));
        }
    }

    fn is_fallible(&self) -> bool {
        let mut alternatives = self.grammar.tree.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.any(|it| it.action.as_ref().is_some_and(|action| action.is_fallible))
    }

    fn aliases(&mut self) {
        let Grammar { tree, names, .. } = self.grammar;
        let error = self.context.error_type.clone();
        if self.style.is_drop_in || self.is_fallible() {
            let arguments = tree.error_arguments();
            self.module.blank_line();
            self.module.line(0, &format!("type {error} ="));
            self.module.word(
                &tree.header.span,
                1,
                &format!("lalrpop_util::ParseError<{arguments}>;"),
            );
        }
        if self.is_fallible() {
            let value = &names.items.value;
            let result = self.context.result_type(self.grammar, value);
            self.module.line(0, "#[allow(dead_code)]");
            self.module
                .line(0, &format!("type {result} = core::result::Result<{value}, {error}>;"));
        }
        if self.places.converts_offsets() {
            let (name, location) = (&names.items.location, tree.location());
            self.module.blank_line();
            self.module.line(0, &format!("fn {name}(offset: usize) -> {location} {{"));
            self.module.line(1, "offset.try_into().ok().expect(\"every offset is a location\")");
            self.module.line(0, "}");
        }
    }

    /// The crate's name, which a glob import could hide.
    fn macro_crate(&self) -> &'static str {
        let is_risky = |line: &&str| line.contains("super::*") || line.contains("crate::*");
        let mut lines = self.grammar.tree.preamble.iter();
        if lines.any(|line| is_risky(line)) { "::grammar" } else { "grammar" }
    }

    fn block(&mut self, options: &Options<'_>) {
        let tree = &self.grammar.tree;
        self.module.blank_line();
        self.module.line(0, &format!("{}::grammar! {{", self.macro_crate()));
        if self.style.is_lr1 {
            self.module.line(1, "#![algorithm(ielr)]");
        }
        if self.style.is_drop_in {
            self.module.line(1, &format!("#![max_depth({DROP_IN_DEPTH})]"));
        }
        self.module.allow(options.allow);
        self.module.line_from(&tree.header.span, 1, &self.context.header(self.grammar));
        if self.style.is_drop_in || self.is_fallible() {
            self.module.line(1, &format!("type Error = {};", self.context.error_type));
        }
        if let Some(token_type) = &tree.token_type {
            self.module.line(1, &format!("type Token = {token_type};"));
        }
        self.module.blank_line();
        self.tokens();
        tree.rules.iter().for_each(|rule| self.rule(rule));
        self.helper_rules();
        if !tree.last_comments.is_empty() {
            self.module.blank_line();
            self.module.lines(
                1,
                tree.last_comments.strip_suffix(&[String::new()]).unwrap_or(&tree.last_comments),
            );
        }
        self.module.line(0, "}");
    }
}
