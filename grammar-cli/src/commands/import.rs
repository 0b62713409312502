//! `cargo grammar import`.

use std::io::Write;
use std::path::PathBuf;

use crate::Failure;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A grammar for Yacc or Bison (.y, .yy), or CUP (.cup)
    file: PathBuf,
}

pub(crate) fn run(args: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let module = crate::load::import(&args.file)?;
    Ok(out.write_all(module.as_bytes())?)
}
