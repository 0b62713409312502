//! `cargo grammar descent`.

use std::io::Write;

use super::args;
use super::select::Selected;
use crate::descent;
use crate::failure::Failure;
use crate::load::{Conflicts, File};

pub(crate) fn run(args: &args::Descent, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file, &args.selection.cfg)?;
    let block = file.select_one(args.selection.grammar.as_deref(), None)?;
    let subject = Selected::load(&file, block, None, Conflicts::Ignored)?.subject;
    let module = descent::module(&subject).map_err(|errors| {
        file.emit(&errors);
        Failure::Reported
    })?;
    Ok(out.write_all(module.as_bytes())?)
}
