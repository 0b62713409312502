//! Example inputs, as parse trees.

use crate::{Grammar, ProductionId, RuleId, Symbol};

/// A parse tree. Its depth is bounded, so it is safe to recurse on.
#[derive(Clone, Debug, PartialEq, Eq)]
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
    /// The leaves in order, with `None` for the dot.
    pub fn leaves(&self) -> Vec<Option<Symbol>> {
        match self {
            Self::Leaf(symbol) => vec![Some(*symbol)],
            Self::Dot => vec![None],
            Self::Node(_, children) => children.iter().flat_map(Self::leaves).collect(),
        }
    }

    /// On one line, with every node in brackets: `e[ e[ e + e • ] + e ]`.
    pub fn bracketed(&self, grammar: &Grammar) -> String {
        match self {
            Self::Leaf(symbol) => grammar.name(*symbol).to_owned(),
            Self::Dot => "•".to_owned(),
            Self::Node(production, children) => {
                let rule = &grammar.rules[grammar.productions[*production].rule].name;
                let inside: String = children.iter().map(|c| c.bracketed(grammar) + " ").collect();
                format!("{rule}[ {inside}]")
            }
        }
    }
}

/// A whole input from an entry point, parsed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    /// The entry's rule.
    pub entry: RuleId,
    /// The root is the entry's augmented production.
    pub tree: Tree,
}

impl Parse {
    /// The input.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.tree.leaves().into_iter().flatten().collect()
    }

    /// How many symbols come before the conflict.
    pub fn dot(&self) -> usize {
        self.tree.leaves().iter().take_while(|leaf| leaf.is_some()).count()
    }
}
