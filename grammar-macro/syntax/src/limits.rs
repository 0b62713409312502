//! The front end's limits. `docs/limits.md` states them to users.

/// How deep symbols may nest, and the parts of a Rust type.
pub(crate) const MAX_NESTING: usize = 64;

/// How deep inlined rules and the groups in them may nest.
pub(crate) const MAX_INLINING: usize = 256;

/// The most tokens in a Rust type, as written and once a template's arguments are put in.
pub(crate) const MAX_TYPE_TOKENS: usize = 2_000;

/// The longest notation of a symbol once templates are applied, in bytes.
pub(crate) const MAX_NOTATION: usize = 50_000;

/// The most uses of templates with different arguments.
pub(crate) const MAX_INSTANCES: usize = 5_000;

/// The most productions that one alternative may be written out to.
pub(crate) const MAX_WRITTEN_OUT: usize = 4_096;

/// The most symbols and groups that writing out may make, in all.
pub(crate) const MAX_WRITTEN_SYMBOLS: usize = 2_000_000;

/// The most states in all the automata built to find out which shorthands to write out.
pub(crate) const MAX_TRIAL_STATES: usize = 300_000;

/// The most options that `#[cfg]` may test. Each takes one of the 128 levels to which rustc expands macros.
pub(crate) const MAX_CFG_OPTIONS: usize = 100;

/// The most kinds of nodes under `#![tree]`, and the most different labels. A node has 14 bits for its labels.
pub(crate) const MAX_TREE_NAMES: usize = 10_000;
