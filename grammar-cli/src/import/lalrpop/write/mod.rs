//! Writes the module: what comes before the `grammar!` block, the block, and LALRPOP's interface.

mod alternative;
mod context;
mod drop_in;
mod markers;
mod rules;
mod style;
mod tokens;
mod writer;

use super::grammar::Grammar;
use crate::import::comment::printable;
use crate::import::module::{Module, Options};
use crate::import::problem::Problem;
use context::{Context, Field, angled, where_clause};
use markers::Markers;
pub(crate) use style::Style;
use writer::Writer;

/// LALRPOP has no limit.
const DROP_IN_DEPTH: &str = "1_000_000_000";

pub(super) fn module(
    grammar: &Grammar<'_>,
    options: &Options<'_>,
    style: Style,
) -> (Module, Vec<Problem>) {
    let markers = Markers::new(grammar, style);
    let recoveries = grammar.recoveries();
    let mut writer = Writer {
        grammar,
        style,
        markers: &markers,
        context: &Context::new(grammar, style, &markers),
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
    let warnings = [grammar.warning(recoveries, recovery), markers.warning()];
    (writer.module, warnings.into_iter().flatten().collect())
}

impl Writer<'_> {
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
        if self.markers.converts_offsets() {
            let name = &names.items.location;
            let location = tree.location();
            self.module.blank_line();
            self.module.line(0, &format!("fn {name}(offset: usize) -> {location} {{"));
            self.module.line(1, "offset.try_into().ok().expect(\"every offset is a location\")");
            self.module.line(0, "}");
        }
    }

    fn context_struct(&mut self) {
        let header = &self.grammar.tree.header;
        self.module.blank_line();
        self.module.lines(0, &header.above);
        self.module.comment(0, &header.beside);
        if self.context.fields.is_empty() {
            return;
        }
        let visibility = if self.style.is_drop_in { "" } else { "pub " };
        let name = &self.grammar.names.items.parser;
        let generics = angled(&self.context.generics);
        let bounds = where_clause(self.grammar);
        self.module.line(0, "/// What the actions have as `self`.");
        self.module.line(0, "#[allow(dead_code)]");
        self.module.line(0, &format!("{visibility}struct {name}{generics}{bounds} {{"));
        for Field { name, value_type, .. } in &self.context.fields {
            self.module.line(1, &format!("{visibility}{name}: {value_type},"));
        }
        self.module.line(0, "}");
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
