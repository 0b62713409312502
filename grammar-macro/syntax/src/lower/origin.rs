//! The way back from the core grammar to what the user wrote.

use crate::Location;
use crate::checked::{AlternativeId, DefinitionId};
use std::ops::Range;

/// Where a rule of the core grammar comes from.
#[derive(Clone, Copy)]
pub struct RuleOrigin {
    /// What sort of rule it is.
    pub kind: RuleKind,
    /// The definition's name, the shorthand's first use, or the block.
    pub location: Location,
}

/// What a rule of the core grammar stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleKind {
    /// A rule of the user's, or an instance of a template.
    Named(DefinitionId),
    /// The helper rule for a shorthand that is not written out. It takes part in no conflict.
    Shorthand,
    /// The left-recursive helper rule for `x+` or `sep1<x, s>`.
    Repetition,
    /// The empty rule that runs a mid-rule block.
    Block,
    /// The augmented rule of an entry.
    Augmented,
}

/// Where a production comes from.
#[derive(Default)]
pub struct Origin {
    /// The alternative that it is a copy of. For a helper rule or a block, the first that uses it.
    /// `None` for an augmented production.
    pub alternative: Option<AlternativeId>,
    /// The parts that it is written with.
    pub(crate) parts: Vec<WrittenPart>,
    /// The alternatives whose `#[prec]` and `#[shift]` apply to it.
    pub covered_by: Vec<AlternativeId>,
}

/// One part of an alternative, in one of its copies.
pub(crate) struct WrittenPart {
    pub(crate) notation: String,
    /// The production's symbols that are made from it. A part that is written out may have any
    /// number.
    pub(crate) symbols: Range<usize>,
}
