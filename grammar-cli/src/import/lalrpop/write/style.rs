//! Which kind of module is written.

#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    /// Whether the module stands in for the one that LALRPOP generates.
    pub(crate) is_drop_in: bool,
    /// Whether `lalrpop-util` is older than 0.20, which renamed `UnrecognizedEOF`.
    pub(crate) is_before_0_20: bool,
    /// Whether the grammar needs more than LALR(1).
    pub(crate) is_lr1: bool,
}
