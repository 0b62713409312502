//! Changes to a grammar that remove a cause, each tried before it is offered.

mod loss;
mod precedence;

pub use precedence::{Line, Place, add_lines};

use super::search::Space;
use super::{Cause, Choice, Clash, Reason, clash, distinct};
use crate::table::Resolution;
use crate::{Algorithm, Automaton, Grammar, ProductionId, RuleId, Symbol, Table, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// The work after which no more fixes are tried. A rebuild costs the transitions of its automaton,
/// and [`LEAST_REBUILD`] besides.
const MAX_REBUILD_WORK: usize = 1_000_000;
const LEAST_REBUILD: usize = 15_000;

/// Inlining a rule can move a conflict up to the rule that used it. This many times, that one is
/// inlined too.
const MAX_INLINE_ROUNDS: usize = 4;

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

    /// The grammar that the source gives once it is edited, or `None` if it cannot be edited so.
    /// Ids may change, but names must not.
    fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar>;
}

/// A clash in terms that outlast an edit: the token, the reduction, and the other one if any.
type Signature = (String, String, Option<String>);

/// How many clashes have each signature, not counting the same one in several states.
fn signatures<'a>(
    grammar: &Grammar,
    clashes: impl IntoIterator<Item = &'a Clash>,
    describe: fn(&Grammar, ProductionId) -> String,
) -> BTreeMap<Signature, usize> {
    let mut counts = BTreeMap::new();
    for (reduce, rival, token) in distinct(clashes.into_iter().map(Clash::key)) {
        let (reduce, rival) = (describe(grammar, reduce), rival.map(|id| describe(grammar, id)));
        *counts.entry((grammar.tokens[token].name.clone(), reduce, rival)).or_default() += 1;
    }
    counts
}

/// This outlasts inlining.
fn by_rule(grammar: &Grammar, id: ProductionId) -> String {
    grammar.rules[grammar.productions[id].rule].name.clone()
}

fn by_text(grammar: &Grammar, id: ProductionId) -> String {
    let symbols = grammar.productions[id].symbols.iter();
    symbols.fold(by_rule(grammar, id), |text, &symbol| text + " " + grammar.name(symbol))
}

pub(super) struct Verifier<'a> {
    grammar: &'a Grammar,
    algorithm: Algorithm,
    source: &'a dyn Source,
    before: BTreeMap<Signature, usize>,
    never_reduced: Vec<ProductionId>,
    work: usize,
}

/// Why edits are no fix.
enum Failure {
    /// These rules have conflicts that the other causes do not account for.
    Conflicts(BTreeSet<String>),
    Other,
}

