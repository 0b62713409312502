//! `cargo grammar report`.

use std::io::Write;

use super::args;
use super::select::Selected;
use crate::failure::Failure;
use crate::load::{Conflicts, File};
use crate::report::{self, Format};

pub(crate) fn run(args: &args::Report, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file, &args.selection.cfg)?;
    let block = file.select_one(args.selection.grammar.as_deref(), None)?;
    let conflicts = match args.format {
        Format::Dot => Conflicts::Ignored,
        Format::Text | Format::Html => Conflicts::Illustrated,
    };
    let selected = Selected::load(&file, block, args.construction.algorithm, conflicts)?;
    Ok(report::write(&selected.subject, args.format, selected.explanations, out)?)
}
