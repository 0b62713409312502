//! Turns one written-out copy of an arm into symbols and programs.
//!
//! Written-out parts are built lazily: at the reduction, or at the next mid-rule block if they hold
//! an action or the block looks at them. In the copy `a { f(x) } b` of `x:a? { f(x) } b`, the
//! block's program pops the `a`, pushes `Some(a)`, and lends that to `f`. The reduction then finds
//! `x` built.
//!
//! A block in a repetition may look at values to the left of the repetition. In
//! `ty:a (b { f(ty) })+` the repetition *inherits* `ty`, whose [`Slot`] says how far under the
//! repetition it lies. That is the same in every round but may differ between copies, so the
//! repetition is compiled once for each list of slots.

use super::builder::Builder;
use super::guards::guard_program;
use super::pending::{Node, Slot, State, stacked};
use super::phrases::{Atom, Build, FunctionId, LabelKey, Part, PhraseId, Phrases};
use super::program::{Discard, Extent, GuardProgram, Step, Value};
use super::write_out::Mark;
use crate::Diagnostic;
use grammar_core::TokenId;
use std::ops::Range;

/// A symbol of a production, before rules are numbered.
pub(super) enum Element {
    Token(TokenId),
    /// With the slot of each value that it inherits.
    Phrase(PhraseId, Vec<Slot>),
    Block(Block),
}

/// The empty rule that runs a mid-rule block.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block {
    pub(super) function: FunctionId,
    pub(super) program: Vec<Step>,
    pub(super) discard: Discard,
}

pub(super) struct Compiled {
    /// Each with the index of its mark.
    pub(super) elements: Vec<(Element, usize)>,
    /// The elements of each of the arm's own parts.
    pub(super) parts: Vec<Range<usize>>,
    pub(super) program: Vec<Step>,
    pub(super) guard: Option<GuardProgram>,
}

/// Gathers what a block that looks at `labels` must put on the stacks, from the left: the actions
/// and labels that are not built, and the stacked values among and after them.
///
/// It builds nothing else, so that copies of a block do the same whatever groups are around those.
fn gather_due<'n, 'a>(
    nodes: &'n mut [Node<'a>],
    labels: &[LabelKey],
    due: &mut Vec<&'n mut Node<'a>>,
) {
    for node in nodes {
        let is_seen = node.part.seen_as.is_some_and(|label| labels.contains(&label));
        match node.state {
            State::Stacked(_) if !due.is_empty() => due.push(node),
            State::Unbuilt(arm, _) if is_seen || matches!(arm.build, Build::Call(_)) => {
                due.push(node)
            }
            State::Unbuilt(_, ref mut inner) => gather_due(inner, &[], due),
            _ => {}
        }
    }
}

/// `slots` are those of the values that the phrase inherits, at its start.
pub(super) fn compile(
    phrases: &Phrases,
    phrase: PhraseId,
    arm: usize,
    marks: &[Mark],
    slots: &[Slot],
) -> Result<Compiled, Diagnostic> {
    let keys = phrases.all[phrase].inherits.iter().map(|&(key, _)| key);
    let mut left = Left {
        phrases,
        inherited: keys.zip(slots.iter().copied()).collect(),
        elements: Vec::with_capacity(marks.len()),
        pending: Vec::new(),
        consumed: Vec::new(),
    };
    let mut opens = Vec::new();
    let mut parts: Vec<Range<usize>> = Vec::new();
    for (index, &mark) in marks.iter().enumerate() {
        match mark {
            Mark::Open => opens.push((left.pending.len(), left.elements.len())),
            Mark::Close(part, phrase, arm) => {
                let (first, start) = opens.pop().unwrap_or_default();
                let state =
                    State::Unbuilt(&phrases.all[phrase].arms[arm], left.pending.split_off(first));
                left.pending.push(Node { part, symbols: start..left.elements.len(), state });
            }
            Mark::Leaf(part) => left.add(part, index),
        }
        if opens.is_empty() {
            let start = parts.last().map_or(0, |last| last.end);
            parts.push(start..left.elements.len());
        }
    }
    let program = Builder::new(phrases, left.elements.len()).reduction(phrase, arm, &left.pending);
    let guard = phrases.all[phrase].arms[arm].guard;
    let guard = guard
        .map(|guard| guard_program(phrases, guard, &left.pending, left.elements.len()))
        .transpose()?;
    Ok(Compiled { elements: left.elements, parts, program, guard })
}

