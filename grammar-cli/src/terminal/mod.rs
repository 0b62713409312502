//! What the commands write for a person to read: messages, columns and trees.

pub(crate) mod diagnostic;
pub(crate) mod text;
pub(crate) mod tree;
