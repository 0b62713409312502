//! PENDING: the notation that the front end reads, and that the runtime cannot run yet.
//!
//! Each line goes when its feature runs, and then this file does.

use crate::checked::Checked;
use crate::{Diagnostic, Location};

/// Fails at the first such feature, so that no parser is made that would ignore it.
pub(super) fn refuse(checked: &Checked) -> Result<(), Diagnostic> {
    let check = |is_used: bool, location: Location, what: &str| match is_used {
        true => Err(Diagnostic::error(location, format!("{what} cannot be run yet"))),
        false => Ok(()),
    };
    let whole = checked.location();
    check(checked.kinds.is_some(), whole, "`#![tree]`")?;
    Ok(())
}
