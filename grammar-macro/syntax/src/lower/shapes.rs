//! What each reduction does to a tree under `#![tree]`.
//!
//! Each symbol on the parse stack stands for a list of children that have no parent yet: a token for
//! one leaf, a rule for its node, and a list or a template for any number. A reduction makes the list
//! for its rule out of those of its symbols. For the copy `NAME "(" sep1<arg, ","> ")"` of
//!
//! ```text
//! call { callee:NAME "(" args:sep<arg, ","> ")" }
//! ```
//!
//! that is `Node(call, [Labelled(callee, [0]), 1, Labelled(args, [2]), 3])`.

use super::phrases::{Arm, Atom, Part, PhraseId, PhraseKind, Phrases};
use super::write_out::Mark;
use crate::checked::{Checked, FieldId, KindId, Kinds};

/// Some children, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Those of the production's symbol with this index. Each symbol is in a shape once, in order.
    Symbol(usize),
    /// One node, which is the parent of these. Their labels and separators mean nothing outside it.
    Node(KindId, Vec<Shape>),
    /// These, each with one more label, unless it is a separator already.
    Labelled(FieldId, Vec<Shape>),
    /// These, as separators: the label of a list names only its items.
    Separator(Vec<Shape>),
}

/// The children that a production gives.
#[derive(Clone, Debug, Default)]
pub struct Shapes {
    /// Anywhere but at the root. There too, if [`Self::at_root`] is `None`.
    pub inside: Vec<Shape>,
    /// For an entry's alternative that is just one other rule, and so makes a node only at the root.
    pub at_root: Option<Shape>,
}

impl Shapes {
    /// Whether a tree needs to hear of the reduction, even if it has only one symbol.
    pub fn change_anything(&self) -> bool {
        self.at_root.is_some() || self.inside.iter().any(|shape| !matches!(shape, Shape::Symbol(_)))
    }
}

pub(super) struct Shaper<'a> {
    pub(super) phrases: &'a Phrases,
    pub(super) checked: &'a Checked,
    pub(super) kinds: &'a Kinds,
}

impl Shaper<'_> {
    /// For a copy of the phrase's arm. `symbol_marks` has the index of each symbol's mark.
    pub(super) fn shapes(
        &self,
        phrase: PhraseId,
        arm: &Arm,
        marks: &[Mark],
        symbol_marks: &[usize],
    ) -> Shapes {
        let children = self.children(marks, symbol_marks);
        // An inlined rule has productions of its own only as an entry.
        let kind = self.kind(phrase, arm).or_else(|| match self.phrases.all[phrase].kind {
            PhraseKind::Inline(definition) => self.kinds.definitions[definition],
            _ => None,
        });
        let Some(kind) = kind else { return Shapes { inside: children, at_root: None } };
        let node = Shape::Node(kind, children);
        if !self.only_passes_on(phrase, arm) {
            return Shapes { inside: vec![node], at_root: None };
        }
        // With no node, a label would name a child of some other rule's.
        let inside = (0..symbol_marks.len()).map(Shape::Symbol).collect();
        Shapes { inside, at_root: self.phrases.entries.contains(&phrase).then_some(node) }
    }

    fn children(&self, marks: &[Mark], symbol_marks: &[usize]) -> Vec<Shape> {
        let mut shapes = Vec::new();
        let mut starts = Vec::new();
        let mut symbols = symbol_marks.iter().enumerate().peekable();
        for (index, &mark) in marks.iter().enumerate() {
            match mark {
                Mark::Open => starts.push(shapes.len()),
                Mark::Leaf(part) => {
                    let own = std::iter::from_fn(|| symbols.next_if(|&(_, &mark)| mark == index));
                    shapes.extend(
                        self.named(part, own.map(|(symbol, _)| Shape::Symbol(symbol)).collect()),
                    );
                }
                Mark::Close(part, phrase, arm) => {
                    let mut inner = shapes.split_off(starts.pop().unwrap_or_default());
                    if let Some(kind) = self.kind(phrase, &self.phrases.all[phrase].arms[arm]) {
                        inner = vec![Shape::Node(kind, inner)];
                    }
                    shapes.extend(self.named(part, inner));
                }
            }
        }
        shapes
    }

    fn named(&self, part: Part, mut shapes: Vec<Shape>) -> Vec<Shape> {
        if shapes.is_empty() {
            return shapes;
        }
        for field in self.phrases.fields(part) {
            shapes = vec![Shape::Labelled(field, shapes)];
        }
        if part.is_separator { vec![Shape::Separator(shapes)] } else { shapes }
    }

    /// The node that an arm makes where it is used.
    fn kind(&self, phrase: PhraseId, arm: &Arm) -> Option<KindId> {
        let of_rule = match self.phrases.all[phrase].kind {
            PhraseKind::Named(id) => self.kinds.definitions[id],
            PhraseKind::Inline(id) => {
                self.kinds.definitions[id].filter(|_| self.checked.definitions[id].node.is_some())
            }
            PhraseKind::Shorthand | PhraseKind::Repetition => return None,
        };
        self.kinds.alternatives[arm.alternative].or(of_rule)
    }

    /// Whether the arm is a rule's, has no `#[node]`, and is just one other rule.
    fn only_passes_on(&self, phrase: PhraseId, arm: &Arm) -> bool {
        let is_rule = |phrase: PhraseId| match self.phrases.all[phrase].kind {
            PhraseKind::Named(id) => self.checked.definitions[id].parameters.is_empty(),
            _ => false,
        };
        let atoms = arm.parts.iter().map(|part| part.atom);
        let mut matching = atoms.filter(|atom| !matches!(atom, Atom::Span | Atom::Block(_)));
        let only = matching.next().filter(|_| matching.next().is_none());
        is_rule(phrase)
            && self.kinds.alternatives[arm.alternative].is_none()
            && matches!(only, Some(Atom::Phrase(only)) if is_rule(only))
    }
}
