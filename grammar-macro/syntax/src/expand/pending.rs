//! PENDING: the notation that the front end reads, and that the runtime cannot run yet.
//!
//! Each line goes when its feature runs, and then this file does.

use crate::checked::{Checked, TokenValue};
use crate::{Diagnostic, Location};

/// Fails at the first such feature, so that no parser is made that would ignore it.
pub(super) fn refuse(checked: &Checked) -> Result<(), Diagnostic> {
    let check = |is_used: bool, location: Location, what: &str| match is_used {
        true => Err(Diagnostic::error(location, format!("{what} cannot be run yet"))),
        false => Ok(()),
    };
    let whole = checked.location();
    check(checked.kinds.is_some(), whole, "`#![tree]`")?;
    for token in checked.tokens.iter() {
        let at = token.location;
        check(token.mistake.is_some(), at, "`#[error]`")?;
        check(
            token.missing.is_some() && matches!(token.value, TokenValue::None),
            at,
            "`#[missing]`",
        )?;
    }
    for definition in checked.definitions.iter() {
        check(definition.display_name.is_some(), definition.location, "`#[name]` on a rule")?;
        check(definition.missing.is_some(), definition.location, "`#[missing]` on a rule")?;
    }
    for alternative in checked.alternatives.iter() {
        check(alternative.mistake.is_some(), alternative.location, "`#[error]`")?;
    }
    Ok(())
}
