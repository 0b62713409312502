//! Another generator's grammar reaches the front end as the module that `import` would write.

mod lalrpop;
mod shared;
mod yacc;

use std::path::Path;

use super::block::Block;
use super::file::File;
use crate::failure::Failure;
use crate::import::format::Format;
use crate::import::module::Options;

/// Other generators say nothing of these unless they are asked to.
const QUIET_LINTS: &[&str] = &["unused_token", "unused_precedence"];

pub(super) fn block(file: &File) -> Result<Block, Failure> {
    let options = Options { allow: QUIET_LINTS, ..Options::default() };
    match file.format {
        Some(Format::Lalrpop) => lalrpop::block(file, &options),
        _ => yacc::block(file, &options),
    }
}

/// What `import` is asked for, beside its file.
pub(crate) struct Request<'a> {
    pub(crate) lexer: Option<&'a Path>,
    pub(crate) is_drop_in: bool,
}

/// The text of the module.
pub(crate) fn import(path: &Path, request: &Request<'_>) -> Result<String, Failure> {
    let file = File::read(path, &[])?;
    let refuse = |why: &str| Err(Failure::Call(format!("{} {why}", file.source.name)));
    match file.format {
        None => refuse("is not a Yacc, CUP or LALRPOP grammar"),
        Some(Format::Cup | Format::Lalrpop) if request.lexer.is_some() => {
            refuse("is not a Yacc grammar, which `--lexer` needs")
        }
        Some(Format::Lalrpop) => lalrpop::import(&file, path, request.is_drop_in),
        Some(_) if request.is_drop_in => {
            refuse("is not a LALRPOP grammar, which `--drop-in` needs")
        }
        Some(Format::Yacc | Format::Cup) => yacc::import(&file, request.lexer),
    }
}
