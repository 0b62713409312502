//! Warnings about parts of a grammar that have no effect.

use crate::checked::{
    AlternativeId, Checked, DefinitionId, PrecSource, PrecedenceName, Symbol, SymbolKind, TokenRef,
};
use crate::lower::{Lowered, RuleKind};
use crate::rust::Allow;
use crate::{Diagnostic, Diagnostics, Lint, Location};
use grammar_core::{IdVec, Outcome, TokenId, TryRank};
use std::collections::BTreeSet;

/// Adds the warnings that the grammar does not allow.
pub(crate) fn lint(checked: &Checked, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let mut linter = Linter { checked, lowered, diagnostics, reached: reached(checked, |_| false) };
    linter.unused_rules();
    linter.unused_tokens();
    linter.unused_precedence();
    linter.never_reduced();
    linter.unused_tries();
}

/// Whether the entries and the other `roots` lead to each definition.
fn reached(checked: &Checked, is_root: impl Fn(DefinitionId) -> bool) -> IdVec<DefinitionId, bool> {
    let mut reached: IdVec<DefinitionId, bool> = vec![false; checked.definitions.len()].into();
    let roots =
        checked.definitions.ids().filter(|&id| checked.definitions[id].is_entry || is_root(id));
    let mut pending: Vec<DefinitionId> = roots.collect();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut reached[id], true) {
            continue;
        }
        let mut visit = |symbol: &Symbol| {
            if let SymbolKind::Rule(inner, _) = symbol.kind {
                pending.push(inner);
            }
        };
        for &alternative in &checked.definitions[id].alternatives {
            checked.alternatives[alternative]
                .symbols
                .iter()
                .for_each(|symbol| symbol.walk(&mut visit));
        }
    }
    reached
}

/// What has a part in deciding some conflict.
struct Decisive {
    /// Whether each token's precedence has, as the next token or as a production's last.
    tokens: IdVec<TokenId, bool>,
    /// The alternatives whose `#[prec]`, if they have one, covers a production that is ranked.
    precs: BTreeSet<AlternativeId>,
    /// The alternatives whose `#[shift]` has, each with the token.
    shifts: BTreeSet<(AlternativeId, TokenId)>,
}

impl Decisive {
    fn new(Lowered { grammar, table, origins, .. }: &Lowered) -> Self {
        let mut tokens: IdVec<TokenId, bool> = vec![false; grammar.tokens.len()].into();
        let mut shifts = BTreeSet::new();
        let mut ranked = BTreeSet::new();
        for decision in &table.decisions {
            if decision.outcome == Outcome::ShiftRequested {
                let covered_by = &origins[decision.production].covered_by;
                shifts.extend(covered_by.iter().map(|&id| (id, decision.token)));
            } else {
                tokens[decision.token] = true;
                ranked.insert(decision.production);
            }
        }
        let mut precs = BTreeSet::new();
        for id in ranked {
            precs.extend(origins[id].covered_by.iter().copied());
            let production = &grammar.productions[id];
            for symbol in &production.symbols {
                if let grammar_core::Symbol::Token(token) = *symbol {
                    let level = grammar.tokens[token].precedence.map(|own| own.level);
                    tokens[token] |= level == production.level;
                }
            }
        }
        Self { tokens, precs, shifts }
    }
}

struct Linter<'a> {
    checked: &'a Checked,
    lowered: &'a Lowered,
    diagnostics: &'a mut Diagnostics,
    reached: IdVec<DefinitionId, bool>,
}

