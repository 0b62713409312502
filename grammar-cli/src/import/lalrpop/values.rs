//! Which symbols need a value, and the types of the rules that state none.
//!
//! In LALRPOP everything has a value, even `","`. Here only what is read gets one, so that the
//! module has neither a type on each literal nor `_:` before each. That is decided once for a
//! terminal or a rule, and not for each use: `X*` must be written alike everywhere to stay one rule.

use std::collections::{HashMap, HashSet};

use super::rust;
use super::terminals::{Source, Terminals, tuple};
use super::tree::{Alternative, Binding, Kind, Part, Rule, Symbol, Terminal, Tree, selected};
use crate::import::problem::Problem;

/// Longer than any type that a person writes. Inference could otherwise double one at each rule.
const MAX_TYPE_LENGTH: usize = 10_000;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Wanted {
    Terminal(Terminal),
    Rule(String),
    Parameter { rule: String, index: usize },
    Error,
}

pub(super) struct Values {
    wanted: HashSet<Wanted>,
    /// Of every rule that has a value. A macro's may name its parameters.
    types: HashMap<String, String>,
}

/// The types that the notation itself gives values of.
pub(super) struct Builtin {
    pub(super) location: String,
    pub(super) recovery: String,
}

impl Values {
    pub(super) fn new(
        tree: &Tree<'_>,
        terminals: &Terminals,
        builtin: &Builtin,
    ) -> Result<Self, Problem> {
        let mut values = Self { wanted: HashSet::new(), types: infer(tree, terminals, builtin) };
        let mut known = None;
        while known.replace(values.wanted.len()) != Some(values.wanted.len()) {
            tree.rules.iter().for_each(|rule| values.want_what_is_read(rule, terminals));
        }
        for rule in &tree.rules {
            let has_action = rule.alternatives.iter().any(|it| it.action.is_some());
            if !values.types.contains_key(&rule.name) && (has_action || values.is_wanted(rule)) {
                let message = "the type of this rule cannot be inferred; give it one";
                return Err(Problem::new(rule.span.clone(), message));
            }
        }
        Ok(values)
    }

    fn is_wanted(&self, rule: &Rule<'_>) -> bool {
        let has_stated_value = rule.value_type.as_ref().is_some_and(|it| it != "()");
        has_stated_value
            || rule.visibility.is_some() && self.types.get(&rule.name).is_none_or(|it| it != "()")
            || self.wanted.contains(&Wanted::Rule(rule.name.clone()))
    }

    /// `None` if the rule has no value in the module.
    pub(super) fn rule_type(&self, rule: &Rule<'_>) -> Option<&str> {
        self.types.get(&rule.name).filter(|_| self.is_wanted(rule)).map(String::as_str)
    }

    /// Whether it needs a value wherever it is used. A literal of the grammar's own lexer does not
    /// if it is only read as a whole part, since a label there gives its text.
    pub(super) fn is_terminal_wanted(&self, terminal: &Terminal) -> bool {
        self.wanted.contains(&Wanted::Terminal(terminal.clone()))
    }

    pub(super) fn is_error_wanted(&self) -> bool {
        self.wanted.contains(&Wanted::Error)
    }

    /// The indices of the parts whose values the action reads, or that make the alternative's.
    pub(super) fn read_parts(&self, rule: &Rule<'_>, alternative: &Alternative<'_>) -> Vec<usize> {
        let is_read = |part: &Part| match (&alternative.action, &part.binding) {
            (None, _) => self.rule_type(rule).is_some_and(|it| it != "()"),
            (Some(action), _) if action.code.contains("<>") => true,
            (Some(action), Binding::Named { name, .. }) => rust::may_read(action.code, name),
            (Some(_), binding) => matches!(binding, Binding::Tuple(_)),
        };
        let mut indices = selected(&alternative.parts);
        indices.retain(|&index| is_read(&alternative.parts[index]));
        indices
    }

