//! `cargo grammar expand`.

use std::io::{ErrorKind, Write};
use std::path::Path;

use super::args;
use crate::expand;
use crate::failure::Failure;
use crate::load::{Conflicts, File};
use crate::terminal::diagnostic::Diagnostic;

pub(crate) fn run(args: &args::Expand, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.file, &args.cfg)?;
    let Some(text) = file.rust_text() else {
        let message = "only a Rust file can be expanded; `cargo grammar import` makes one of this";
        return Err(Failure::Call(message.to_owned()));
    };
    let mut fixed = Vec::new();
    let mut is_clean = true;
    for block in file.select(None)? {
        fixed.extend(block.tested_options().map(|it| match args.cfg.contains(it) {
            true => format!("`{it}` set"),
            false => format!("`{it}` not set"),
        }));
        let loaded = file.load(block, None, Conflicts::Explained);
        file.emit(&loaded.diagnostics);
        is_clean &= loaded.error_count() == 0;
    }
    if !is_clean {
        return Err(Failure::Reported);
    }
    fixed.sort();
    fixed.dedup();

    // Only the name, so that the output does not depend on the folder that the command runs in.
    let name = args.file.file_name().unwrap_or_default().to_string_lossy();
    let configuration = args.cfg.iter().cloned().collect();
    let expanded = expand::file(&name, text, &configuration, &fixed).map_err(|error| {
        file.emit(&[error]);
        Failure::Reported
    })?;
    if let Some(output) = &args.check {
        return check(output, &expanded);
    }
    if !fixed.is_empty() {
        let message = format!(
            "the grammar's conditions are now fixed: {}\n`--cfg` sets an option.",
            fixed.join(", ")
        );
        Diagnostic::warning(message).emit_alone();
    }
    Ok(out.write_all(expanded.as_bytes())?)
}

fn check(output: &Path, expanded: &str) -> Result<(), Failure> {
    let name = output.display();
    let finding = match std::fs::read(output) {
        Ok(bytes) => {
            // By lines, since Git may have changed their ends.
            let found = String::from_utf8_lossy(&bytes);
            if found.lines().eq(expanded.lines()) {
                return Ok(());
            }
            let same = found.lines().zip(expanded.lines()).take_while(|(old, new)| old == new);
            format!("{name} is stale, from line {} on", same.count() + 1)
        }
        Err(error) if error.kind() == ErrorKind::NotFound => format!("{name} does not exist"),
        Err(error) => return Err(Failure::Call(format!("cannot read {name}: {error}"))),
    };
    let message = format!("{finding}\nRun this without `--check`, and save what it prints there.");
    Diagnostic::error(message).emit_alone();
    Err(Failure::Reported)
}
