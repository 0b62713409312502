//! Turns one written-out copy of an arm into symbols and programs.
//!
//! Written-out parts are built lazily: at the reduction, or at the next mid-rule block if they hold
//! an action or the block looks at them.

use super::phrases::{Arm, Atom, Build, FunctionId, Part, PhraseId, Phrases};
use super::program::{Discard, Extent, Local, Step, Value};
use super::types::TypeId;
use super::write_out::Mark;
use grammar_core::TokenId;
use std::ops::Range;

/// A symbol of a production, before rules are numbered.
pub(super) enum Element {
    Token(TokenId),
    Phrase(PhraseId),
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
    /// Where each of the arm's own parts ends among the elements.
    pub(super) part_ends: Vec<usize>,
    pub(super) program: Vec<Step>,
}

/// A part whose value has not yet gone into its arm's.
struct Node<'a> {
    part: Part,
    symbols: Range<usize>,
    state: State<'a>,
}

enum State<'a> {
    Nothing,
    Stacked(TypeId),
    Text(TokenId),
    /// The span of the enclosing arm.
    Span,
    Unbuilt(&'a Arm, Vec<Node<'a>>),
}

impl Node<'_> {
    fn has_action(&self) -> bool {
        matches!(&self.state, State::Unbuilt(arm, inner)
            if matches!(arm.build, Build::Call(_)) || inner.iter().any(Self::has_action))
    }
}

/// The stacked values under some nodes, from the left, each with the position of its first symbol.
fn stacked(nodes: &[Node]) -> Vec<(TypeId, usize)> {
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

pub(super) fn compile(phrases: &Phrases, phrase: PhraseId, arm: usize, marks: &[Mark]) -> Compiled {
    let (mut elements, mut part_ends) = (Vec::with_capacity(marks.len()), Vec::new());
    let (mut pending, mut opens) = (Vec::<Node>::new(), Vec::new());
    // The symbols that each block so far takes with it in recovery, itself included.
    let mut consumed = Vec::new();
    for (index, &mark) in marks.iter().enumerate() {
        let position = elements.len();
        match mark {
            Mark::Open => opens.push((pending.len(), position)),
            Mark::Close(part, phrase, arm) => {
                let (first, start) = opens.pop().unwrap_or_default();
                let state =
                    State::Unbuilt(&phrases.all[phrase].arms[arm], pending.split_off(first));
                pending.push(Node { part, symbols: start..position, state });
            }
            Mark::Leaf(part) => {
                let on_stack = phrases.value(part.atom).map_or(State::Nothing, State::Stacked);
                let (element, state) = match part.atom {
                    Atom::Token(token) => (Some(Element::Token(token)), on_stack),
                    Atom::Phrase(phrase) => (Some(Element::Phrase(phrase)), on_stack),
                    Atom::Text(token) => (Some(Element::Token(token)), State::Text(token)),
                    Atom::Span => (None, State::Span),
                    Atom::Block(function) => {
                        let block = Builder::new(phrases, position).block(
                            function,
                            &mut pending,
                            &mut consumed,
                        );
                        (Some(block), State::Nothing)
                    }
                };
                elements.extend(element.map(|element| (element, index)));
                pending.push(Node { part, symbols: position..elements.len(), state });
            }
        }
        if opens.is_empty() {
            part_ends.push(elements.len());
        }
    }
    let program = Builder::new(phrases, elements.len()).reduction(phrase, arm, &pending);
    Compiled { elements, part_ends, program }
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

    fn block(
        mut self,
        function: FunctionId,
        pending: &mut [Node],
        consumed: &mut Vec<Range<usize>>,
    ) -> Element {
        let parameters = &self.phrases.values.functions[function].parameters;
        let seen: Vec<usize> = parameters
            .iter()
            .filter_map(|parameter| {
                pending.iter().rposition(|node| node.part.seen_as == parameter.seen_as)
            })
            .collect();
        let is_due = |(index, node): (usize, &Node)| {
            matches!(node.state, State::Unbuilt(..)) && (seen.contains(&index) || node.has_action())
        };
        let first = pending.iter().enumerate().position(is_due).unwrap_or(pending.len());
        self.settle(&mut pending[first..]);

        let mut start = pending.get(first).map_or(self.length, |node| node.symbols.start);
        for earlier in consumed.iter().rev() {
            if earlier.end > start {
                start = start.min(earlier.start);
            }
        }
        consumed.push(start..self.length + 1);
        let values = stacked(pending).into_iter().rev().filter(|&(_, position)| position >= start);
        let discard = Discard {
            values: values.map(|(value, _)| value).collect(),
            symbols: self.length + 1 - start,
        };

        let arguments = seen.iter().map(|&index| self.reference(&pending[index..])).collect();
        if !self.phrases.values.functions[function].is_empty_block() {
            self.set(Value::Call(function, arguments, Extent { length: self.length, above: 0 }));
        }
        Element::Block(Block { function, program: self.steps, discard })
    }

    /// Builds the nodes, and puts their values back on the stacks.
    fn settle(&mut self, nodes: &mut [Node]) {
        self.pop(nodes);
        for node in nodes
            .iter_mut()
            .filter(|node| matches!(node.state, State::Stacked(_) | State::Unbuilt(..)))
        {
            let is_wanted = node.part.kept || node.part.seen_as.is_some();
            let value = self.phrases.value(node.part.atom);
            node.state = match self.evaluate(node, &(0..0), is_wanted).zip(value) {
                Some((local, value)) => {
                    self.steps.push(Step::Push(local, value));
                    State::Stacked(value)
                }
                None => State::Nothing,
            };
        }
    }

    /// A reference to the value of the first node.
    fn reference(&mut self, nodes: &[Node]) -> Local {
        if let State::Stacked(value) = nodes[0].state {
            let above = stacked(&nodes[1..]).iter().filter(|(other, _)| *other == value).count();
            return self.set(Value::Peek(value, above));
        }
        // There is no value only after an error has been reported.
        let local = self.evaluate(&nodes[0], &(0..0), true).unwrap_or(Local(0));
        self.set(Value::Borrow(local))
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
