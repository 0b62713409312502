//! The notation of a grammar that was read from a Yacc file.

use super::notation::{Dialect, Dot, Helper, Notation};
use grammar_core::explain::{Edit, Plain, Source};
use grammar_core::{Grammar, Level, ProductionId, RuleId};

/// What a core grammar does not tell of the Yacc file that it was read from.
pub struct YaccFile<'a> {
    /// The line of each production. An augmented one has that of its entry's rule.
    pub line: &'a dyn Fn(ProductionId) -> usize,
    /// Whether a rule stands for a mid-rule action.
    pub is_action: &'a dyn Fn(RuleId) -> bool,
}

pub(super) struct Yacc<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) file: &'a YaccFile<'a>,
}

impl Source for Yacc<'_> {
    fn can_inline(&self, _: RuleId) -> bool {
        false
    }

    fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar> {
        // Yacc has no `#[shift]`, so precedence has to do its work.
        if edits.iter().any(|edit| matches!(edit, Edit::Shift(..))) {
            None
        } else {
            Plain.edited(grammar, edits)
        }
    }
}

impl Notation for Yacc<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Yacc
    }

    fn helper(&self, rule: RuleId) -> Option<Helper> {
        (self.file.is_action)(rule).then_some(Helper::Block)
    }

    fn line(&self, production: ProductionId) -> usize {
        (self.file.line)(production)
    }

    fn written(&self, id: ProductionId, dot: Option<Dot>) -> String {
        let production = &self.grammar.productions[id];
        let name = |&symbol| match symbol {
            grammar_core::Symbol::Rule(rule) if self.helper(rule).is_some() => "{…}",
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
            false => format!(
                "{}: {}",
                name(&grammar_core::Symbol::Rule(production.rule)),
                words.join(" ")
            ),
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
