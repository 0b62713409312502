//! Lossless syntax trees, for `#![tree]`.
//!
//! ```text
//! entry      `tree_NAME`: recovery, with the builder as its sink
//!   builder    follows the parser's moves, by the grammar's recipes
//!     gap        what lies between two tokens: skips, and text that recovery drops
//! view       what users see: `Tree`, `Node`, `Event`
//! records    the nodes, in one vector
//!   marks      the labels on a node, in two bytes
//! ```

mod builder;
mod entry;
mod gap;
mod marks;
mod outline;
mod recipe;
mod records;
mod view;

pub use entry::tree_text;
pub use recipe::{Op, Recipe, Recipes};
pub use view::{Event, Node, Tree};
