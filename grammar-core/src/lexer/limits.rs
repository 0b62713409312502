//! The lexer's limits. `docs/limits.md` lists them for users.

/// How deep a pattern may nest, with its names written out. This bounds every recursion over one.
pub(super) const MAX_NESTING: u32 = 100;

/// The most parts that a pattern may have once its names and counted repetitions are written out.
pub(super) const MAX_SIZE: usize = 100_000;

/// The most parts that all the patterns may have together.
pub(super) const MAX_TOTAL_SIZE: usize = 1_000_000;

/// The most bytes of one pattern that may be parsed again, which each name and lookahead causes.
pub(super) const MAX_REPARSED: usize = 2_000_000;

/// The most characters that a lookahead may read. It bounds the lexer's work for each byte.
pub(super) const MAX_LOOKAHEAD: usize = 256;

/// The most states that an automaton may have, before or after it is minimised.
pub(super) const MAX_STATES: usize = 30_000;

/// The most steps that building may take. It stops patterns whose states are few but huge.
const MAX_STEPS: usize = 20_000_000;

/// What is left of [`MAX_STEPS`].
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn new() -> Self {
        Self(MAX_STEPS)
    }

    /// `None` if there are not so many steps left.
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}
