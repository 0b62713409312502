//! LALRPOP's own interface, `XParser::new().parse(…)`, on top of the `grammar!` block.

use std::cmp::Reverse;

use super::context::{angled, where_clause};
use super::writer::Writer;
use crate::import::lalrpop::names::Items;
use crate::import::lalrpop::terminals::{Source, conditions};
use crate::import::lalrpop::tree::{Parameter, Rule};

const COMMON: &str = include_str!("support/common.rs.in");
const TOKENS: &str = include_str!("support/tokens.rs.in");
const OFFSETS: &str = include_str!("support/offsets.rs.in");
const RECOVERY: &str = include_str!("support/recovery.rs.in");
const TRIPLE: &str = include_str!("support/triple.rs.in");
const TEXT: &str = include_str!("support/text.rs.in");
const TEXT_POSITIONS: &str = include_str!("support/text_positions.rs.in");
const TEXT_LOOSE_ENDS: &str = include_str!("support/text_loose_ends.rs.in");

impl Writer<'_> {
    pub(super) fn drop_in(&mut self) {
        let grammar = self.grammar;
        self.module.blank_line();
        self.module.line_from(
            &grammar.tree.header.span,
            0,
            "// The rest is LALRPOP's interface. It can go once callers use `parse_NAME`.",
        );
        if grammar.has_own_lexer() {
            self.module.blank_line();
            self.module.line(0, "#[allow(unused_imports)]");
            self.module.line(0, "pub use lalrpop_util::lexer::Token;");
        }
        for rule in &grammar.tree.rules {
            if let Some(visibility) = &rule.visibility {
                self.parser(rule, visibility);
            }
        }
        if grammar.has_own_lexer() && self.markers.looks_for_tokens() {
            self.module.blank_line();
            self.module.line(0, "#[allow(dead_code)]");
            self.module.line(0, &format!("impl{} {{", self.context.implemented(grammar)));
            self.support(&TEXT_POSITIONS.replace("NOTHING", &grammar.names.nothing));
            if self.markers.has_loose_ends() {
                self.module.blank_line();
                self.support(TEXT_LOOSE_ENDS);
            }
            self.module.line(0, "}");
        }
        self.module.blank_line();
        self.module.line(0, "#[allow(dead_code, clippy::type_complexity)]");
        self.module.line(0, "mod lalrpop_support {");
        let mut pieces = match grammar.has_own_lexer() {
            true => vec![TEXT],
            false => vec![if self.markers.counts_tokens() { TOKENS } else { OFFSETS }, TRIPLE],
        };
        pieces.extend((!grammar.recoveries().is_empty()).then_some(RECOVERY));
        for piece in pieces.into_iter().chain([COMMON]) {
            self.support(piece);
            self.module.blank_line();
        }
        self.terminals();
        self.module.line(0, "}");
    }

    fn support(&mut self, code: &str) {
        let variant = if self.style.is_before_0_20 { "UnrecognizedEOF" } else { "UnrecognizedEof" };
        let code = code.replace("UnrecognizedEof", variant);
        self.module.lines(1, &code.lines().map(str::to_owned).collect::<Vec<_>>());
    }

    fn parser(&mut self, rule: &Rule<'_>, visibility: &str) {
        let name = format!("{}Parser", rule.name);
        let conditions = conditions(&rule.attributes);
        self.module.blank_line();
        self.module.line(0, "");
        self.conditions(&conditions, 0);
        self.module.push("#[derive(Default)]");
        self.module.line(0, "#[allow(dead_code, missing_docs)]");
        self.module.line(0, &format!("{visibility} struct {name};"));
        self.module.blank_line();
        self.module.line(0, "");
        self.conditions(&conditions, 0);
        self.module.push("#[allow(dead_code, missing_docs, clippy::all)]");
        self.module.line(0, &format!("impl {name} {{"));
        self.module.line(1, &format!("{visibility} fn new() -> Self {{"));
        self.module.line(2, "Self");
        self.module.line(1, "}");
        self.module.blank_line();
        self.signature(rule, visibility);
        self.body(rule);
        self.module.line(1, "}");
        self.module.line(0, "}");
    }

    fn signature(&mut self, rule: &Rule<'_>, visibility: &str) {
        let tree = &self.grammar.tree;
        let lexer = &self.grammar.names.items.lexer;
        self.module.line(1, &format!("{visibility} fn parse{}(", angled(&self.context.declared)));
        self.module.line(2, "&self,");
        for Parameter { name, value_type } in &tree.header.parameters {
            self.module.line(2, &format!("{name}: {value_type},"));
        }
        self.module.line(
            2,
            &match (&tree.token_type, &tree.location_type) {
                (None, _) => "input: &'input str,".to_owned(),
                (Some(token), None) => format!("{lexer}: impl IntoIterator<Item = {token}>,"),
                (Some(_), Some(_)) => {
                    let item = format!("lalrpop_support::Triple<{}>", tree.error_arguments());
                    format!("{lexer}: impl IntoIterator<Item: {item}>,")
                }
            },
        );
        let value_type = self.grammar.values.rule_type(rule).unwrap_or("()");
        let result = format!("core::result::Result<{value_type}, {}>", self.context.error_type);
        self.module.line(1, &format!(") -> {result}{} {{", where_clause(self.grammar)));
    }

    fn body(&mut self, rule: &Rule<'_>) {
        let grammar = self.grammar;
        let recovers = !grammar.recoveries().is_empty();
        let Items { lexer, tokens, .. } = &grammar.names.items;
        if self.markers.counts_tokens() {
            let lexer = match grammar.tree.location_type {
                Some(_) => lexer.clone(),
                None => format!("{lexer}.into_iter().map(|token| ((), token, ()))"),
            };
            self.module
                .line(2, &format!("let {tokens} = lalrpop_support::tokens({lexer}, {recovers});"));
        } else if !grammar.has_own_lexer() {
            self.module.line(2, &format!("let mut {tokens} = lalrpop_support::tokens({lexer});"));
        }
        let input = match grammar.has_own_lexer() {
            true => "input".to_owned(),
            false if self.markers.counts_tokens() => format!("{tokens}.iter()"),
            false => format!("&mut {tokens}"),
        };
        let each = self.context.fields.iter().map(|field| match &field.initial {
            Some(value) => format!("{}: {value}", field.name),
            None => field.name.clone(),
        });
        let fields = match each.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => none,
            fields => format!(" {{ {fields} }}"),
        };
        let entry = &grammar.names.rules[&rule.name];
        self.module.line(2, &format!("let mut parser = {}{fields};", grammar.names.items.parser));
        if recovers {
            self.module.line(2, &format!("let recovered = parser.recover_{entry}({input});"));
            self.module
                .line(2, "let result = lalrpop_support::settle(recovered, parser.recoveries);");
        } else {
            self.module.line(2, &format!("let result = parser.parse_{entry}({input});"));
        }
        self.module.line(
            2,
            &match grammar.has_own_lexer() {
                true => "result.map_err(|error| lalrpop_support::convert(error, input))".to_owned(),
                false => format!("{tokens}.finish(result)"),
            },
        );
    }

    fn terminals(&mut self) {
        let mut declarations: Vec<_> = self.grammar.terminals.declarations.iter().collect();
        declarations.sort_by_key(|it| match &it.source {
            Source::Literal(text) => Some((Reverse(it.tier), true, text)),
            Source::Regex(pattern) => Some((Reverse(it.tier), false, pattern)),
            Source::Pattern { .. } => None,
        });
        let mut terminals: Vec<_> = declarations.iter().flat_map(|it| &it.terminal).collect();
        terminals.dedup();
        self.module.line(1, "/// In LALRPOP's order, each terminal's name here and there.");
        self.module.line(1, "#[rustfmt::skip]");
        self.module.line(1, "const TERMINALS: &[(&str, &str)] = &[");
        self.module.line(2, "");
        for terminal in terminals {
            let pair =
                format!("({:?}, {:?}),", self.name_in_errors(terminal), terminal.to_string());
            self.module.word(&self.grammar.tree.header.span, 2, &pair);
        }
        self.module.line(1, "];");
    }
}
