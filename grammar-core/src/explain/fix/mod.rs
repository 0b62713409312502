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

pub use precedence::{Line, Place, add_lines};
pub use tries::add_tries;

use super::search::Space;
use super::{Cause, Clash, Reason, distinct};
use crate::{Algorithm, Automaton, Grammar, ProductionId, RuleId, Symbol, Table, TokenId, TryRank};
use tries::Places;
use verify::{Failure, MAX_REBUILD_WORK, Rebuilt, Verifier};

/// Inlining a rule can move a conflict up to the rule that used it. This many times, that one is
/// inlined too.
const MAX_INLINE_ROUNDS: usize = 4;

/// The work after which inlining is not tried. It often fails, and must leave enough for `#[try]`.
const MAX_WORK_FOR_INLINING: usize = MAX_REBUILD_WORK / 2;

/// Edits that together remove a cause, and bring no new conflict.
#[derive(Debug, PartialEq, Eq)]
pub struct Fix {
    /// Never empty.
    pub edits: Vec<Edit>,
    /// Which of an ambiguous cause's two examples the parser then builds. `None` if that depends on
    /// more than the examples show, or if the fix takes no parse away.
    pub picks: Option<usize>,
    /// An input of the language that the parser then rejects. `None` is no proof that there is none.
    pub rejects: Option<Vec<TokenId>>,
}

impl Fix {
    pub(super) fn new(edits: Vec<Edit>) -> Self {
        Self { edits, picks: None, rejects: None }
    }
}

/// One change to a grammar.
#[derive(Debug, PartialEq, Eq)]
pub enum Edit {
    /// `#![algorithm(…)]`.
    Algorithm(Algorithm),
    /// `#[inline]` on a rule.
    Inline(RuleId),
    /// `#[shift(…)]` on the alternative of a production.
    Shift(ProductionId, Vec<TokenId>),
    /// More precedence, from the loosest line to the tightest.
    Precedence(Vec<Line>),
    /// `#[try]` on the alternatives of these productions, which are in the order written.
    Try(Vec<ProductionId>),
}

/// What a grammar was made from.
pub trait Source {
    /// The first production that was made from the same alternative.
    fn alternative(&self, production: ProductionId) -> ProductionId {
        production
    }

    /// Whether `#[inline]` can be put on the rule.
    fn can_inline(&self, _rule: RuleId) -> bool {
        true
    }

    /// The rank that a `#[try]` on the production's alternative would have, if it can take one.
    fn try_rank(&self, _production: ProductionId) -> Option<TryRank> {
        None
    }

    /// The grammar that the source gives once it is edited, or `None` if it cannot be edited so.
    /// Ids may change, but names must not.
    fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar>;
}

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

    fn take_a_side(&mut self, cause: &Cause, space: &mut Space<'_>) -> Option<Fix> {
        let (rebuilt, edits) = (sides::candidates(self.grammar, self.source, cause).into_iter())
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
        let places = Places::new(self.grammar, self.automaton, self.source)?;
        let barred = places.barred(cause);
        let is_ambiguous = cause.reason == Reason::Ambiguous;
        if barred.is_empty() {
            let marked = places.fewest(cause, self.table)?;
            let picks = is_ambiguous.then(|| places.winner(&cause.clashes[0], &marked));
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
            let marked = places.fewest(cause, &Table::new(&sided, self.automaton))?;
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
