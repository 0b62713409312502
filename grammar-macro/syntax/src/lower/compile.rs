//! Turns one written-out copy of an arm into symbols and programs.
//!
//! Written-out parts are built lazily: at the reduction, or at the next mid-rule block if they hold
//! an action or the block looks at them.
//!
//! A block in a repetition may look at values to the left of the repetition. Those are at the same
//! places in every round, so the repetition is compiled once for each list of places.

use super::guards::guard_program;
use super::phrases::{Arm, Atom, Build, FunctionId, LabelKey, Part, PhraseId, Phrases};
use super::program::{Discard, Extent, GuardProgram, Local, Step, Value};
use super::types::TypeId;
use super::write_out::Mark;
use crate::Diagnostic;
use grammar_core::TokenId;
use std::ops::Range;

/// A symbol of a production, before rules are numbered.
pub(super) enum Element {
    Token(TokenId),
    /// With the place of each value that it inherits.
    Phrase(PhraseId, Vec<Place>),
    Block(Block),
}

/// Where a label's value is to be found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    /// On a stack, with this many values over it.
    Stacked(TypeId, usize),
    /// In the input, for a token with this many symbols over it.
    Text(TokenId, usize),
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
    /// Where each of the arm's own parts ends among the elements.
    pub(super) part_ends: Vec<usize>,
    pub(super) program: Vec<Step>,
    pub(super) guard: Option<GuardProgram>,
}

/// A part whose value has not yet gone into its arm's.
pub(super) struct Node<'a> {
    pub(super) part: Part,
    pub(super) symbols: Range<usize>,
    pub(super) state: State<'a>,
}

pub(super) enum State<'a> {
    Nothing,
    Stacked(TypeId),
    Text(TokenId),
    /// The span of the enclosing arm.
    Span,
    Unbuilt(&'a Arm, Vec<Node<'a>>),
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

/// The stacked values under some nodes, from the left, each with the position of its first symbol.
pub(super) fn stacked(nodes: &[Node]) -> Vec<(TypeId, usize)> {
    let mut all = Vec::new();
    for node in nodes {
        match &node.state {
            State::Stacked(value) => all.push((*value, node.symbols.start)),
            State::Unbuilt(_, inner) => all.append(&mut stacked(inner)),
            _ => {}
        }
    }
    all
}

/// `places` are those of the values that the phrase inherits, at its start.
pub(super) fn compile(
    phrases: &Phrases,
    phrase: PhraseId,
    arm: usize,
    marks: &[Mark],
    places: &[Place],
) -> Result<Compiled, Diagnostic> {
    let keys = phrases.all[phrase].inherits.iter().map(|&(key, _)| key);
    let mut left = Left {
        phrases,
        inherited: keys.zip(places.iter().copied()).collect(),
        elements: Vec::with_capacity(marks.len()),
        pending: Vec::new(),
        consumed: Vec::new(),
    };
    let (mut opens, mut part_ends) = (Vec::new(), Vec::new());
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
            part_ends.push(left.elements.len());
        }
    }
    let program = Builder::new(phrases, left.elements.len()).reduction(phrase, arm, &left.pending);
    let guard = phrases.all[phrase].arms[arm].guard;
    let guard = guard
        .map(|guard| guard_program(phrases, guard, &left.pending, left.elements.len()))
        .transpose()?;
    Ok(Compiled { elements: left.elements, part_ends, program, guard })
}

/// A production so far.
struct Left<'a> {
    phrases: &'a Phrases,
    inherited: Vec<(LabelKey, Place)>,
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

    /// `None` if the value is not built.
    fn place(&self, label: LabelKey) -> Option<Place> {
        let (place, over, end) =
            match self.pending.iter().rposition(|node| node.part.seen_as == Some(label)) {
                Some(index) => {
                    let place = match self.pending[index].state {
                        State::Stacked(value) => Place::Stacked(value, 0),
                        State::Text(token) => Place::Text(token, 0),
                        _ => return None,
                    };
                    (place, &self.pending[index + 1..], self.pending[index].symbols.end)
                }
                None => {
                    (self.inherited.iter().find(|(key, _)| *key == label)?.1, &self.pending[..], 0)
                }
            };
        Some(match place {
            Place::Stacked(value, above) => Place::Stacked(
                value,
                above + stacked(over).iter().filter(|(other, _)| *other == value).count(),
            ),
            Place::Text(token, above) => Place::Text(token, above + self.elements.len() - end),
        })
    }

    /// The places of what a repetition inherits. If some are not built, or actions are due before
    /// its blocks, an empty rule goes first to see to that.
    fn bequeath(&mut self, phrase: PhraseId, mark: usize) -> Vec<Place> {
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
        labels.into_iter().filter_map(|label| self.place(label)).collect()
    }

    fn block(&mut self, function: FunctionId) -> Block {
        let (written, length) = (&self.phrases.values.functions[function], self.elements.len());
        let labels: Vec<LabelKey> =
            written.parameters.iter().filter_map(|parameter| parameter.seen_as).collect();
        let mut builder = Builder::new(self.phrases, length);
        let discard = self.settle(&mut builder, &labels);
        let places = labels.into_iter().filter_map(|label| self.place(label));
        let arguments: Vec<_> = places.map(|place| builder.reference(place)).collect();
        if !written.is_empty_block() {
            builder.set(Value::Call(function, arguments, Extent { length, above: 0 }));
        }
        Block { function, program: builder.steps, discard }
    }

    /// For an empty rule that comes next: builds the labels' values, and runs the actions that are due.
    fn settle(&mut self, builder: &mut Builder, labels: &[LabelKey]) -> Discard {
        let (mut due, length) = (Vec::new(), self.elements.len());
        gather_due(&mut self.pending, labels, &mut due);
        let mut start = due.first().map_or(length, |node| node.symbols.start);
        builder.settle(due);
        for earlier in self.consumed.iter().rev() {
            if earlier.end > start {
                start = start.min(earlier.start);
            }
        }
        self.consumed.push(start..length + 1);
        let values =
            stacked(&self.pending).into_iter().rev().filter(|&(_, position)| position >= start);
        Discard { values: values.map(|(value, _)| value).collect(), symbols: length + 1 - start }
    }
}

