//! What `#![tree]` declares: the kinds of nodes, and the labels that name their children.

use super::{AlternativeId, DefinitionId};
use grammar_core::{IdVec, TokenId};
use proc_macro2::Ident;

grammar_core::ids! {
    /// A variant of the enum, which is also its `u16`.
    KindId;
    /// A label. Those that are spelt alike are one.
    FieldId;
}

impl KindId {
    /// A token with no name.
    pub const LITERAL: Self = Self(0);
    /// Skipped text.
    pub const SKIPPED: Self = Self(1);
    /// Text that repair drops, and what `error` matches.
    pub const ERROR: Self = Self(2);
}

/// The names of [`KindId::LITERAL`], [`KindId::SKIPPED`] and [`KindId::ERROR`].
pub(crate) const BUILT_IN_KINDS: [&str; 3] = ["Literal", "Skipped", "Error"];

/// The kind of everything that has one.
#[derive(Clone)]
pub struct Kinds {
    /// The enum.
    pub name: Ident,
    /// Without an `r#`. Each can be a raw identifier.
    pub variants: IdVec<KindId, String>,
    /// Of each token's leaves.
    pub tokens: IdVec<TokenId, KindId>,
    /// Of the leaves for each of [`super::Checked::patterns`].
    pub patterns: Vec<KindId>,
    /// `None` for a template with no `#[node]`.
    pub definitions: IdVec<DefinitionId, Option<KindId>>,
    /// Those of `#[node]`.
    pub alternatives: IdVec<AlternativeId, Option<KindId>>,
    /// Without an `r#`, in ascending order.
    pub fields: IdVec<FieldId, String>,
}

impl Kinds {
    /// The field for a label of the grammar's.
    pub(crate) fn field(&self, label: &Ident) -> Option<FieldId> {
        let index = self.fields.binary_search(&crate::rust::unraw(label)).ok()?;
        Some(FieldId(index as u32))
    }
}
