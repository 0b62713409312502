//! `cargo grammar import`.

use std::io::Write;
use std::path::PathBuf;

use crate::Failure;
use crate::load::{self, Request};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A grammar for Yacc or Bison (.y, .yy), CUP (.cup) or LALRPOP (.lalrpop)
    file: PathBuf,
    /// For Yacc: take the tokens from this Lex or flex file, so that the module parses text
    #[arg(long, value_name = "FILE")]
    lexer: Option<PathBuf>,
    /// For LALRPOP: also write its `XParser::new().parse(…)`, with its errors and positions
    #[arg(long)]
    drop_in: bool,
}

pub(crate) fn run(args: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let module = load::import(
        &args.file,
        &Request { lexer: args.lexer.as_deref(), is_drop_in: args.drop_in },
    )?;
    Ok(out.write_all(module.as_bytes())?)
}
