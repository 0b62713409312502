//! Example inputs, as parse trees.

use crate::{ProductionId, RuleId, Symbol};

/// A parse tree. Its depth is bounded, so it is safe to recurse on.
#[derive(Debug, PartialEq, Eq)]
pub enum Tree {
    /// A token, or a rule that stands for any text it matches.
    Leaf(Symbol),
    /// Where the parser has to choose: the last child of the node to reduce, or just before the
    /// token to shift.
    Dot,
    /// A production, with a child for each of its symbols, and perhaps the dot.
    Node(ProductionId, Vec<Tree>),
}

impl Tree {
    /// Calls `visit` with the leaves in order, and with `None` for the dot.
    fn visit_leaves(&self, visit: &mut dyn FnMut(Option<Symbol>)) {
        match self {
            Self::Leaf(symbol) => visit(Some(*symbol)),
            Self::Dot => visit(None),
            Self::Node(_, children) => {
                for child in children {
                    child.visit_leaves(visit);
                }
            }
        }
    }
}

/// A whole input from an entry point, parsed.
#[derive(Debug)]
pub struct Parse {
    /// The entry's rule.
    pub entry: RuleId,
    /// The root is the entry's augmented production.
    pub tree: Tree,
}

impl Parse {
    /// The input.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        self.tree.visit_leaves(&mut |leaf| symbols.extend(leaf));
        symbols
    }

    /// How many symbols come before the conflict.
    pub fn dot(&self) -> usize {
        let mut count = 0;
        let mut is_past = false;
        self.tree.visit_leaves(&mut |leaf| {
            is_past |= leaf.is_none();
            count += usize::from(!is_past);
        });
        count
    }
}
