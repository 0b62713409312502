//! `cargo grammar import`: another generator's grammar, as a Rust module with a `grammar!` block.

pub(crate) mod yacc;

use std::io::Write;
use std::path::PathBuf;

use crate::Failure;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A Yacc or Bison grammar
    file: PathBuf,
}

pub(crate) fn run(args: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let module = crate::load::import(&args.file)?;
    Ok(out.write_all(module.as_bytes())?)
}
