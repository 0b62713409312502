//! Why a table has conflicts, and what would remove them.
//!
//! The conflicts are grouped into causes. For each, a search looks for an input with two parses, or
//! failing that for two inputs that need different moves. Candidate fixes are then applied to the
//! grammar, and kept only if the rebuilt table has lost the cause and gained nothing.

mod cause;
mod clash;
mod edit;
mod examples;
mod fix;
mod search;
mod spurious;
mod tree;

pub use cause::{Cause, Fix, Reason};
pub use clash::{Choice, Clash};
pub use edit::{Edit, Line, Place, Source, add_lines, add_tries};
pub use tree::{Parse, Tree};

use crate::{Automaton, Grammar, Table};
use cause::distinct;
use fix::Fixer;
use search::Space;
use spurious::Spurious;

/// The most steps of the search for an input with two parses, for one cause.
const MAX_STEPS_FOR_A_CAUSE: usize = 300_000;

/// The steps of search after which further causes are only listed.
const MAX_STEPS: usize = 3_000_000;

/// The most clashes that are grouped into causes. The rest wait for a later run.
const MAX_CLASHES: usize = 50_000;

/// The causes of the table's conflicts, in the order of the grammar. Every rule that the automaton
/// uses must be productive.
pub fn explain(
    grammar: &Grammar,
    automaton: &Automaton,
    table: &Table,
    source: &dyn Source,
) -> Vec<Cause> {
    if table.conflicts.is_empty() {
        return Vec::new();
    }
    let mut space = Space::new(grammar, automaton, table);
    let mut clashes = clash::list(grammar, automaton, table);
    let spurious = spurious::are_possible(grammar, automaton, source, &mut space, &clashes)
        .then(|| spurious::take(grammar, automaton, table, &mut clashes))
        .flatten();
    // A fix for a part of a cause would not pass.
    let is_complete = clashes.len() <= MAX_CLASHES;
    clashes.truncate(MAX_CLASHES);
    let all = clashes.iter().chain(spurious.iter().flat_map(|spurious| &spurious.clashes));
    let mut fixer = Fixer::new(grammar, automaton, table, source, all);
    let mut causes = Vec::new();
    if let Some(Spurious { mut clashes, algorithm, reveals_more }) = spurious {
        let examples = examples::apart(&mut space, &mut clashes);
        let mut cause =
            Cause { clashes, reason: Reason::Algorithm(algorithm), examples, fix: None };
        cause.fix = match reveals_more {
            true => fixer.fix(&cause, &mut space),
            false => Some(Fix::new(vec![Edit::Algorithm(algorithm)])),
        };
        causes.push(cause);
    }
    for clashes in clash::group(grammar, source, clashes) {
        let mut cause =
            Cause { clashes, reason: Reason::Unexamined, examples: [None, None], fix: None };
        if space.steps() < MAX_STEPS {
            (cause.reason, cause.examples) = examples::find(&mut space, &mut cause.clashes);
            if is_complete {
                cause.fix = fixer.fix(&cause, &mut space);
            }
        }
        causes.push(cause);
    }
    causes
}
