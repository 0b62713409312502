//! What a block keeps of the file that it was imported from: its names, places and `%expect`s.

use grammar_core::{ProductionId, Table};
use grammar_syntax::checked::Checked;
use grammar_syntax::lower::RuleKind;
use grammar_syntax::{Analysis, Location};

use crate::import::module::{ConflictCounts, Spellings};
use crate::import::problem;
use crate::import::yacc::tree::Expectation;

/// How far an imported block's spans are ahead of its file's bytes. They are cut from a string
/// literal with that file's lines, whose opening quote comes first.
pub(super) const OFFSET: usize = 1;

/// Empty in a Rust file.
#[derive(Default)]
pub(super) struct Original {
    pub(super) spellings: Spellings,
    pub(super) expectations: Vec<Expectation>,
}

/// Where a production was written in the imported file.
pub(super) struct Site {
    location: Location,
    /// Its first token would not do: that may be from a `%prec`, which Yacc writes elsewhere.
    pub(super) last_part: problem::Span,
    pub(super) is_mid_rule: bool,
}

impl Site {
    pub(super) fn of(production: ProductionId, analysis: &Analysis) -> Option<Self> {
        let lowered = analysis.lowered.as_ref()?;
        let kind = lowered.rules[lowered.grammar.productions[production].rule].kind;
        let location = lowered.location(production, &analysis.checked);
        let bytes = location.last.byte_range();
        (kind != RuleKind::Augmented).then(|| Self {
            location,
            last_part: bytes.start.saturating_sub(OFFSET)..bytes.end.saturating_sub(OFFSET),
            is_mid_rule: kind == RuleKind::Block,
        })
    }
}

impl Original {
    /// Makes messages and reports speak of `'+'` and `type.name`, as the imported text does.
    pub(super) fn restore_names(&self, checked: &mut Checked) {
        let tokens = checked.tokens.iter_mut().map(|token| &mut token.notation);
        for name in tokens.chain(checked.definitions.iter_mut().map(|rule| &mut rule.name)) {
            if let Some(original) = self.spellings.original.get(name) {
                name.clone_from(original);
            }
        }
    }

    /// Adds an error for each alternative whose `%expect` is wrong.
    pub(super) fn check_expectations(&self, analysis: &mut Analysis) {
        let Some(lowered) = analysis.lowered.as_ref().filter(|_| !self.expectations.is_empty())
        else {
            return;
        };
        let mut errors = Vec::new();
        for production in lowered.grammar.productions.ids() {
            let Some(site) = Site::of(production, analysis) else { continue };
            let is_about = |it: &&Expectation| {
                it.is_mid_rule == site.is_mid_rule && it.subject.contains(&site.last_part.start)
            };
            let Some(expected) = self.expectations.iter().find(is_about) else { continue };
            let found = conflicts_of(production, &lowered.table);
            if found != expected.counts {
                let message = format!(
                    "this has {} shift/reduce and {} reduce/reduce conflicts, where {} and {} are \
                     expected",
                    found.shift_reduce,
                    found.reduce_reduce,
                    expected.counts.shift_reduce,
                    expected.counts.reduce_reduce,
                );
                errors.push(grammar_syntax::Diagnostic::error(site.location, message));
            }
        }
        errors.into_iter().for_each(|error| analysis.diagnostics.push(error));
    }
}

/// As Bison counts for one rule: in each state, each token that it contests with each other move.
fn conflicts_of(production: ProductionId, table: &Table) -> ConflictCounts {
    let mut counts = ConflictCounts::default();
    for conflict in table.conflicts.iter().filter(|it| it.reductions.contains(&production)) {
        counts.shift_reduce += usize::from(conflict.shift);
        counts.reduce_reduce += conflict.reductions.len() - 1;
    }
    counts
}
