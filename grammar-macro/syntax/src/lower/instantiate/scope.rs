//! The labels that a mid-rule block can see: those to its left, in its own group and in the groups
//! around that.

use super::mention::{Mention, mention};
use crate::Diagnostic;
use crate::Diagnostics;
use crate::checked::{Symbol, SymbolKind};
use crate::lower::phrases::{FunctionId, LabelKey, Parameter, Part};
use crate::lower::types::TypeId;
use crate::rust::Code;
use crate::tree::Label;
use proc_macro2::Ident;

/// The labels to the left of a symbol.
#[derive(Default)]
pub(super) struct Scope<'a> {
    labels: Vec<Declared<'a>>,
    /// How many of them are outside the template argument that we are in.
    out_of_reach: usize,
    /// The blocks so far.
    blocks: Vec<FunctionId>,
    /// Whether nothing gets the value of the symbol that we are in, so that its type does not matter.
    pub(super) is_dropped: bool,
}

struct Declared<'a> {
    name: &'a Ident,
    symbol: &'a Symbol,
    /// In its sequence.
    position: usize,
    value_type: TypeId,
    /// The index of the last block that looks at it.
    seen_by: Option<usize>,
}

impl Declared<'_> {
    fn key(&self) -> LabelKey {
        LabelKey(address(self.symbol))
    }
}

/// Identifies a node of the checked tree. Only ever looked up, so it has no effect on any order.
pub(super) fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}

impl<'a> Scope<'a> {
    pub(super) fn depth(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn declare(&mut self, symbol: &'a Symbol, position: usize, value: Option<TypeId>) {
        if let (Some(Label::Name { name, .. }), Some(value_type)) = (&symbol.label, value) {
            self.labels.push(Declared { name, symbol, position, value_type, seen_by: None });
        }
    }

    /// Ends the labels after the first `depth`, and marks the parts that blocks have looked at.
    pub(super) fn close(&mut self, depth: usize, parts: &mut [Part]) {
        for label in self.labels.drain(depth..).filter(|label| label.seen_by.is_some()) {
            parts[label.position].seen_as = Some(label.key());
        }
    }

    /// The parameters of the block that comes next: the labels that it mentions, unless a later one
    /// of the same name hides them. Reports those that it cannot see.
    pub(super) fn parameters_of(
        &mut self,
        block: &Code,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        let mut names = Vec::new();
        for (index, label) in self.labels.iter_mut().enumerate().rev() {
            if names.contains(&label.name) {
                continue;
            }
            names.push(label.name);
            let Some(mention) = mention(block, label.name) else { continue };
            let (obstacle, help) = match label.symbol.kind {
                SymbolKind::Span => {
                    ("it is not known yet", "use `spanned<x>` for the span of one symbol")
                }
                _ if index < self.out_of_reach => (
                    "it is outside the template argument that the block is in",
                    "save it in `self` with a block before that",
                ),
                _ => {
                    label.seen_by = Some(self.blocks.len());
                    let parameter = Parameter {
                        label: label.symbol.label.clone(),
                        value_type: label.value_type,
                        seen_as: Some(label.key()),
                    };
                    parameters.insert(0, parameter);
                    continue;
                }
            };
            if let Mention::Variable(span) = mention {
                let message = format!("this block cannot see `{}`: {obstacle}", label.name);
                diagnostics.push(Diagnostic::error(span, message).help(help));
            }
        }
        parameters
    }

    pub(super) fn add_block(&mut self, block: FunctionId) {
        self.blocks.push(block);
    }

    pub(super) fn blocks_met(&self) -> usize {
        self.blocks.len()
    }

    /// The labels that the blocks after the first `start` look at, each with one of those blocks.
    pub(super) fn seen_since(&self, start: usize) -> Vec<(LabelKey, FunctionId)> {
        let seen = self.labels.iter().filter_map(|label| {
            Some((label.key(), self.blocks[label.seen_by.filter(|&block| block >= start)?]))
        });
        seen.collect()
    }

    /// Runs `inside` with this for [`Self::is_dropped`].
    pub(super) fn dropping<T>(
        &mut self,
        is_dropped: bool,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.is_dropped, is_dropped);
        let result = inside(self);
        self.is_dropped = outer;
        result
    }

    /// For a template's argument, where the labels so far are at no fixed place.
    pub(super) fn apart<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.out_of_reach, self.labels.len());
        let result = inside(self);
        self.out_of_reach = outer;
        result
    }
}
