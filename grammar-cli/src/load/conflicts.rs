//! Conflicts, as errors or as a report's explanations.

use grammar_core::explain::{self, Choice, Reason};
use grammar_core::{Grammar, Table};
use grammar_syntax::checked::Checked;
use grammar_syntax::conflicts::{self, Written};
use grammar_syntax::lower::Lowered;
use grammar_syntax::{Analysis, Diagnostic};

use super::yacc_notation::Yacc;
use crate::import::module::ConflictCounts;
use crate::report::Explanation;
use crate::subject::symbol_name;
use crate::terminal::tree::Tree;

/// What to do about conflicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conflicts {
    Ignored,
    /// No error: they are settled as in Yacc, and the tables are packed to be run.
    Run,
    /// One error, unless `#![conflicts]` accepts them.
    Counted,
    /// The macro's errors, which take a search for examples.
    Explained,
    /// No error, but an [`Explanation`] of every cause, accepted or not.
    Illustrated,
}

pub(super) fn counts(table: &Table) -> ConflictCounts {
    ConflictCounts { shift_reduce: table.shift_reduce(), reduce_reduce: table.reduce_reduce() }
}

pub(super) fn handle(analysis: &mut Analysis, what: Conflicts, is_yacc: bool) -> Vec<Explanation> {
    let Analysis { checked, lowered, diagnostics, .. } = analysis;
    let Some(lowered) = lowered.as_ref().filter(|it| it.is_acyclic) else { return Vec::new() };
    let worded = || match is_yacc {
        true => conflicts::explain(lowered, &Yacc::new(checked, lowered)),
        false => conflicts::explain(lowered, &Written::new(checked, lowered)),
    };
    match (what, unaccepted(checked, lowered)) {
        (Conflicts::Illustrated, _) => {
            return worded().into_iter().map(|it| illustrate(checked, lowered, it)).collect();
        }
        (Conflicts::Ignored | Conflicts::Run, _) | (_, None) => {}
        (Conflicts::Counted, Some(total)) => diagnostics.push(total),
        (Conflicts::Explained, Some(total)) if is_yacc => {
            diagnostics.push(total);
            for it in worded().into_iter().filter(|it| it.cause.reason != Reason::Unexamined) {
                let message = format!("{}\n\n{}", it.headline, it.details);
                diagnostics
                    .push(Diagnostic::error(lowered.location(it.production, checked), message));
            }
        }
        (Conflicts::Explained, _) => conflicts::report(checked, lowered, diagnostics),
    }
    Vec::new()
}

/// The counts as an error, unless they are those of `#![conflicts]` or `%expect`.
fn unaccepted(checked: &Checked, lowered: &Lowered) -> Option<Diagnostic> {
    let accepted = checked.interface.options.conflicts;
    let expected = accepted.map_or_else(ConflictCounts::default, |it| ConflictCounts {
        shift_reduce: it.shift_reduce,
        reduce_reduce: it.reduce_reduce,
    });
    let found = counts(&lowered.table);
    let mut message = format!(
        "the grammar has {} shift/reduce and {} reduce/reduce conflicts",
        found.shift_reduce, found.reduce_reduce
    );
    if accepted.is_some() {
        message += &format!(
            ", where {} and {} are expected",
            expected.shift_reduce, expected.reduce_reduce
        );
    }
    let location = accepted.map_or(checked.location(), |it| it.location);
    (found != expected).then(|| Diagnostic::error(location, message))
}

fn illustrate(checked: &Checked, lowered: &Lowered, worded: conflicts::Explanation) -> Explanation {
    let conflicts::Explanation { cause, production, headline, details } = worded;
    let examples = (1..).zip(cause.clashes[0].choices()).zip(&cause.examples);
    let trees = examples.filter_map(|((number, choice), example)| {
        let mut tree = Tree::default();
        add_nodes(&mut tree, &lowered.grammar, &example.as_ref()?.tree, 0);
        let chosen = if matches!(choice, Choice::Reduce(_)) { "reduce" } else { "shift" };
        Some((format!("{number}. {chosen} at •"), tree))
    });
    Explanation {
        title: format!("line {}: {headline}", lowered.location(production, checked).line()),
        details,
        states: cause.clashes.iter().map(|clash| clash.state).collect(),
        trees: trees.collect(),
    }
}

fn add_nodes(tree: &mut Tree, grammar: &Grammar, node: &explain::Tree, depth: usize) {
    match node {
        explain::Tree::Dot => tree.push(depth, "•"),
        explain::Tree::Leaf(symbol) => tree.push(depth, symbol_name(grammar, *symbol)),
        // The augmented rule is worth a node only if the choice is made there.
        explain::Tree::Node(id, children) if grammar.accepts(*id) && children.len() == 1 => {
            add_nodes(tree, grammar, &children[0], depth);
        }
        explain::Tree::Node(id, children) => {
            tree.push(depth, &grammar.rules[grammar.productions[*id].rule].name);
            if children.is_empty() {
                tree.push(depth + 1, "ε");
            }
            children.iter().for_each(|child| add_nodes(tree, grammar, child, depth + 1));
        }
    }
}