impl Linter<'_> {
    fn warn(&mut self, lint: Lint, allow: &Allow, location: Location, message: String) {
        if !allow.has(lint) {
            let message = format!("{message}; to keep it, write `#[allow({})]`", lint.name());
            self.diagnostics.push(Diagnostic { lint: Some(lint), location, message });
        }
    }

    /// As with rustc's `dead_code`, what an allowed rule uses is not unused.
    fn unused_rules(&mut self) {
        let definitions = &self.checked.definitions;
        if self.reached.iter().all(|&is_reached| is_reached) {
            return;
        }
        let kept = reached(self.checked, |id| definitions[id].allow.has(Lint::UnusedRule));
        for (_, definition) in definitions.with_ids().filter(|&(id, _)| !kept[id]) {
            let message = format!("no entry point uses the rule `{}`", definition.name);
            self.warn(Lint::UnusedRule, &definition.allow, definition.location, message);
        }
    }

    fn unused_tokens(&mut self) {
        let used = self.checked.used_tokens();
        let reports = self.checked.reporting_tokens();
        for (id, token) in self.checked.tokens.with_ids() {
            let is_built_in = id == TokenId::END || id == TokenId::ERROR;
            if !is_built_in && !used[id] && !reports[id] && token.mistake.is_none() {
                let message = format!("no rule uses the token `{}`", token.notation);
                self.warn(Lint::UnusedToken, &token.allow, token.location, message);
            }
        }
    }

    fn unused_precedence(&mut self) {
        let decisive = Decisive::new(self.lowered);
        self.unused_attributes(&decisive);
        self.unused_levels(decisive.tokens);
    }

    /// `#[prec]` and `#[shift]`.
    fn unused_attributes(&mut self, decisive: &Decisive) {
        for (id, alternative) in self.checked.alternatives.with_ids() {
            if !self.reached[alternative.definition] {
                continue;
            }
            let mut warn = |attribute: &str, location| {
                let message = format!("this `#[{attribute}]` decides no conflict");
                self.warn(Lint::UnusedPrecedence, &alternative.allow, location, message);
            };
            if let Some(prec) = &alternative.prec
                && !decisive.precs.contains(&id)
            {
                warn("prec", prec.location);
            }
            for shift in &alternative.shifts {
                let decides = match shift.token {
                    TokenRef::Token(token) => decisive.shifts.contains(&(id, token)),
                    TokenRef::Parameter(_) => decisive.shifts.iter().any(|&(by, _)| by == id),
                };
                if !decides {
                    warn("shift", shift.location);
                }
            }
        }
    }

    /// The precedence lines, given the tokens whose precedence decides something.
    fn unused_levels(&mut self, mut used_tokens: IdVec<TokenId, bool>) {
        // A name in a `#[prec]` is in use: if that decides nothing, it gets the warning.
        let mut used_names = BTreeSet::new();
        for prec in self.checked.alternatives.iter().filter_map(|it| it.prec.as_ref()) {
            match prec.source {
                PrecSource::Token(TokenRef::Token(token)) => used_tokens[token] = true,
                _ => _ = used_names.insert(&prec.notation),
            }
        }
        let is_used = |name: &PrecedenceName| match name.token {
            Some(token) => used_tokens[token],
            None => used_names.contains(&name.notation),
        };
        for line in &self.checked.precedence {
            if !line.names.iter().any(is_used) {
                let message = "this precedence line decides no conflict".to_owned();
                self.warn(Lint::UnusedPrecedence, &line.allow, line.location, message);
                continue;
            }
            for name in line.names.iter().filter(|name| !is_used(name)) {
                let message = format!("the precedence of `{}` decides no conflict", name.notation);
                self.warn(Lint::UnusedPrecedence, &line.allow, name.location, message);
            }
        }
    }

    /// A mark on a rule is in use if it is on any of its alternatives.
    fn unused_tries(&mut self) {
        let Lowered { grammar, automaton, table, .. } = self.lowered;
        let unused = table.unused_tries(grammar, automaton);
        let is_unused = |id: &AlternativeId| unused.contains(&TryRank(id.0));
        let message = || "this `#[try]` settles no conflict".to_owned();
        for (id, definition) in self.checked.definitions.with_ids() {
            if !self.reached[id] {
                continue;
            }
            if let Some(mark) = definition.try_mark
                && definition.alternatives.iter().all(is_unused)
            {
                self.warn(Lint::UnusedTry, &definition.allow, mark, message());
            }
            for &id in definition.alternatives.iter().filter(|id| is_unused(id)) {
                let alternative = &self.checked.alternatives[id];
                if let Some(mark) = alternative.try_mark {
                    self.warn(Lint::UnusedTry, &alternative.allow, mark, message());
                }
            }
        }
    }

    /// An alternative is lost only if every copy of it is.
    fn never_reduced(&mut self) {
        let Lowered { grammar, table, origins, rules, .. } = self.lowered;
        let lost = table.never_reduced(grammar);
        let alternative_of = |id| {
            let is_named = matches!(rules[grammar.productions[id].rule].kind, RuleKind::Named(_));
            origins[id].alternative.filter(|_| is_named)
        };
        let mut is_lost: IdVec<AlternativeId, Option<bool>> =
            vec![None; self.checked.alternatives.len()].into();
        for id in grammar.productions.ids() {
            if let Some(alternative) = alternative_of(id) {
                *is_lost[alternative].get_or_insert(true) &= lost.binary_search(&id).is_ok();
            }
        }
        for (_, alternative) in
            self.checked.alternatives.with_ids().filter(|&(id, _)| is_lost[id] == Some(true))
        {
            let message =
                "this alternative can never match, since its conflicts are all decided against it"
                    .to_owned();
            self.warn(Lint::NeverReduced, &alternative.allow, alternative.location, message);
        }
    }
}
