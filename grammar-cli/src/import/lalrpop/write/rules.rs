//! Rules, and the symbols in them.

use super::writer::Writer;
use crate::import::lalrpop::terminals::{Source, conditions};
use crate::import::lalrpop::tree::{Commented, Kind, Rule, Symbol, selected};
use crate::import::lalrpop::values::is_own_literal;

impl<'a> Writer<'a> {
    pub(super) fn rule(&mut self, rule: &'a Commented<Rule<'a>>) {
        let mut head = String::new();
        if rule.is_inline && rule.visibility.is_none() {
            head += "#[inline] ";
        }
        head.extend(rule.visibility.as_ref().map(|visibility| format!("{visibility} ")));
        head += &self.grammar.names.rules[&rule.name];
        head += &super::context::angled(&rule.parameters);
        head.extend(self.grammar.values.rule_type(rule).map(|it| format!(": {it}")));

        let written: Vec<_> =
            rule.alternatives.iter().map(|it| self.alternative(it, rule)).collect();
        let is_plain = |it: &Commented<_>| it.above.is_empty() && it.beside.is_empty();
        let may_be_short = rule.last_comments.is_empty() && rule.alternatives.iter().all(is_plain);
        let short: Option<Vec<_>> =
            written.iter().map(|it| it.on_one_line(written.len())).collect();
        let short = short.filter(|_| may_be_short).map(|each| each.join(", "));

        self.module.blank_line();
        self.commented(rule, 1, |writer| {
            writer.conditions(&conditions(&rule.attributes), 1);
            writer.module.push(&format!("{head} {{"));
            if short.is_some_and(|line| writer.module.has_room(line.len() + 2)) {
                for (index, alternative) in written.iter().enumerate() {
                    writer.module.push(if index > 0 { "," } else { "" });
                    alternative.write(&mut writer.module);
                }
                return writer.module.push(" }");
            }
            for (alternative, written) in rule.alternatives.iter().zip(&written) {
                writer.commented(alternative, 2, |writer| {
                    written.write(&mut writer.module);
                    writer.module.push(",");
                });
            }
            writer.module.lines(2, &rule.last_comments);
            writer.module.line_from(&rule.span, 1, "}");
        });
    }

    pub(super) fn helper_rules(&mut self) {
        let names = &self.grammar.names;
        if self.has_recovery_rule {
            let location = match (self.style.is_drop_in, self.grammar.has_own_lexer()) {
                (true, false) => format!("{}.start(&span)", self.markers.receiver()),
                _ if self.markers.converts_offsets() => {
                    format!("{}(span.start)", names.items.location)
                }
                _ => "span.start".to_owned(),
            };
            let value_type = &self.grammar.builtin.recovery;
            self.module.blank_line();
            self.module.line(
                1,
                "// LALRPOP's `!`. The true error is known only once the parse has ended.",
            );
            self.module.line(1, &format!("#[inline] {}: {value_type} {{", names.recovery));
            self.module.line(2, "span:spanned<error> => {");
            if self.style.is_drop_in {
                self.module.line(3, "self.recoveries += 1;");
            }
            let error =
                format!("lalrpop_util::ParseError::InvalidToken {{ location: {location} }}");
            self.module.line(3, &format!("let error = {error};"));
            self.module
                .line(3, "lalrpop_util::ErrorRecovery { error, dropped_tokens: Vec::new() }");
            self.module.line(2, "},");
            self.module.line(1, "}");
        }
        if self.grammar.has_own_lexer() && self.markers.looks_for_tokens() {
            self.module.blank_line();
            self.module.line(1, "// Fails at the first token, and so tells where that is.");
            self.module.line(1, &format!("pub(self) {} {{ () }}", names.nothing));
        }
    }

    /// A literal of the grammar's own lexer is written with no value.
    pub(super) fn symbol(&self, symbol: &Symbol) -> String {
        let names = &self.grammar.names;
        match &symbol.kind {
            Kind::Terminal(terminal) => names.terminals[terminal].clone(),
            Kind::Parameter(name) => name.clone(),
            Kind::Rule(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|it| self.nested(it)).collect();
                format!("{}{}", names.rules[name], super::context::angled(&arguments))
            }
            Kind::Group(parts) => {
                let kept = selected(parts);
                let each =
                    parts.iter().enumerate().map(|(index, part)| match kept.contains(&index) {
                        true if self.gives_text(&part.symbol) => {
                            format!("text_{index}:{}", self.symbol(&part.symbol))
                        }
                        true => self.symbol(&part.symbol),
                        false => self.dropped(&part.symbol),
                    });
                format!("({})", each.collect::<Vec<_>>().join(" "))
            }
            Kind::Repeat(inner, suffix) => format!("{}{suffix}", self.nested(inner)),
            Kind::Error if self.has_recovery_rule => names.recovery.clone(),
            Kind::Error => "error".to_owned(),
            Kind::Marker(_) => {
                unreachable!("markers are hoisted, and then taken out of alternatives")
            }
        }
    }

    /// Whether it is a literal whose text is read from some group, repetition or macro.
    fn gives_text(&self, symbol: &Symbol) -> bool {
        is_own_literal(symbol, &self.grammar.terminals)
            && matches!(&symbol.kind, Kind::Terminal(it) if self.grammar.values.is_terminal_wanted(it))
    }

    fn nested(&self, symbol: &Symbol) -> String {
        let written = self.symbol(symbol);
        if self.gives_text(symbol) { format!("(text:{written})") } else { written }
    }

    /// With `_:` if it would otherwise have a value.
    pub(super) fn dropped(&self, symbol: &Symbol) -> String {
        format!("{}{}", if self.may_have_value(symbol) { "_:" } else { "" }, self.symbol(symbol))
    }

    fn may_have_value(&self, symbol: &Symbol) -> bool {
        let values = &self.grammar.values;
        match &symbol.kind {
            Kind::Terminal(terminal) => match self.grammar.terminals.source(terminal) {
                Source::Literal(_) => false,
                Source::Regex(_) => true,
                Source::Pattern { fields, .. } => {
                    !fields.is_empty() || values.is_terminal_wanted(terminal)
                }
            },
            Kind::Rule(name, _) => {
                let mut rules = self.grammar.tree.rules.iter();
                rules.any(|rule| rule.name == *name && values.rule_type(rule).is_some())
            }
            Kind::Group(parts) => !parts.is_empty(),
            Kind::Error => self.has_recovery_rule,
            Kind::Parameter(_) | Kind::Repeat(..) | Kind::Marker(_) => true,
        }
    }
}
