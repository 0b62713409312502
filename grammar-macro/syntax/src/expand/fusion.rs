//! Joins a reduction to the one that is sure to come next, so that a value goes straight to its user.
//!
//! After `value → NUM` comes `list → list "," value`, if the `value` is in a list. Apart, the first
//! pushes its value, and the second is dispatched to, pops it and copies it. That copy is slow, since
//! it reads what has just been written in other sizes. So the first asks which state it leads to. If
//! that state can only reduce, it runs both programs as one, and takes off the symbols of both.
//!
//! ```text
//! first:   let n = pop();  let v = action(n);  push(v);
//! second:                                      let item = pop();  push_item(item);
//! fused:   let n = pop();  let v = action(n);  let item = v;      push_item(item);
//! ```

use crate::checked::Checked;
use crate::lower::{Extent, Local, Lowered, Step, Value};
use grammar_core::{IdVec, Move, ProductionId, RuleId, StateId};
use std::collections::{BTreeMap, BTreeSet};

/// The most joined programs in one grammar, which bounds what they add to its code.
const MAX_FUSIONS: usize = 48;

/// A program for two reductions.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fusion {
    /// The states after the first that call for it.
    pub(super) states: Vec<StateId>,
    pub(super) program: Vec<Step>,
    /// How many symbols the two take off.
    pub(super) length: usize,
    /// That of the second.
    pub(super) rule: RuleId,
}

/// For each production, the reductions that it is joined to. Rules that need the fewest come first.
pub(super) fn plan(lowered: &Lowered, checked: &Checked) -> IdVec<ProductionId, Vec<Fusion>> {
    let grammar = &lowered.grammar;
    let mut planned: IdVec<ProductionId, Vec<Fusion>> =
        grammar.productions.iter().map(|_| Vec::new()).collect();
    let mut by_rule: Vec<Vec<(ProductionId, Fusion)>> = Vec::new();
    for (rule, successors) in successors(lowered) {
        let productions = &grammar.rules[rule].productions;
        if productions.len() * successors.len() <= MAX_FUSIONS {
            let pairs = productions
                .iter()
                .flat_map(|&first| successors.iter().map(move |second| (first, second)));
            let fuse = |(first, (&second, states))| {
                Some((first, fuse(lowered, checked, first, second, states)?))
            };
            by_rule.push(pairs.filter_map(fuse).collect());
        }
    }
    by_rule.sort_by_key(Vec::len);
    let mut count = 0;
    for fusions in by_rule {
        count += fusions.len();
        if count <= MAX_FUSIONS {
            fusions.into_iter().for_each(|(first, fusion)| planned[first].push(fusion));
        }
    }
    planned
}

/// For each rule, the reductions that may follow it with no lookahead, and in which states.
fn successors(lowered: &Lowered) -> BTreeMap<RuleId, BTreeMap<ProductionId, BTreeSet<StateId>>> {
    let table = &lowered.table;
    let only_reduction = |state: StateId| match &table.rows[state].moves[..] {
        [(_, first @ Move::Reduce(production)), rest @ ..]
            if rest.iter().all(|(_, other)| other == first) && table.forks_in(state).is_empty() =>
        {
            Some(*production)
        }
        _ => None,
    };
    let eager: IdVec<StateId, _> = table.rows.ids().map(only_reduction).collect();
    let mut successors = BTreeMap::<_, BTreeMap<_, BTreeSet<_>>>::new();
    for row in table.rows.iter() {
        for &(rule, mut state) in &row.gotos {
            // The dense table skips what only renames. No chain is longer, unless a rule derives itself.
            for _ in 0..row.gotos.len() {
                let Some(id) = eager[state] else { break };
                let production = &lowered.grammar.productions[id];
                if !lowered.programs[id].is_empty() {
                    successors.entry(rule).or_default().entry(id).or_default().insert(state);
                    break;
                }
                let Some(next) =
                    row.goto(production.rule).filter(|_| production.symbols.len() == 1)
                else {
                    break;
                };
                state = next;
            }
        }
    }
    successors
}

fn fuse(
    lowered: &Lowered,
    checked: &Checked,
    first: ProductionId,
    second: ProductionId,
    states: &BTreeSet<StateId>,
) -> Option<Fusion> {
    let [first_length, second_length] =
        [first, second].map(|id| lowered.grammar.productions[id].symbols.len());
    // The runtime would blame a failure in either program on the first production.
    let can_fail = |step: &Step| lowered.can_fail(step, checked);
    let is_simple = |id: ProductionId| {
        lowered.mistakes[id].is_empty() && !lowered.programs[id].iter().any(can_fail)
    };
    let [before @ .., Step::Push(value, stack)] = &lowered.programs[first][..] else { return None };
    if first_length == 0 || second_length == 0 || !is_simple(first) || !is_simple(second) {
        return None;
    }

    // The second program's variables hide those of the first, so the value needs a name of its own.
    // Such names count down from the top. A tuple of one is just a move.
    let handed = Local(usize::MAX);
    let mut program = [before, &[Step::Let(handed, Value::Tuple(vec![*value]))]].concat();
    let mut is_taken = false;
    // The first rule's symbols are still on the parse stack, in the place of the rule.
    let more = first_length - 1;
    let widened = |Extent { length, above }| match (length, above) {
        (0, 0) => Extent { length, above },
        (_, 0) => Extent { length: length + more, above },
        _ => Extent { length, above: above + more },
    };
    for step in &lowered.programs[second] {
        let step = match step.clone() {
            Step::Let(local, Value::Pop(from)) if from == *stack && !is_taken => {
                is_taken = true;
                Step::Let(local, Value::Tuple(vec![handed]))
            }
            Step::Let(_, Value::Peek(from, _)) | Step::Push(_, from) | Step::Extend(_, from)
                if from == *stack && !is_taken =>
            {
                return None;
            }
            // Reading text can panic, so it goes before the handed value is made. Otherwise rustc
            // would have to keep that value in memory, to drop it while unwinding.
            Step::Let(local, Value::Text(token, above)) => {
                let early = Local(handed.0 - 1 - local.0);
                program.insert(0, Step::Let(early, Value::Text(token, above + more)));
                Step::Let(local, Value::Tuple(vec![early]))
            }
            Step::Let(local, Value::Span(extent)) => Step::Let(local, Value::Span(widened(extent))),
            other => other,
        };
        program.push(step);
    }
    let rule = lowered.grammar.productions[second].rule;
    is_taken.then(|| Fusion {
        states: states.iter().copied().collect(),
        program,
        length: second_length + more,
        rule,
    })
}
