//! Lowers a checked grammar onto core's plain one, and builds its automaton.
//!
//! 1. `instantiate` applies templates and types every symbol.
//! 2. `write_out` multiplies alternatives by their inlined rules and by the shorthands that cannot
//!    be helper rules.
//! 3. `assemble` numbers rules and productions, and has `compile` write a program for each.
//! 4. `health` refuses rules that never finish or that derive themselves.
//! 5. `suspects` looks in the table for helper rules that touch a conflict or a fork. Those are written
//!    out too, and we go back to 3 until there is none.

mod assemble;
mod builder;
mod compile;
mod guards;
mod health;
mod instantiate;
mod lints;
mod origin;
mod pending;
mod phrases;
mod program;
mod shapes;
mod suspects;
#[cfg(test)]
mod tests;
mod types;
mod write_out;

pub(crate) use lints::lint;
pub use origin::{Origin, RuleKind, RuleOrigin};
pub use phrases::{
    BlameId, Function, FunctionId, Guard, GuardId, GuardParameter, LabelKey, Parameter, Values,
};
pub use program::{Discard, Extent, GuardProgram, Local, Mistake, Step, Value};
pub use shapes::{Shape, Shapes};
pub use types::{Type, TypeId, Types};

use crate::checked::Checked;
use crate::limits::{MAX_TRIAL_STATES, MAX_WRITTEN_OUT};
use crate::rust::Code;
use crate::{Diagnostic, Diagnostics, Location};
use assemble::{Assembly, assemble};
use grammar_core::{
    Algorithm, Automaton, Grammar, IdVec, Item, ProductionId, RuleId, Table, TooManyStates,
};
use phrases::{Atom, PhraseKind};
use std::collections::{BTreeMap, BTreeSet};
use write_out::{Copies, Mark, TooMany, Writer};

/// A plain grammar with its table, which may have conflicts.
pub struct Lowered {
    /// Its tokens are those of the checked grammar, and its entries are in the order written.
    pub grammar: Grammar,
    /// By the grammar's own algorithm.
    pub automaton: Automaton,
    /// The moves, and the conflicts among them.
    pub table: Table,
    /// False if a rule derives itself. That has been reported, and its conflicts should not be.
    pub is_acyclic: bool,
    /// Where each rule comes from.
    pub rules: IdVec<RuleId, RuleOrigin>,
    /// Where each production comes from.
    pub origins: IdVec<ProductionId, Origin>,
    /// What each reduction does to the values.
    pub programs: IdVec<ProductionId, Vec<Step>>,
    /// How to ask the guard of each production that has one.
    pub guards: IdVec<ProductionId, Option<GuardProgram>>,
    /// The known mistakes that reducing each production reports before its program runs, inner ones first.
    pub mistakes: IdVec<ProductionId, Vec<Mistake>>,
    /// Whether each production can be part of an input that has no known mistake. For `expected()` and
    /// repair, the others do not exist.
    pub is_valid: IdVec<ProductionId, bool>,
    /// For each rule with `#[missing]`, the program that pushes the value which stands in for it.
    pub stand_ins: IdVec<RuleId, Option<Vec<Step>>>,
    /// What each reduction does to a tree. Empty without `#![tree]`, and for an augmented production.
    pub shapes: IdVec<ProductionId, Shapes>,
    /// How recovery drops each rule.
    pub discards: IdVec<RuleId, Discard>,
    /// What the programs refer to.
    pub values: Values,
}

/// `None` after an error that leaves no automaton. With other errors, the programs mean nothing.
pub fn lower(checked: &Checked, diagnostics: &mut Diagnostics) -> Option<Lowered> {
    let phrases = instantiate::instantiate(checked, diagnostics)?;
    let mut writer = Writer::new(&phrases, checked, diagnostics).filter(|_| checked.complete)?;
    let mut arms = diagnostics.keep(first_copies(&mut writer))?;
    let mut assembly = diagnostics.keep(assemble(&writer, &arms))?;
    if !health::all_finish(&assembly, diagnostics) {
        return None;
    }
    let is_acyclic = health::is_acyclic(&assembly, checked, diagnostics);
    let mut trial_states = 0;
    loop {
        let built = Automaton::build(&assembly.grammar, checked.interface.options.algorithm);
        let automaton = diagnostics.keep(built.map_err(|error| too_many_states(checked, error)))?;
        let table = Table::new(&assembly.grammar, &automaton);
        let has_token = |item| match assembly.mark(&arms, item) {
            Some(Mark::Leaf(part)) => matches!(part.atom, Atom::Phrase(id) if writer.has_token(id)),
            _ => false,
        };
        let suspects = suspects::suspects(&assembly, &automaton, &table, has_token);
        if suspects.is_empty() || !is_acyclic {
            let is_valid = health::valid_productions(&assembly, diagnostics);
            let Assembly {
                grammar,
                rules,
                discards,
                stand_ins,
                origins,
                programs,
                guards,
                mistakes,
                shapes,
                ..
            } = assembly;
            let values = phrases.values;
            return Some(Lowered {
                grammar,
                automaton,
                table,
                is_acyclic,
                rules,
                origins,
                programs,
                guards,
                mistakes,
                is_valid,
                shapes,
                stand_ins,
                discards,
                values,
            });
        }
        trial_states += automaton.states.len();
        let is_last_trial = trial_states > MAX_TRIAL_STATES;
        diagnostics.keep(write_out(&mut writer, &mut arms, &assembly, suspects, is_last_trial))?;
        assembly = diagnostics.keep(assemble(&writer, &arms))?;
    }
}

