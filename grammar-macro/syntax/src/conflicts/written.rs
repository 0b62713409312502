//! The notation of a `grammar!`. A fix is tried by editing the checked tree and lowering it again.

use super::notation::{Dialect, Dot, Helper, Notation};
use crate::Diagnostics;
use crate::checked::{AlternativeId, Checked, Prec, PrecSource, PrecedenceLine, Shift, TokenRef};
use crate::lower::{Lowered, RuleKind, lower};
use grammar_core::explain::{Edit, Line, Place, Source};
use grammar_core::{Grammar, IdVec, Level, Precedence, ProductionId, RuleId, Symbol, TryRank};
use std::collections::BTreeSet;

/// A `grammar!` as the user wrote it.
pub struct Written<'a> {
    checked: &'a Checked,
    lowered: &'a Lowered,
    /// `None` for an alternative of a rule that is inlined or never instantiated.
    first_copies: IdVec<AlternativeId, Option<ProductionId>>,
}

impl<'a> Written<'a> {
    /// `lowered` must be made from `checked`.
    pub fn new(checked: &'a Checked, lowered: &'a Lowered) -> Self {
        let mut first_copies: IdVec<_, _> = vec![None; checked.alternatives.len()].into();
        for (id, production) in lowered.grammar.productions.with_ids() {
            if let RuleKind::Named(_) = lowered.rules[production.rule].kind
                && let Some(alternative) = lowered.origins[id].alternative
            {
                first_copies[alternative].get_or_insert(id);
            }
        }
        Self { checked, lowered, first_copies }
    }

    fn apply(&self, checked: &mut Checked, edit: &Edit) -> Option<()> {
        match edit {
            Edit::Algorithm(algorithm) => checked.interface.options.algorithm = *algorithm,
            Edit::Inline(rule) => {
                let RuleKind::Named(definition) = self.lowered.rules[*rule].kind else {
                    return None;
                };
                checked.definitions[definition].inline = true;
            }
            Edit::Shift(production, tokens) => {
                let alternative =
                    &mut checked.alternatives[self.lowered.origins[*production].alternative?];
                let location = alternative.location;
                let shift = |&id| Shift { token: TokenRef::Token(id), location };
                alternative.shifts.extend(tokens.iter().map(shift));
            }
            Edit::Precedence(lines) => {
                // From the tightest, so that the places of the others keep their meaning.
                let mut lines: Vec<&Line> = lines.iter().collect();
                lines.sort_by_key(|line| position(line.place));
                lines.into_iter().rev().try_for_each(|line| self.add_line(checked, line))?;
            }
            Edit::Try(places) => {
                for &place in places {
                    let alternative =
                        &mut checked.alternatives[self.lowered.origins[place].alternative?];
                    alternative.try_mark = Some(alternative.location);
                }
            }
        }
        Some(())
    }

    fn add_line(&self, checked: &mut Checked, line: &Line) -> Option<()> {
        let (level, is_old) = position(line.place);
        let Line { associativity, .. } = *line;
        if !is_old {
            let tokens = checked.tokens.iter_mut().filter_map(|token| token.precedence.as_mut());
            let marks = checked.alternatives.iter_mut().filter_map(|it| match &mut it.prec {
                Some(Prec { source: PrecSource::Level(level), .. }) => Some(level),
                _ => None,
            });
            let levels = tokens.map(|precedence| &mut precedence.level).chain(marks);
            levels.filter(|other| **other >= level).for_each(|other| other.0 += 1);
            let location = checked.location();
            let allow = Default::default();
            let new = PrecedenceLine { associativity, names: Vec::new(), location, allow };
            checked.precedence.insert(level.0 as usize, new);
        }
        for &token in &line.tokens {
            checked.tokens[token].precedence = Some(Precedence { level, associativity });
        }
        let marked = line.productions.iter().map(|&id| self.lowered.origins[id].alternative);
        for id in marked.collect::<Option<BTreeSet<_>>>()? {
            // Its copies may want different levels, but an alternative takes one `#[prec]`.
            let alternative = Some(&mut checked.alternatives[id]).filter(|it| it.prec.is_none())?;
            let source = PrecSource::Level(level);
            let location = alternative.location;
            alternative.prec = Some(Prec { source, notation: line.name.to_owned(), location });
        }
        Some(())
    }

    /// The parts that a production is written with, each with its symbols.
    fn parts(&self, id: ProductionId) -> impl Iterator<Item = (&str, std::ops::Range<usize>)> {
        let parts = self.lowered.origins[id].parts.iter();
        parts.map(|part| (part.notation.as_str(), part.symbols.clone()))
    }

    /// The alternative that first uses a helper rule. No dot can be placed in it.
    fn helper_user(&self, id: ProductionId) -> String {
        let Some(alternative) = self.lowered.origins[id].alternative else { return String::new() };
        let alternative = &self.checked.alternatives[alternative];
        let definition = &self.checked.definitions[alternative.definition];
        let parameters: Vec<String> =
            definition.parameters.iter().map(ToString::to_string).collect();
        let symbols = alternative.symbols.iter().map(|it| self.checked.notation(it, &parameters));
        format!("{}: {}", definition.name, symbols.collect::<Vec<_>>().join(" "))
    }

