//! Conflicts as errors in the user's notation. Core finds the causes, examples and fixes.

mod advice;
mod drawing;
mod message;
mod notation;
mod restructure;
mod site;
mod written;

pub use notation::{Dialect, Dot, Helper, Notation};
pub use written::Written;

use crate::checked::Checked;
use crate::diagnostic::{counted, in_series};
use crate::lower::Lowered;
use crate::{Diagnostic, Diagnostics};
use grammar_core::ProductionId;
use grammar_core::explain::{Cause, Reason};
use message::Explainer;

/// The most causes that get an error of their own. The rest are counted.
const MAX_REPORTED: usize = 20;

/// The most tokens or lines that one sentence lists.
const MAX_LISTED: usize = 8;

/// One cause of conflicts, in words.
pub struct Explanation {
    /// The findings that the words are about.
    pub cause: Cause,
    /// What to point at.
    pub production: ProductionId,
    /// One line, which opens with the kind of cause.
    pub headline: String,
    /// Paragraphs, laid out for a fixed-width font.
    pub details: String,
}

/// Explains every conflict, also those that `#![conflicts]` accepts.
pub fn explain(lowered: &Lowered, notation: &dyn Notation) -> Vec<Explanation> {
    let Lowered { grammar, automaton, table, .. } = lowered;
    let causes = grammar_core::explain::explain(grammar, automaton, table, notation);
    let algorithm = automaton.algorithm;
    let is_only_cause = causes.len() == 1;
    let explainer = Explainer { grammar, notation, algorithm, is_only_cause };
    causes.into_iter().map(|cause| explainer.explain(cause)).collect()
}

/// Reports the conflicts that `#![conflicts]` does not accept.
pub fn report(checked: &Checked, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let accepted = checked.interface.options.conflicts;
    let expected = Counts {
        shift_reduce: accepted.map_or(0, |counts| counts.shift_reduce),
        reduce_reduce: accepted.map_or(0, |counts| counts.reduce_reduce),
    };
    let found = Counts {
        shift_reduce: lowered.table.shift_reduce(),
        reduce_reduce: lowered.table.reduce_reduce(),
    };
    if !lowered.is_acyclic || found == expected {
        return;
    }
    let explanations = explain(lowered, &Written::new(checked, lowered));
    let location = |explanation: &Explanation| lowered.location(explanation.production, checked);
    if let Some(accepted) = accepted {
        let causes =
            explanations.iter().map(|it| format!("line {}: {}", location(it).line(), it.headline));
        let message = wrong_counts(expected, found, causes.collect());
        return diagnostics.push(Diagnostic::error(accepted.location, message));
    }
    let is_examined = |it: &&Explanation| it.cause.reason != Reason::Unexamined;
    let reported = explanations.iter().take(MAX_REPORTED).take_while(is_examined).count();
    let (reported, rest) = explanations.split_at(reported);
    for explanation in reported {
        let message = format!("{}\n\n{}", explanation.headline, explanation.details);
        diagnostics.push(Diagnostic::error(location(explanation), message));
    }
    if let Some(last) = rest.last() {
        let mut lines: Vec<usize> = rest.iter().map(|it| location(it).line()).collect();
        lines.sort();
        lines.dedup();
        let message = format!(
            "{} of conflicts, at {}\nIn all, the grammar has {}.",
            counted(rest.len(), "more cause"),
            line_list(&lines),
            conflict_counts(found),
        );
        let help = "fix the ones above, and these will be explained";
        diagnostics.push(Diagnostic::error(location(last), message).help(help));
    }
}

/// How many conflicts there are of each kind.
#[derive(Clone, Copy, PartialEq)]
struct Counts {
    shift_reduce: usize,
    reduce_reduce: usize,
}

fn conflict_counts(Counts { shift_reduce, reduce_reduce }: Counts) -> String {
    format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts")
}

fn wrong_counts(expected: Counts, found: Counts, causes: Vec<String>) -> String {
    let expected = format!("`#![conflicts]` accepts exactly {}", conflict_counts(expected));
    if causes.is_empty() {
        return format!("{expected}, but the grammar has none\nhelp: remove the option");
    }
    let Counts { shift_reduce, reduce_reduce } = found;
    let mut text =
        format!("{expected}, but the grammar has {shift_reduce} and {reduce_reduce}\n\n");
    text += &format!("They have {}:\n", counted(causes.len(), "cause"));
    text.extend(causes.iter().take(MAX_REPORTED).map(|cause| format!("  {cause}\n")));
    if causes.len() > MAX_REPORTED {
        text += "  …\n";
    }
    text + &format!(
        "\nhelp: remove the option to have each cause explained. Or, if all are intended, write\n  \
         #![conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
    )
}

/// `a, b and c`, cut short after [`MAX_LISTED`].
fn series<T: ToString>(items: &[T]) -> String {
    let mut words: Vec<String> = items.iter().map(T::to_string).collect();
    if words.len() > MAX_LISTED {
        words.truncate(MAX_LISTED - 1);
        words.push(format!("{} more", items.len() - words.len()));
    }
    in_series(&words, "and")
}

fn line_list(lines: &[usize]) -> String {
    format!("line{} {}", if lines.len() == 1 { "" } else { "s" }, series(lines))
}
