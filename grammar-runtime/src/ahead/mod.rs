//! Follows every move of a fork, on the tables alone, until one reading is left.
//!
//! The readings share their stacks in a graph (Tomita, 1985). A *node* is a state at one place in the
//! input, and an *edge* is a symbol that leads to it from a node further down. Readings that are in
//! the same state at the same place have one node, so what follows is read once for all of them.
//! After `(a = (`, where `a` is an expression in one reading and a parameter in the other:
//!
//! ```text
//!              ┌─ expr ── ○ ─ "=" ─ ○ ─ "(" ─┐
//! real ─ "(" ─ ○                             ○  the only top
//!              └─ param ─ ○ ─ "=" ─ ○ ─ "(" ─┘
//! ```
//!
//! No value is built. Each edge has a *log* of the moves that were chosen within its symbol. Two
//! readings that give the same edge have met, and the one with the better log stays. When one path is
//! left, its logs tell the machine which move to make at each fork, and it runs each action once.
//!
//! Empty symbols are edges between nodes at the same place. A new edge under one of those opens new
//! paths from above, so the reductions from above are made again (Nozohoor-Farshi, 1991).

mod frontier;
mod graph;
mod log;

pub(crate) use graph::Graph;
