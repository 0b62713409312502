//! Conflicts, as errors or as a report's explanations.

use grammar_core::Grammar;
use grammar_core::explain::{self, Cause, Choice, Plain};
use grammar_syntax::lower::Lowered;
use grammar_syntax::{Analysis, Diagnostic};

use super::Conflicts;
use crate::report::Explanation;
use crate::subject::{item_text, production_text, symbol_name};
use crate::tree::Tree;

pub(super) fn handle(analysis: &mut Analysis, what: Conflicts, _is_yacc: bool) -> Vec<Explanation> {
    let Some(lowered) = analysis.lowered.as_ref().filter(|it| it.is_acyclic) else {
        return Vec::new();
    };
    let Lowered { grammar, automaton, table, .. } = lowered;
    match what {
        Conflicts::Ignored => {}
        Conflicts::Counted => {
            let accepted = analysis.checked.interface.options.conflicts;
            let (shift_reduce, reduce_reduce) = (table.shift_reduce(), table.reduce_reduce());
            if (shift_reduce, reduce_reduce)
                != accepted.map_or((0, 0), |it| (it.shift_reduce, it.reduce_reduce))
            {
                let message = format!(
                    "the grammar has {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"
                );
                let location = accepted.map_or(analysis.checked.location(), |it| it.location);
                let error = Diagnostic::error(location, message);
                analysis.diagnostics.push(error.help("without `--json`, they are explained"));
            }
        }
        Conflicts::Explained => analysis.report_conflicts(),
        Conflicts::Illustrated => {
            let causes = explain::explain(grammar, automaton, table, &Plain);
            return causes.iter().map(|cause| illustrate(grammar, cause, "conflict")).collect();
        }
    }
    Vec::new()
}

fn illustrate(grammar: &Grammar, cause: &Cause, message: &str) -> Explanation {
    let (title, details) = message.split_once('\n').unwrap_or((message, ""));
    let examples = cause.clashes[0].choices().into_iter().zip(&cause.examples);
    let trees = examples.filter_map(|(choice, example)| {
        let caption = match choice {
            Choice::Reduce(production) => {
                format!("reduce {}", production_text(grammar, production))
            }
            Choice::Shift(item) => format!("shift in {}", item_text(grammar, item)),
        };
        let mut tree = Tree::default();
        add_nodes(&mut tree, grammar, &example.as_ref()?.tree, 0);
        Some((caption, tree))
    });
    Explanation {
        title: title.to_owned(),
        details: details.to_owned(),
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
