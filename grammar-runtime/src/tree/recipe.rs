//! What generated code says about a grammar's trees.

/// A kind as the generated enum numbers it.
pub(super) type KindId = u16;

/// A label, as an index into [`Recipes::fields`].
pub(super) type FieldId = u16;

/// Every grammar's enum starts with `Literal`, and then has these.
pub(super) const SKIPPED: KindId = 1;
pub(super) const ERROR: KindId = 2;

/// All that a tree needs besides the parser's tables.
pub struct Recipes {
    /// For each production.
    pub productions: &'static [Recipe],
    /// The productions that make a node only at the root, with their recipes there.
    pub at_root: &'static [(u32, Recipe)],
    /// The kind of each token's leaves.
    pub tokens: &'static [KindId],
    /// The kind of each pattern's leaves.
    pub patterns: &'static [KindId],
    /// The kind of each rule, for when repair inserts it.
    pub rules: &'static [KindId],
    /// The labels.
    pub fields: &'static [&'static str],
}

/// What a reduction does: these operations, and then, if it has a kind, one node of it all.
pub struct Recipe(pub &'static [Op], pub Option<KindId>);

/// An operation on the children of some of a production's symbols. Its first two numbers are a range
/// of those, which is never empty. Inner ranges come before outer ones.
#[derive(Clone, Copy)]
pub enum Op {
    /// Gives each a label.
    Label(u16, u16, FieldId),
    /// Keeps later labels off them.
    Separate(u16, u16),
    /// Gives them a parent.
    Node(u16, u16, KindId),
    /// Puts a symbol with no children at this index, for an inlined node that has no symbol.
    Blank(u16),
    /// Nothing, unless this turns out to be the last reduction: see [`Recipes::at_root`].
    MayBeRoot,
}