/// The actions of the alternatives that could be read, in a grammar that may have errors.
pub(crate) fn values(checked: &Checked) -> Option<Values> {
    Some(instantiate::instantiate(checked, &mut Diagnostics::default())?.values)
}

/// The copies of each arm that may be a rule's, in the order written.
fn first_copies(writer: &mut Writer) -> Result<Vec<Copies>, Diagnostic> {
    let phrases = writer.phrases;
    let mut arms = Vec::new();
    for (id, phrase) in phrases.all.with_ids() {
        let is_rule = match phrase.kind {
            PhraseKind::Named(_) | PhraseKind::Repetition => true,
            PhraseKind::Inline(_) => phrases.entries.contains(&id),
            PhraseKind::Shorthand => writer.can_be_helper(id),
        };
        for arm in (0..phrase.arms.len()).filter(|_| is_rule) {
            arms.push(writer.start(id, arm).map_err(|TooMany| writer.too_many(id, arm))?);
        }
    }
    arms.sort_by_key(|copies| phrases.all[copies.phrase].arms[copies.arm].alternative);
    Ok(arms)
}

fn write_out(
    writer: &mut Writer,
    arms: &mut [Copies],
    assembly: &Assembly,
    suspects: BTreeSet<Item>,
    is_over_budget: bool,
) -> Result<(), Diagnostic> {
    let mut chosen = BTreeMap::<(usize, usize), Vec<usize>>::new();
    for item in suspects {
        if let Some(provenance) = &assembly.provenances[item.production] {
            chosen
                .entry((provenance.arm, provenance.copy))
                .or_default()
                .push(provenance.marks[item.dot as usize]);
        }
    }
    // From the last, so that the earlier copies keep their places.
    for ((index, copy), marks) in chosen.into_iter().rev() {
        let Copies { phrase, arm, each } = &mut arms[index];
        match writer.multiply(&each[copy], &marks, false) {
            Ok(more) if each.len() - 1 + more.len() <= MAX_WRITTEN_OUT && !is_over_budget => {
                each.splice(copy..=copy, more);
            }
            _ => return Err(writer.too_many(*phrase, *arm)),
        }
    }
    Ok(())
}

fn too_many_states(checked: &Checked, error: TooManyStates) -> Diagnostic {
    let options = &checked.interface.options;
    let message =
        format!("the {} automaton has more than {} states", options.algorithm.title(), error.limit);
    let error =
        Diagnostic::error(options.algorithm_location.unwrap_or(checked.location()), message);
    match options.algorithm {
        Algorithm::Lr1 => error
            .help("use `#![algorithm(ielr)]`, which parses exactly the same with far fewer states"),
        _ => error.help("split the grammar, or inline less"),
    }
}

impl Lowered {
    /// Whether a step runs code of the user's that may give an error. To read a token's text does
    /// so too, where repair has inserted the token and its `#[missing]` gives the text.
    pub(crate) fn can_fail(&self, step: &Step, checked: &Checked) -> bool {
        match *step {
            Step::Let(_, Value::Call(id, ..)) => self.values.functions[id].action.can_fail(),
            Step::Let(_, Value::Text(id, _)) => {
                checked.tokens[id].missing.as_ref().is_some_and(Code::can_fail)
            }
            _ => false,
        }
    }

    /// What `#[name]` calls a rule.
    pub fn display_name<'a>(&self, rule: RuleId, checked: &'a Checked) -> Option<&'a str> {
        let RuleKind::Named(definition) = self.rules[rule].kind else { return None };
        checked.definitions[definition].display_name.as_deref()
    }

    /// What a message about the production should point at.
    pub fn location(&self, production: ProductionId, checked: &Checked) -> Location {
        let rule = self.rules[self.grammar.productions[production].rule];
        match (rule.kind, self.origins[production].alternative) {
            (RuleKind::Named(_), Some(alternative)) => checked.alternatives[alternative].location,
            _ => rule.location,
        }
    }
}
