//! Writes the program for a reduction or a mid-rule block.
//!
//! It pops the values from the right, and builds them from the left, so that actions run in the
//! order of the input. For the copy `a "," b` of `a ("," b)? => |x, y| …`:
//!
//! ```text
//! let b = pop();  let a = pop();
//! let y = Some(b);
//! push(action(a, y));
//! ```

use super::pending::{Node, Slot, State, stacked};
use super::phrases::{Build, PhraseId, Phrases};
use super::program::{Extent, Local, Step, Value, add_let};
use super::types::TypeId;
use std::ops::Range;

/// Writes one program.
pub(super) struct Builder<'a> {
    phrases: &'a Phrases,
    /// How many of the production's symbols are on the parse stack.
    length: usize,
    pub(super) steps: Vec<Step>,
    /// The values taken off the stacks and not yet used, leftmost last.
    popped: Vec<Local>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(phrases: &'a Phrases, length: usize) -> Self {
        Self { phrases, length, steps: Vec::new(), popped: Vec::new() }
    }

    pub(super) fn set(&mut self, value: Value) -> Local {
        add_let(&mut self.steps, value)
    }

    fn pop(&mut self, nodes: &[Node]) {
        for value in stacked(nodes).into_iter().rev() {
            let local = self.set(Value::Pop(value.value_type));
            self.popped.push(local);
        }
    }

    fn extent(&self, symbols: &Range<usize>) -> Extent {
        Extent { length: symbols.len(), above: self.length - symbols.end }
    }

    pub(super) fn reduction(mut self, phrase: PhraseId, arm: usize, nodes: &[Node]) -> Vec<Step> {
        let value = self.phrases.all[phrase].value;
        let whole = 0..self.length;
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
    pub(super) fn settle(&mut self, nodes: Vec<&mut Node>) {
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

    pub(super) fn reference(&mut self, slot: Slot) -> Local {
        match slot {
            Slot::Stacked(value, above) => self.set(Value::Peek(value, above)),
            Slot::Text(token, above) => {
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
        let wanted = wanted?;
        let first = arguments.first().copied();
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