    fn want_what_is_read(&mut self, rule: &Rule<'_>, terminals: &Terminals) {
        for alternative in &rule.alternatives {
            for index in self.read_parts(rule, alternative) {
                let symbol = &alternative.parts[index].symbol;
                if !is_own_literal(symbol, terminals) {
                    self.want(symbol, rule);
                }
            }
        }
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if self.rule_type(rule).is_some_and(|it| rust::mentions(it, parameter)) {
                self.wanted.insert(Wanted::Parameter { rule: rule.name.clone(), index });
            }
        }
        for symbol in rule.all_symbols() {
            let Kind::Rule(name, arguments) = &symbol.kind else { continue };
            for (index, argument) in arguments.iter().enumerate() {
                if self.wanted.contains(&Wanted::Parameter { rule: name.clone(), index }) {
                    self.want(argument, rule);
                }
            }
        }
    }

    fn want(&mut self, symbol: &Symbol, rule: &Rule<'_>) {
        self.wanted.insert(match &symbol.kind {
            Kind::Terminal(terminal) => Wanted::Terminal(terminal.clone()),
            Kind::Rule(name, _) => Wanted::Rule(name.clone()),
            Kind::Parameter(name) => {
                Wanted::Parameter { rule: rule.name.clone(), index: rule.parameter_index(name) }
            }
            Kind::Error => Wanted::Error,
            Kind::Group(parts) => {
                return selected(parts)
                    .into_iter()
                    .for_each(|at| self.want(&parts[at].symbol, rule));
            }
            Kind::Repeat(inner, _) => return self.want(inner, rule),
            Kind::Marker(_) => return,
        });
    }
}

/// Whether it is a literal of the grammar's own lexer.
pub(super) fn is_own_literal(symbol: &Symbol, terminals: &Terminals) -> bool {
    matches!(&symbol.kind, Kind::Terminal(it) if matches!(terminals.source(it), Source::Literal(_)))
}

/// As in LALRPOP, a rule with no type has that of any alternative with no action.
fn infer(tree: &Tree<'_>, terminals: &Terminals, builtin: &Builtin) -> HashMap<String, String> {
    let stated = tree.rules.iter().filter_map(|it| Some((it.name.clone(), it.value_type.clone()?)));
    let mut inference = Inference {
        types: stated.collect(),
        parameters: tree.rules.iter().map(|rule| (&*rule.name, &*rule.parameters)).collect(),
        terminals,
        builtin,
    };
    let mut known = None;
    while known.replace(inference.types.len()) != Some(inference.types.len()) {
        for rule in &tree.rules {
            if !inference.types.contains_key(&rule.name) {
                let mut plain = rule.alternatives.iter().filter(|it| it.action.is_none());
                let found = plain.find_map(|alternative| inference.sequence(&alternative.parts));
                inference.types.extend(found.map(|found| (rule.name.clone(), found)));
            }
        }
    }
    inference.types
}

struct Inference<'a> {
    types: HashMap<String, String>,
    parameters: HashMap<&'a str, &'a [String]>,
    terminals: &'a Terminals,
    builtin: &'a Builtin,
}

impl Inference<'_> {
    fn sequence(&self, parts: &[Part]) -> Option<String> {
        let each = selected(parts).into_iter().map(|index| self.symbol(&parts[index].symbol));
        each.collect::<Option<_>>().map(tuple)
    }

    fn symbol(&self, symbol: &Symbol) -> Option<String> {
        let found = match &symbol.kind {
            Kind::Terminal(terminal) => self.terminals.value_type(terminal),
            Kind::Parameter(name) => name.clone(),
            Kind::Rule(name, arguments) => {
                let general = self.types.get(name)?;
                let mut substitutes = HashMap::new();
                for (parameter, argument) in self.parameters[&**name].iter().zip(arguments) {
                    if rust::mentions(general, parameter) {
                        substitutes.insert(&**parameter, self.symbol(argument)?);
                    }
                }
                rust::replaced(general, |token| substitutes.get(token.text).cloned())
            }
            Kind::Group(parts) => self.sequence(parts)?,
            Kind::Repeat(inner, '?') => format!("Option<{}>", self.symbol(inner)?),
            Kind::Repeat(inner, _) => format!("Vec<{}>", self.symbol(inner)?),
            Kind::Marker(_) => self.builtin.location.clone(),
            Kind::Error => self.builtin.recovery.clone(),
        };
        (found.len() <= MAX_TYPE_LENGTH).then_some(found)
    }
}
