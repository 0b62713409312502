//! The parts of a copy whose values have not yet gone into its own.
//!
//! They form a tree, since a part that is written out has parts itself. With `a` and `b` shifted in
//! the copy `a "," b` of `a ("," b)?`, it is
//!
//! ```text
//! Stacked(A)   Unbuilt(Some, [Unbuilt(Gather, [Nothing, Stacked(B)])])
//! ```

use super::phrases::{Arm, Part};
use super::types::TypeId;
use grammar_core::TokenId;
use std::ops::Range;

/// A part whose value has not yet gone into its arm's.
pub(super) struct Node<'a> {
    pub(super) part: Part,
    pub(super) symbols: Range<usize>,
    pub(super) state: State<'a>,
}

pub(super) enum State<'a> {
    /// It has no value.
    Nothing,
    /// Its value is on the stack of this type.
    Stacked(TypeId),
    /// Its value is the text of this token, in the input.
    Text(TokenId),
    /// The span of the enclosing arm.
    Span,
    /// It is written out as this arm, whose parts are still apart.
    Unbuilt(&'a Arm, Vec<Node<'a>>),
}

/// Where a label's value is to be found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    /// On a stack, with this many values over it.
    Stacked(TypeId, usize),
    /// In the input, for a token with this many symbols over it.
    Text(TokenId, usize),
}

/// A value that is on a stack.
pub(super) struct StackedValue {
    pub(super) value_type: TypeId,
    /// The position of its first symbol in the production.
    pub(super) start: usize,
}

/// The stacked values under some nodes, from the left.
pub(super) fn stacked(nodes: &[Node]) -> Vec<StackedValue> {
    let mut all = Vec::new();
    for node in nodes {
        match &node.state {
            &State::Stacked(value_type) => {
                all.push(StackedValue { value_type, start: node.symbols.start })
            }
            State::Unbuilt(_, inner) => all.append(&mut stacked(inner)),
            _ => {}
        }
    }
    all
}
