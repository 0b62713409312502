//! The notation of a grammar that was read from a Yacc file.

use grammar_core::explain::{Edit, Source, add_lines};
use grammar_core::{Grammar, Level, ProductionId, RuleId, Symbol};
use grammar_syntax::checked::Checked;
use grammar_syntax::conflicts::{Dialect, Dot, Helper, Notation};
use grammar_syntax::lower::{Lowered, RuleKind};

pub(super) struct Yacc<'a> {
    checked: &'a Checked,
    lowered: &'a Lowered,
    grammar: &'a Grammar,
}

impl<'a> Yacc<'a> {
    pub(super) fn new(checked: &'a Checked, lowered: &'a Lowered) -> Self {
        Self { checked, lowered, grammar: &lowered.grammar }
    }
}

impl Source for Yacc<'_> {
    fn can_inline(&self, _: RuleId) -> bool {
        false
    }

    fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar> {
        // Yacc has no `#[shift]`, so precedence has to do its work.
        let [Edit::Precedence(lines)] = edits else { return None };
        let mut edited = grammar.clone();
        add_lines(&mut edited, lines);
        Some(edited)
    }
}

impl Notation for Yacc<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Yacc
    }

    fn helper(&self, rule: RuleId) -> Option<Helper> {
        (self.lowered.rules[rule].kind == RuleKind::Block).then_some(Helper::Block)
    }

    fn line(&self, production: ProductionId) -> usize {
        self.lowered.location(production, self.checked).line()
    }

    fn written(&self, id: ProductionId, dot: Option<Dot>) -> String {
        let production = &self.grammar.productions[id];
        let name = |&symbol| match symbol {
            Symbol::Rule(rule) if self.helper(rule).is_some() => "{…}",
            _ => self.grammar.name(symbol),
        };
        let mut words: Vec<&str> = production.symbols.iter().map(name).collect();
        match dot {
            _ if words.is_empty() => words.extend(["%empty"].into_iter().chain(dot.map(|_| "•"))),
            Some(Dot::Before(at) | Dot::After(at)) => words.insert(at, "•"),
            Some(Dot::End) => words.push("•"),
            None => {}
        }
        match self.grammar.accepts(id) {
            true => words.join(" "),
            false => format!("{}: {}", name(&Symbol::Rule(production.rule)), words.join(" ")),
        }
    }

    fn definition(&self, rule: RuleId) -> (String, usize) {
        let rule = &self.grammar.rules[rule];
        (rule.name.clone(), rule.productions.first().map_or(0, |&id| self.line(id)))
    }

    fn precedence_line(&self, level: Level) -> (String, Vec<String>) {
        let tokens = self.grammar.tokens.iter();
        let on_line = tokens.filter(|token| token.precedence.is_some_and(|p| p.level == level));
        let names: Vec<String> = on_line.map(|token| token.name.clone()).collect();
        let place = match names.first() {
            Some(name) => format!("the line of {name}"),
            None => format!("precedence line number {}", level.0 + 1),
        };
        (place, names)
    }

    fn is_taken(&self, name: &str) -> bool {
        self.grammar.tokens.iter().any(|token| token.name == name)
            || self.grammar.rules.iter().any(|rule| rule.name == name)
    }
}
