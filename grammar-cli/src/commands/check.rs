//! `cargo grammar check`.

use std::io::{ErrorKind, Write};

use super::args;
use crate::failure::Failure;
use crate::load::{Conflicts, File};
use crate::subject::{Summary, TopDown};
use crate::terminal::text::printable;

pub(crate) fn run(args: &args::Check, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file, &args.selection.cfg)?;
    let conflicts = if args.json { Conflicts::Counted } else { Conflicts::Explained };
    let mut is_clean = true;
    for block in file.select(args.selection.grammar.as_deref())? {
        let name = block.name.clone();
        let loaded = file.load(block, args.construction.algorithm, conflicts);
        file.emit(&loaded.diagnostics);
        is_clean &= loaded.error_count() == 0;
        let summary = loaded.subject.as_ref().map(|it| Summary::new(it, &TopDown::new(it)));
        let line = if args.json {
            let mut object = Summary::to_json(summary.as_ref());
            object["name"] = name.into();
            object["errors"] = loaded.error_count().into();
            object["warnings"] = (loaded.diagnostics.len() - loaded.error_count()).into();
            object.to_string()
        } else if let Some(summary) = summary {
            format!("{}: {summary}", printable(&name))
        } else {
            continue;
        };
        // The exit status must give the verdict even if nobody reads on.
        match writeln!(out, "{line}").and_then(|()| out.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
            written => written?,
        }
    }
    if is_clean { Ok(()) } else { Err(Failure::Reported) }
}