/// A production so far.
struct Left<'a> {
    phrases: &'a Phrases,
    inherited: Vec<(LabelKey, Slot)>,
    elements: Vec<(Element, usize)>,
    pending: Vec<Node<'a>>,
    /// The symbols that each block takes with it in recovery, itself included.
    consumed: Vec<Range<usize>>,
}

impl Left<'_> {
    fn add(&mut self, part: Part, mark: usize) {
        let on_stack = self.phrases.value(part.atom).map_or(State::Nothing, State::Stacked);
        let (element, state) = match part.atom {
            Atom::Token(token) => (Some(Element::Token(token)), on_stack),
            Atom::Phrase(phrase) => {
                (Some(Element::Phrase(phrase, self.bequeath(phrase, mark))), on_stack)
            }
            Atom::Text(token) => (Some(Element::Token(token)), State::Text(token)),
            Atom::Span => (None, State::Span),
            Atom::Block(function) => (Some(Element::Block(self.block(function))), State::Nothing),
        };
        let start = self.elements.len();
        self.elements.extend(element.map(|element| (element, mark)));
        self.pending.push(Node { part, symbols: start..self.elements.len(), state });
    }

    /// Where the label's value is, seen from the end of the production so far. `None` if it is not
    /// built.
    fn slot(&self, label: LabelKey) -> Option<Slot> {
        let (slot, over, end) =
            match self.pending.iter().rposition(|node| node.part.seen_as == Some(label)) {
                Some(index) => {
                    let slot = match self.pending[index].state {
                        State::Stacked(value) => Slot::Stacked(value, 0),
                        State::Text(token) => Slot::Text(token, 0),
                        _ => return None,
                    };
                    (slot, &self.pending[index + 1..], self.pending[index].symbols.end)
                }
                None => {
                    (self.inherited.iter().find(|(key, _)| *key == label)?.1, &self.pending[..], 0)
                }
            };
        Some(match slot {
            Slot::Stacked(value, above) => Slot::Stacked(
                value,
                above + stacked(over).iter().filter(|other| other.value_type == value).count(),
            ),
            Slot::Text(token, above) => Slot::Text(token, above + self.elements.len() - end),
        })
    }

    /// The slots of what a repetition inherits. If some are not built, or actions are due before
    /// its blocks, an empty rule goes first to see to that.
    fn bequeath(&mut self, phrase: PhraseId, mark: usize) -> Vec<Slot> {
        let inherits = &self.phrases.all[phrase].inherits;
        let Some(&(_, function)) = inherits.first() else { return Vec::new() };
        let labels: Vec<LabelKey> = inherits.iter().map(|&(label, _)| label).collect();
        let mut due = Vec::new();
        gather_due(&mut self.pending, &labels, &mut due);
        if !due.is_empty() {
            let mut builder = Builder::new(self.phrases, self.elements.len());
            let discard = self.settle(&mut builder, &labels);
            self.elements
                .push((Element::Block(Block { function, program: builder.steps, discard }), mark));
        }
        labels.into_iter().filter_map(|label| self.slot(label)).collect()
    }

    fn block(&mut self, function: FunctionId) -> Block {
        let written = &self.phrases.values.functions[function];
        let length = self.elements.len();
        let labels: Vec<LabelKey> =
            written.parameters.iter().filter_map(|parameter| parameter.seen_as).collect();
        let mut builder = Builder::new(self.phrases, length);
        let discard = self.settle(&mut builder, &labels);
        let slots = labels.into_iter().filter_map(|label| self.slot(label));
        let arguments: Vec<_> = slots.map(|slot| builder.reference(slot)).collect();
        if !written.is_empty_block() {
            builder.set(Value::Call(function, arguments, Extent { length, above: 0 }));
        }
        Block { function, program: builder.steps, discard }
    }

    /// For an empty rule that comes next: builds the labels' values, and runs the actions that are due.
    fn settle(&mut self, builder: &mut Builder, labels: &[LabelKey]) -> Discard {
        let mut due = Vec::new();
        let length = self.elements.len();
        gather_due(&mut self.pending, labels, &mut due);
        let mut start = due.first().map_or(length, |node| node.symbols.start);
        builder.settle(due);
        for earlier in self.consumed.iter().rev() {
            if earlier.end > start {
                start = start.min(earlier.start);
            }
        }
        self.consumed.push(start..length + 1);
        let values = stacked(&self.pending).into_iter().rev().filter(|value| value.start >= start);
        Discard {
            values: values.map(|value| value.value_type).collect(),
            symbols: length + 1 - start,
        }
    }
}
