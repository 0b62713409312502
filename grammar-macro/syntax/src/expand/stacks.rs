//! The value stacks: one for each type, all in one tuple.

use super::names::{code, number};
use crate::lower::{Lowered, Step, TypeId, Value};
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

/// The types that are ever on a stack, in the order of the tuple of stacks.
pub(super) struct Stacks(Vec<TypeId>);

impl Stacks {
    pub(super) fn new(lowered: &Lowered) -> Self {
        let mut types: BTreeSet<TypeId> = lowered.values.tokens.iter().flatten().copied().collect();
        types.extend(lowered.discards.iter().flat_map(|discard| discard.values.clone()));
        types.extend(lowered.programs.iter().flatten().filter_map(|step| match step {
            Step::Push(_, stack) | Step::Let(_, Value::Pop(stack)) => Some(*stack),
            _ => None,
        }));
        Self(types.into_iter().collect())
    }

    pub(super) fn types(&self) -> &[TypeId] {
        &self.0
    }

    /// The stack for a type, in a function with the variable `__stacks`.
    pub(super) fn of(&self, value_type: TypeId) -> TokenStream {
        let index = number(self.0.partition_point(|&other| other < value_type));
        code!(__stacks.#index)
    }
}
