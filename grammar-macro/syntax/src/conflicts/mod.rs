//! Conflicts as errors in the user's notation.

use crate::checked::Checked;
use crate::lower::Lowered;
use crate::{Diagnostic, Diagnostics};
use grammar_core::{Item, Symbol};

/// Reports the conflicts that `#![conflicts]` does not accept.
pub fn report_conflicts(checked: &Checked, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let Lowered { grammar, automaton, table, .. } = lowered;
    let accepted = checked.interface.options.conflicts;
    let counts = (table.shift_reduce(), table.reduce_reduce());
    if !lowered.is_acyclic
        || counts == accepted.map_or((0, 0), |it| (it.shift_reduce, it.reduce_reduce))
    {
        return;
    }
    if let Some(accepted) = accepted {
        let message = format!(
            "the grammar has {} shift/reduce and {} reduce/reduce conflicts",
            counts.0, counts.1
        );
        return diagnostics.push(Diagnostic::error(accepted.location, message));
    }
    for conflict in &table.conflicts {
        let kind = if conflict.shift { "shift/reduce" } else { "reduce/reduce" };
        let mut message = format!("{kind} conflict on {}", grammar.tokens[conflict.token].name);
        let shifts = automaton.states[conflict.state].items(grammar).into_iter();
        let shifts =
            shifts.filter(|item| item.next(grammar) == Some(Symbol::Token(conflict.token)));
        let reductions = conflict.reductions.iter().map(|&production| Item {
            production,
            dot: grammar.productions[production].symbols.len() as u32,
        });
        for item in reductions.chain(shifts) {
            message += &format!("\n  {}", lowered.written(item));
        }
        diagnostics
            .push(Diagnostic::error(lowered.location(conflict.reductions[0], checked), message));
    }
}