impl<'a> Verifier<'a> {
    pub(super) fn new<'c>(
        grammar: &'a Grammar,
        algorithm: Algorithm,
        table: &Table,
        source: &'a dyn Source,
        clashes: impl IntoIterator<Item = &'c Clash>,
    ) -> Self {
        let (before, never_reduced) =
            (signatures(grammar, clashes, by_rule), table.never_reduced(grammar));
        Self { grammar, algorithm, source, before, never_reduced, work: 0 }
    }

    /// The first candidate that passes.
    pub(super) fn fix(&mut self, cause: &Cause, space: &mut Space<'_>) -> Option<Fix> {
        match cause.reason {
            // To settle any other conflict by precedence would lose the inputs of one move.
            Reason::Ambiguous if cause.clashes[0].is_shift_reduce() => {
                self.choose_a_parse(cause, space)
            }
            Reason::Lookahead { .. } => self.put_off_the_choice(cause),
            _ => None,
        }
    }

    fn choose_a_parse(&mut self, cause: &Cause, space: &mut Space<'_>) -> Option<Fix> {
        let grammar = self.grammar;
        let lines = |inlined: &[RuleId]| {
            let lines = precedence::lines(grammar, cause, inlined);
            let lines = (!lines.is_empty()).then_some(Edit::Precedence(lines));
            inlined.iter().map(|&rule| Edit::Inline(rule)).chain(lines).collect()
        };
        let mut candidates: Vec<Vec<Edit>> = vec![self.shifts(cause), lines(&[])];
        if cause.clashes.iter().any(|clash| is_between_operators(grammar, clash)) {
            candidates.reverse();
            let mut operators = operator_rules(grammar, cause);
            operators.retain(|&rule| self.source.can_inline(rule));
            if !operators.is_empty() {
                candidates.insert(0, lines(&operators));
            }
        }
        let (rebuilt, edits) = candidates
            .into_iter()
            .find_map(|edits| Some((self.verify(cause, &edits).ok()?, edits)))?;
        let left = choices_left(grammar, &cause.clashes, &edits);
        let always_shifts = left.iter().all(|choice| *choice == Some(1));
        let rejects =
            always_shifts.then(|| loss::lost_input(grammar, &rebuilt, space, cause)).flatten();
        Some(Fix { edits, picks: left[0], rejects })
    }

    fn shifts(&self, cause: &Cause) -> Vec<Edit> {
        let mut tokens: BTreeMap<ProductionId, BTreeSet<TokenId>> = BTreeMap::new();
        for clash in &cause.clashes {
            tokens.entry(self.source.alternative(clash.reduce)).or_default().insert(clash.token);
        }
        tokens
            .into_iter()
            .map(|(id, tokens)| Edit::Shift(id, tokens.into_iter().collect()))
            .collect()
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
            let edits: Vec<Edit> = rules.iter().map(|&rule| Edit::Inline(rule)).collect();
            let names = match self.verify(cause, &edits) {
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

    fn verify(&mut self, cause: &Cause, edits: &[Edit]) -> Result<(Grammar, Table), Failure> {
        if edits.is_empty() || self.work >= MAX_REBUILD_WORK {
            return Err(Failure::Other);
        }
        self.work += LEAST_REBUILD;
        let edited = self.source.edited(self.grammar, edits).ok_or(Failure::Other)?;
        let Ok(automaton) = Automaton::build(&edited, self.algorithm) else {
            self.work = MAX_REBUILD_WORK;
            return Err(Failure::Other);
        };
        let transitions = automaton.states.iter().map(|state| state.transitions.len());
        self.work += transitions.sum::<usize>();
        let table = Table::new(&edited, &automaton);

        let left = clash::list(&edited, &automaton, &table);
        let own = signatures(self.grammar, &cause.clashes, by_rule);
        let mut conflicting = BTreeSet::new();
        for (signature, count) in signatures(&edited, &left, by_rule) {
            let [all, own] = [&self.before, &own].map(|map| map.get(&signature).map_or(0, |n| *n));
            if count + own > all {
                conflicting.extend([signature.1].into_iter().chain(signature.2));
            }
        }
        if !conflicting.is_empty() {
            return Err(Failure::Conflicts(conflicting));
        }
        // The counts can also fall because the edits settled some other cause.
        let own = signatures(self.grammar, &cause.clashes, by_text);
        if signatures(&edited, &left, by_text).keys().any(|signature| own.contains_key(signature)) {
            return Err(Failure::Other);
        }
        let involved = cause.reductions();
        let lost_anyway = self.never_reduced.iter().filter(|id| !involved.contains(id)).count();
        if table.never_reduced(&edited).len() > lost_anyway {
            Err(Failure::Other)
        } else {
            Ok((edited, table))
        }
    }
}

/// Whether the clash is of the form `e → … e •` against `e → e • …`.
fn is_between_operators(grammar: &Grammar, clash: &Clash) -> bool {
    let Choice::Shift(item) = clash.rival else { return false };
    let (ending, going_on) =
        (&grammar.productions[clash.reduce], &grammar.productions[item.production]);
    item.dot == 1
        && ending.symbols.len() > 1
        && ending.symbols.last() == going_on.symbols.first()
        && (ending.rule == going_on.rule || going_on.symbols[0] == Symbol::Rule(ending.rule))
}

/// The rules that hide an operator from precedence, as `op` does in `e → e op e`.
fn operator_rules(grammar: &Grammar, cause: &Cause) -> Vec<RuleId> {
    let before_operand = |id: ProductionId| match grammar.productions[id] {
        ref production if production.level.is_some() => None,
        ref production => match *production.symbols {
            [.., Symbol::Rule(operator), Symbol::Rule(_)] => Some(operator),
            _ => None,
        },
    };
    let only_tokens = |&rule: &RuleId| {
        let mut bodies = grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id]);
        bodies.all(|body| matches!(*body.symbols, [.., Symbol::Token(_)]))
    };
    distinct(cause.reductions().into_iter().filter_map(before_operand).filter(only_tokens))
}

/// Which of each clash's choices is left after the edits.
fn choices_left(grammar: &Grammar, clashes: &[Clash], edits: &[Edit]) -> Vec<Option<usize>> {
    let lines = match &edits[0] {
        Edit::Shift(..) => return vec![Some(1); clashes.len()],
        Edit::Precedence(lines) => lines,
        Edit::Inline(_) | Edit::Algorithm(_) => return vec![None; clashes.len()],
    };
    let mut edited = grammar.clone();
    add_lines(&mut edited, lines);
    let left = |clash: &Clash| {
        let left = Resolution::new(&edited, clash.token, true, &[clash.reduce]);
        (left.forbidden_by().is_none() && !left.is_conflict()).then_some(left.shift.into())
    };
    clashes.iter().map(left).collect()
}
