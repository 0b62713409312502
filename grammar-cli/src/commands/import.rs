//! `cargo grammar import`.

use std::io::Write;

use super::args;
use crate::failure::Failure;
use crate::load::{self, Request};

pub(crate) fn run(args: &args::Import, out: &mut dyn Write) -> Result<(), Failure> {
    let module = load::import(
        &args.file,
        &Request { lexer: args.lexer.as_deref(), is_drop_in: args.drop_in },
    )?;
    Ok(out.write_all(module.as_bytes())?)
}
