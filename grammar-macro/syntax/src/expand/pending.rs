//! PENDING: the notation that the front end reads, and that the runtime cannot run yet.
//!
//! Each line goes when its feature runs, and then this file does.

use crate::checked::{Checked, TokenKind, TokenValue};
use crate::lower::Lowered;
use crate::{Diagnostic, Location};
use grammar_core::lexer::Dfa;
use grammar_core::pack::ModeChange;

/// Fails at the first such feature, so that no parser is made that would ignore it.
pub(super) fn refuse(
    checked: &Checked,
    lowered: &Lowered,
    lexer: Option<&Dfa>,
) -> Result<(), Diagnostic> {
    let check = |is_used: bool, location: Location, what: &str| match is_used {
        true => Err(Diagnostic::error(location, format!("{what} cannot be run yet"))),
        false => Ok(()),
    };
    let whole = checked.location();
    check(checked.interface.byte_input.is_some(), whole, "`type Input`")?;
    check(lexer.is_some_and(Dfa::needs_context), whole, "an anchor or a lookahead")?;
    check(checked.kinds.is_some(), whole, "`#![tree]`")?;
    check(checked.layout.is_some(), whole, "`layout`")?;
    check(checked.entry_modes().any(|mode| mode != 0), whole, "`#[mode]`")?;
    for (id, token) in checked.tokens.with_ids() {
        let at = token.location;
        check(!matches!(token.kind, TokenKind::Ordinary), at, "a token with no pattern")?;
        check(token.mistake.is_some(), at, "`#[error]`")?;
        check(
            token.missing.is_some() && matches!(token.value, TokenValue::None),
            at,
            "`#[missing]`",
        )?;
        let patterns = checked.patterns.iter().filter(|pattern| pattern.token == Some(id));
        let has_action = patterns.clone().any(|pattern| pattern.action.is_some());
        check(has_action && patterns.count() > 1, at, "an action for each pattern")?;
    }
    for pattern in &checked.patterns {
        let at = pattern.location;
        check(pattern.guard.is_some(), at, "a token's guard")?;
        check(pattern.is_tried, at, "`#[try]` on a token")?;
        check(pattern.scan.as_ref().is_some_and(|scan| scan.takes_at), at, "`#[scan_at]`")?;
        check(matches!(pattern.mode_change, Some(ModeChange::Switch(_))), at, "`#[switch]`")?;
        check(pattern.token.is_none() && pattern.action.is_some(), at, "the action of a `skip`")?;
    }
    for definition in checked.definitions.iter() {
        check(definition.display_name.is_some(), definition.location, "`#[name]` on a rule")?;
        check(definition.missing.is_some(), definition.location, "`#[missing]` on a rule")?;
    }
    for alternative in checked.alternatives.iter() {
        check(alternative.guard.is_some(), alternative.location, "a guard")?;
        check(alternative.mistake.is_some(), alternative.location, "`#[error]`")?;
    }
    check(!lowered.table.forks.is_empty(), whole, "`#[try]`")
}
