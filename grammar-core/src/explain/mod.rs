//! Why a table has conflicts, and what would remove them.
//!
//! The conflicts are grouped into causes. For each, a search looks for an input with two parses, or
//! failing that for two inputs that need different moves. Candidate fixes are then applied to the
//! grammar, and kept only if the rebuilt table has lost the cause and gained nothing.

mod clash;
mod examples;
mod fix;
mod search;
mod spurious;
mod tree;

pub use clash::{Choice, Clash};
pub use fix::{Edit, Fix, Line, Place, Source, add_lines, add_tries};
pub use tree::{Parse, Tree};

use crate::{Algorithm, Automaton, Grammar, ProductionId, Table, TokenId};
use fix::Fixer;
use search::Space;
use spurious::Spurious;
use std::collections::BTreeSet;

/// The most steps of the search for an input with two parses, for one cause.
const MAX_STEPS_FOR_A_CAUSE: usize = 300_000;

/// The steps of search after which further causes are only listed.
const MAX_STEPS: usize = 3_000_000;

/// The most clashes that are grouped into causes. The rest wait for a later run.
const MAX_CLASHES: usize = 50_000;

/// Conflicts that one mistake in the grammar brings about.
#[derive(Debug)]
pub struct Cause {
    /// Never empty. The first is the one that the examples show.
    pub clashes: Vec<Clash>,
    /// What kind of mistake it is.
    pub reason: Reason,
    /// For each of the first clash's [`choices`](Clash::choices), an input that needs it, if one
    /// was found.
    pub examples: [Option<Parse>; 2],
    /// What removes the cause, if anything was found that does.
    pub fix: Option<Fix>,
}

/// The kind of a [`Cause`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Proved: the examples are two parses of one input, the shortest that these clashes have.
    Ambiguous,
    /// One token is too little to choose by. The examples agree up to the conflict, unless no
    /// such pair was found.
    Lookahead {
        /// Whether the search for an input with two parses was cut short, so that there may be one.
        gave_up: bool,
    },
    /// The conflicts come from the algorithm, and this is the weakest one that does not have them.
    /// Under LALR, they come from merging states.
    Algorithm(Algorithm),
    /// The causes before this one used up the steps of search.
    Unexamined,
}

impl Cause {
    /// The tokens with a conflict, the first clash's first.
    pub fn tokens(&self) -> Vec<TokenId> {
        distinct(self.clashes.iter().map(|clash| clash.token))
    }

    /// The productions that could be reduced, the first clash's first.
    pub fn reductions(&self) -> Vec<ProductionId> {
        distinct(self.clashes.iter().flat_map(Clash::reductions))
    }
}

/// The items in their order, each once.
fn distinct<T: Copy + Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = BTreeSet::new();
    items.into_iter().filter(|item| seen.insert(*item)).collect()
}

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