    fn with_rule(&self, id: ProductionId, words: Vec<&str>) -> String {
        let grammar = &self.lowered.grammar;
        match grammar.accepts(id) {
            true => words.join(" "),
            false => {
                format!("{}: {}", grammar.rules[grammar.productions[id].rule].name, words.join(" "))
            }
        }
    }
}

/// The level that a line takes, and whether a line is there already that it joins.
fn position(place: Place) -> (Level, bool) {
    match place {
        Place::First => (Level(0), false),
        Place::After(level) => (Level(level.0 + 1), false),
        Place::Join(level) => (level, true),
    }
}

impl Source for Written<'_> {
    fn alternative(&self, production: ProductionId) -> ProductionId {
        let alternative = self.lowered.origins[production].alternative;
        alternative.and_then(|id| self.first_copies[id]).unwrap_or(production)
    }

    fn can_inline(&self, rule: RuleId) -> bool {
        matches!(self.lowered.rules[rule].kind, RuleKind::Named(id) if !self.checked.definitions[id].inline)
    }

    fn try_rank(&self, production: ProductionId) -> Option<TryRank> {
        self.lowered.origins[production].alternative.map(|id| TryRank(id.0))
    }

    fn edited(&self, _: &Grammar, edits: &[Edit]) -> Option<Grammar> {
        let mut checked = self.checked.clone();
        edits.iter().try_for_each(|edit| self.apply(&mut checked, edit))?;
        let lowered = lower(&checked, &mut Diagnostics::default())?;
        lowered.is_acyclic.then_some(lowered.grammar)
    }
}

impl Notation for Written<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Macro
    }

    fn helper(&self, rule: RuleId) -> Option<Helper> {
        match self.lowered.rules[rule].kind {
            RuleKind::Named(_) | RuleKind::Augmented => None,
            RuleKind::Shorthand | RuleKind::Repetition => Some(Helper::Shorthand),
            RuleKind::Block => Some(Helper::Block),
        }
    }

    fn line(&self, production: ProductionId) -> usize {
        match self.lowered.origins[production].alternative {
            Some(alternative) => self.checked.alternatives[alternative].location.line(),
            None => self.lowered.location(production, self.checked).line(),
        }
    }

    fn written(&self, id: ProductionId, mut dot: Option<Dot>) -> String {
        let grammar = &self.lowered.grammar;
        let production = &grammar.productions[id];
        if self.helper(production.rule).is_some() {
            return self.helper_user(id);
        }
        let is_helper =
            |symbol: &Symbol| matches!(*symbol, Symbol::Rule(r) if self.helper(r).is_some());
        let mut words = Vec::new();
        for (part, range) in self.parts(id) {
            let (Some(Dot::Before(at) | Dot::After(at)), symbols) =
                (dot, &production.symbols[range.clone()])
            else {
                words.push(part);
                continue;
            };
            if dot == Some(Dot::Before(range.start)) && !range.is_empty() {
                words.extend(["•", part]);
            } else if range.start < at && at < range.end && !symbols.iter().any(is_helper) {
                let (before, after) = symbols.split_at(at - range.start);
                let name = |symbol: &Symbol| grammar.name(*symbol);
                words.extend(before.iter().map(name).chain(["•"]).chain(after.iter().map(name)));
            } else if range.start < at && (at < range.end || dot == Some(Dot::After(range.end))) {
                words.extend([part, "•"]);
            } else {
                words.push(part);
                continue;
            }
            dot = None;
        }
        words.extend(dot.map(|_| "•"));
        self.with_rule(id, words)
    }

    fn copy(&self, id: ProductionId) -> String {
        let grammar = &self.lowered.grammar;
        let words = self.parts(id).map(|(part, range)| if range.is_empty() { "()" } else { part });
        match self.helper(grammar.productions[id].rule) {
            None => self.with_rule(id, words.chain(["•"]).collect()),
            Some(_) => self.helper_user(id),
        }
    }

    fn part(&self, id: ProductionId, symbol: usize) -> Option<String> {
        self.parts(id).find(|(_, range)| range.contains(&symbol)).map(|(part, _)| part.to_owned())
    }

    fn definition(&self, rule: RuleId) -> (String, usize) {
        let origin = self.lowered.rules[rule];
        let name = match origin.kind {
            RuleKind::Named(definition) => &self.checked.definitions[definition].name,
            _ => &self.lowered.grammar.rules[rule].name,
        };
        (name.clone(), origin.location.line())
    }

    fn precedence_line(&self, level: Level) -> (String, Vec<String>) {
        let line = &self.checked.precedence[level.0 as usize];
        let names = line.names.iter().map(|name| name.notation.clone());
        (format!("line {}", line.location.line()), names.collect())
    }

    fn is_taken(&self, name: &str) -> bool {
        let levels = self.checked.precedence.iter().flat_map(|line| &line.names);
        (levels.map(|level| &level.notation))
            .chain(self.checked.tokens.iter().map(|token| &token.notation))
            .chain(self.checked.definitions.iter().map(|definition| &definition.name))
            .any(|taken| taken == name)
    }
}
