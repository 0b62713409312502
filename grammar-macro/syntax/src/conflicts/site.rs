//! Where in the user's alternatives a move is made.

use super::notation::{Dot, Helper, Notation};
use grammar_core::explain::{Choice, Parse, Tree};
use grammar_core::{Grammar, ProductionId};

/// A move, as a place in an alternative.
pub(super) struct Site {
    pub(super) production: ProductionId,
    pub(super) dot: Dot,
    /// What the move is made in, if it is not the alternative itself.
    pub(super) helper: Option<Helper>,
}

impl Site {
    /// Many alternatives can share a helper rule. The example tells which of them is meant.
    pub(super) fn new(
        grammar: &Grammar,
        notation: &dyn Notation,
        choice: Choice,
        example: Option<&Parse>,
    ) -> Self {
        let helper = |id: ProductionId| notation.helper(grammar.productions[id].rule);
        let is_shift = matches!(choice, Choice::Shift(_));
        let path = example.map_or(Vec::new(), |parse| path_to_dot(&parse.tree));
        let written = || (1..path.len()).rev().filter(|&i| helper(path[i].production).is_none());
        // A shift is shown in the alternative that is under way, not in one that it would begin.
        let under_way = written().find(|&i| is_shift && path[i].has_begun);
        let Some(at) = under_way.or(written().next()) else {
            let item = choice.item(grammar);
            let dot = if is_shift { Dot::Before(item.dot as usize) } else { Dot::End };
            return Self { production: item.production, dot, helper: helper(item.production) };
        };
        let Descent { production, child, .. } = path[at];
        let (dot, helper) = match path.get(at + 1) {
            None if is_shift => (Dot::Before(child), None),
            None => (Dot::End, None),
            Some(inner) if is_shift && !inner.has_begun => (Dot::Before(child), None),
            Some(_) if is_shift => (Dot::After(child + 1), Some(Helper::Shorthand)),
            Some(_) => (Dot::After(child + 1), helper(path[path.len() - 1].production)),
        };
        Self { production, dot, helper }
    }
}

/// A node on the way from the root to the dot.
#[derive(Clone, Copy)]
struct Descent {
    production: ProductionId,
    /// The position of the child that is the dot or holds it.
    child: usize,
    /// Whether any of the node's symbols comes before the dot.
    has_begun: bool,
}

fn path_to_dot(tree: &Tree) -> Vec<Descent> {
    let Tree::Node(production, children) = tree else { return Vec::new() };
    for (child, inner) in children.iter().enumerate() {
        let mut path = path_to_dot(inner);
        if *inner == Tree::Dot || !path.is_empty() {
            let has_begun = child > 0 || path.first().is_some_and(|inner| inner.has_begun);
            path.insert(0, Descent { production: *production, child, has_begun });
            return path;
        }
    }
    Vec::new()
}
