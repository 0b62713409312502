//! Changes to a grammar that remove a cause, each tried before it is offered.
//!
//! The best fix costs nothing at run time and keeps every input: precedence or `#[shift]` for an
//! ambiguity (`sides`), and `#[inline]` for a choice that comes too early. Where there is none,
//! `#[try]` is offered (`tries`). A fix that loses an input (`loss`) is the last resort.

mod loss;
mod operators;
mod precedence;
mod sides;
mod tries;
mod verify;

use super::search::Space;
use super::{Cause, Clash, Edit, Fix, Reason, Source, distinct};
use crate::{Automaton, Grammar, RuleId, Symbol, Table};
use tries::Markable;
use verify::{Failure, MAX_REBUILD_WORK, Rebuilt, Verifier};

/// Inlining a rule can move a conflict up to the rule that used it. This many times, that one is
/// inlined too.
const MAX_INLINE_ROUNDS: usize = 4;

/// The work after which inlining is not tried. It often fails, and must leave enough for `#[try]`.
const MAX_WORK_FOR_INLINING: usize = MAX_REBUILD_WORK / 2;

/// Finds the fixes for the causes of one table.
pub(super) struct Fixer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    table: &'a Table,
    source: &'a dyn Source,
    verifier: Verifier<'a>,
}

impl<'a> Fixer<'a> {
    /// `clashes` are all those of the table.
    pub(super) fn new<'c>(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        table: &'a Table,
        source: &'a dyn Source,
        clashes: impl IntoIterator<Item = &'c Clash>,
    ) -> Self {
        let verifier = Verifier::new(grammar, automaton.algorithm, table, source, clashes);
        Self { grammar, automaton, table, source, verifier }
    }

    /// The best fix that passes.
    pub(super) fn fix(&mut self, cause: &Cause, space: &mut Space<'_>) -> Option<Fix> {
        let free = match cause.reason {
            // To settle any other conflict by precedence would lose the inputs of one move.
            Reason::Ambiguous if cause.clashes[0].is_shift_reduce() => {
                self.take_a_side(cause, space)
            }
            Reason::Lookahead { .. } => self.put_off_the_choice(cause),
            _ => None,
        };
        if matches!(free, Some(Fix { rejects: None, .. })) {
            return free;
        }
        let fixes = [free, self.read_ahead(cause, space)];
        fixes.into_iter().flatten().min_by_key(|fix| fix.rejects.is_some())
    }

    /// Precedence or `#[shift]`, which takes one of the two moves away for every input.
    fn take_a_side(&mut self, cause: &Cause, space: &mut Space<'_>) -> Option<Fix> {
        let mut candidates = sides::candidates(self.grammar, self.source, cause).into_iter();
        let (rebuilt, edits) = candidates
            .find_map(|edits| Some((self.verifier.verify(cause, &edits).ok()?, edits)))?;
        Some(match sides::applied(self.grammar, self.source, &edits) {
            Some(sided) => self.with_effects(edits, cause, &sided, &rebuilt, space),
            None => Fix::new(edits),
        })
    }

    /// `#[try]`, after taking a side in the clashes that no mark may settle.
    fn read_ahead(&mut self, cause: &Cause, space: &mut Space<'_>) -> Option<Fix> {
        if self.verifier.work() >= MAX_REBUILD_WORK {
            return None;
        }
        let markable = Markable::new(self.grammar, self.automaton, self.source)?;
        let barred = markable.barred(cause);
        let is_ambiguous = cause.reason == Reason::Ambiguous;
        if barred.is_empty() {
            let marked = markable.fewest(cause, self.table)?;
            let picks = is_ambiguous.then(|| markable.winner(&cause.clashes[0], &marked));
            let edits = vec![Edit::Try(marked)];
            self.verifier.verify(cause, &edits).ok()?;
            return Some(Fix { edits, picks, rejects: None });
        }
        let barred = Cause { clashes: barred, examples: [None, None], fix: None, ..*cause };
        let mut candidates = match is_ambiguous && barred.clashes.len() == cause.clashes.len() {
            // `take_a_side` has tried them.
            true => Vec::new(),
            false => sides::candidates(self.grammar, self.source, &barred),
        };
        // Always going on can leave an alternative no way to end.
        candidates.push(vec![Edit::Precedence(precedence::lines_to_end(self.grammar, &barred))]);
        candidates.into_iter().find_map(|mut edits| {
            let sided = sides::applied(self.grammar, self.source, &edits)?;
            let marked = markable.fewest(cause, &Table::new(&sided, self.automaton))?;
            edits.extend((!marked.is_empty()).then_some(Edit::Try(marked)));
            let rebuilt = self.verifier.verify(cause, &edits).ok()?;
            Some(self.with_effects(edits, cause, &sided, &rebuilt, space))
        })
    }

    /// A fix that takes sides, with what it picks and loses. `sided` is from [`sides::applied`].
    fn with_effects(
        &self,
        edits: Vec<Edit>,
        cause: &Cause,
        sided: &Grammar,
        rebuilt: &Rebuilt,
        space: &mut Space<'_>,
    ) -> Fix {
        let winner = |clash: &Clash| sides::winner(sided, clash);
        let picks = winner(&cause.clashes[0]).filter(|_| cause.reason == Reason::Ambiguous);
        let losers = (cause.clashes.iter())
            .filter_map(|clash| Some((clash, clash.choices()[1 - winner(clash)?])));
        Fix { edits, picks, rejects: loss::lost_input(self.grammar, rebuilt, space, losers) }
    }

    /// A rule that is written out need not be reduced until the alternative around it is.
    fn put_off_the_choice(&mut self, cause: &Cause) -> Option<Fix> {
        let grammar = self.grammar;
        let reduced = cause.reductions().into_iter().map(|id| grammar.productions[id].rule);
        let source = self.source;
        let can_inline = |&rule: &RuleId| {
            let mut bodies =
                grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id]);
            source.can_inline(rule)
                && !bodies.any(|body| body.symbols.contains(&Symbol::Rule(rule)))
        };
        let mut rules = distinct(reduced.filter(can_inline));
        for _ in 0..MAX_INLINE_ROUNDS {
            if self.verifier.work() >= MAX_WORK_FOR_INLINING {
                break;
            }
            let edits: Vec<Edit> = rules.iter().map(|&rule| Edit::Inline(rule)).collect();
            let names = match self.verifier.verify(cause, &edits) {
                Ok(_) => return Some(Fix::new(edits)),
                Err(Failure::Conflicts(names)) => names,
                Err(Failure::Other) => return None,
            };
            let named = grammar.rules.ids().filter(|&id| names.contains(&grammar.rules[id].name));
            rules.extend(named.filter(can_inline));
            rules = distinct(rules);
            if rules.len() == edits.len() {
                return None;
            }
        }
        None
    }
}