/// Writes one program.
struct Builder<'a> {
    phrases: &'a Phrases,
    /// How many of the production's symbols are on the parse stack.
    length: usize,
    steps: Vec<Step>,
    /// The values taken off the stacks and not yet used, leftmost last.
    popped: Vec<Local>,
}

impl<'a> Builder<'a> {
    fn new(phrases: &'a Phrases, length: usize) -> Self {
        Self { phrases, length, steps: Vec::new(), popped: Vec::new() }
    }

    fn set(&mut self, value: Value) -> Local {
        let local = Local(self.steps.len());
        self.steps.push(Step::Let(local, value));
        local
    }

    fn pop(&mut self, nodes: &[Node]) {
        for (value, _) in stacked(nodes).into_iter().rev() {
            let local = self.set(Value::Pop(value));
            self.popped.push(local);
        }
    }

    fn extent(&self, symbols: &Range<usize>) -> Extent {
        Extent { length: symbols.len(), above: self.length - symbols.end }
    }

    fn reduction(mut self, phrase: PhraseId, arm: usize, nodes: &[Node]) -> Vec<Step> {
        let (value, whole) = (self.phrases.all[phrase].value, 0..self.length);
        let build = self.phrases.all[phrase].arms[arm].build;
        if let (Build::Extend, Some(list)) = (build, value) {
            self.pop(&nodes[1..]);
            let item = self.arguments(&nodes[1..], &whole, true).pop();
            self.steps.push(Step::Extend(item, list));
            return self.steps;
        }
        self.pop(nodes);
        if let (Some(local), Some(value)) = (self.build(build, nodes, &whole, value), value) {
            // The lowest value of its type can stay where it is.
            let is_pop =
                |step: &Step| matches!(step, Step::Let(_, Value::Pop(from)) if *from == value);
            if self.steps.iter().rposition(is_pop) == Some(local.0) {
                self.steps.remove(local.0);
            } else {
                self.steps.push(Step::Push(local, value));
            }
        }
        self.steps
    }

    /// Builds the nodes, and puts their values back on the stacks.
    fn settle(&mut self, nodes: Vec<&mut Node>) {
        nodes.iter().rev().for_each(|node| self.pop(std::slice::from_ref(node)));
        for node in nodes {
            let value = self.phrases.value(node.part.atom);
            node.state = match self.evaluate(node, &(0..0), true).zip(value) {
                Some((local, value)) => {
                    self.steps.push(Step::Push(local, value));
                    State::Stacked(value)
                }
                None => State::Nothing,
            };
        }
    }

    fn reference(&mut self, place: Place) -> Local {
        match place {
            Place::Stacked(value, above) => self.set(Value::Peek(value, above)),
            Place::Text(token, above) => {
                let text = self.set(Value::Text(token, above));
                self.set(Value::Borrow(text))
            }
        }
    }

    /// Runs the node's actions, and gives its value if that is wanted. `whole` is its arm.
    fn evaluate(&mut self, node: &Node, whole: &Range<usize>, is_wanted: bool) -> Option<Local> {
        let local = match &node.state {
            State::Stacked(_) => self.popped.pop(),
            State::Text(token) if is_wanted => {
                Some(self.set(Value::Text(*token, self.length - node.symbols.end)))
            }
            State::Span if is_wanted => Some(self.set(Value::Span(self.extent(whole)))),
            State::Unbuilt(arm, inner) => {
                let value = self.phrases.value(node.part.atom).filter(|_| is_wanted);
                self.build(arm.build, inner, &node.symbols, value)
            }
            _ => None,
        };
        local.filter(|_| is_wanted)
    }

    fn arguments(&mut self, nodes: &[Node], whole: &Range<usize>, is_wanted: bool) -> Vec<Local> {
        nodes
            .iter()
            .filter_map(|node| self.evaluate(node, whole, is_wanted && node.part.kept))
            .collect()
    }

    /// Makes a value of the `wanted` type. With none, only actions run.
    fn build(
        &mut self,
        build: Build,
        nodes: &[Node],
        whole: &Range<usize>,
        wanted: Option<TypeId>,
    ) -> Option<Local> {
        if let Build::Call(function) = build {
            let arguments = self.arguments(nodes, whole, true);
            let local = self.set(Value::Call(function, arguments, self.extent(whole)));
            return wanted.map(|_| local);
        }
        let arguments = self.arguments(nodes, whole, wanted.is_some());
        let (wanted, first) = (wanted?, arguments.first().copied());
        let value = match build {
            Build::Some | Build::None => Value::Optional(first),
            Build::List => Value::List(first),
            Build::Bool(value) => Value::Bool(value),
            Build::Count(count) => Value::Count(count),
            _ => {
                let gathered = if let [only] = arguments[..] {
                    only
                } else {
                    self.set(Value::Tuple(arguments))
                };
                match build {
                    Build::Convert(blame) => Value::Convert(gathered, wanted, blame),
                    Build::Same(blame) => Value::Same(gathered, wanted, blame),
                    _ => return Some(gathered),
                }
            }
        };
        Some(self.set(value))
    }
}
