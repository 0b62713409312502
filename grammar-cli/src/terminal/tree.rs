//! Parse trees for display. They are flat, so that depth costs no native stack.

use std::io::{self, Write};

use crate::terminal::text::printable;

/// Lines deeper than this are numbered, not indented further.
const MAX_INDENT: usize = 60;

#[derive(Default)]
pub(crate) struct Tree {
    /// Parents come before their children, and children in order.
    pub(crate) nodes: Vec<Node>,
}

pub(crate) struct Node {
    pub(crate) depth: usize,
    pub(crate) label: String,
}

impl Tree {
    pub(crate) fn push(&mut self, depth: usize, label: impl Into<String>) {
        self.nodes.push(Node { depth, label: label.into() });
    }

    /// From nodes in the order that a bottom-up parser makes them, each with its number of children.
    pub(crate) fn from_postorder(nodes: Vec<(String, usize)>) -> Self {
        let mut roots = Vec::new();
        let mut linked = Vec::new();
        for (label, children) in nodes {
            linked.push((label, roots.split_off(roots.len() - children)));
            roots.push(linked.len() - 1);
        }
        let mut tree = Self::default();
        let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (0, root)).collect();
        while let Some((depth, node)) = pending.pop() {
            let (label, children) = std::mem::take(&mut linked[node]);
            tree.push(depth, label);
            pending.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
        }
        tree
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut has_sibling_below = vec![false; self.nodes.len()];
        let mut seen = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            seen.resize(node.depth + 1, false);
            has_sibling_below[index] = std::mem::replace(&mut seen[node.depth], true);
        }
        let mut rails = Vec::new();
        for (node, &continues) in self.nodes.iter().zip(&has_sibling_below) {
            rails.truncate(node.depth.saturating_sub(1));
            write!(out, "{}", rails[..rails.len().min(MAX_INDENT)].concat())?;
            if rails.len() > MAX_INDENT {
                write!(out, "[{}] ", node.depth)?;
            }
            if node.depth > 0 {
                write!(out, "{}", if continues { "├─ " } else { "└─ " })?;
                rails.push(if continues { "│  " } else { "   " });
            }
            writeln!(out, "{}", printable(&node.label))?;
        }
        Ok(())
    }
}
