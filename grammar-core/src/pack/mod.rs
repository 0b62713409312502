//! Packs automata into the arrays of `u16` that `grammar-runtime` reads. Its `Tables` and
//! `LexerTables` document the formats.

mod lexer;
mod overlay;
mod parser;
mod runs;

pub use lexer::{Meaning, ModeChange, PackedLexer};
pub use parser::PackedParser;

/// What one cell can count, less the few values that are markers.
pub const MAX_CELL: usize = 65_000;

/// Something has more members than a cell can count.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// What there are too many of.
    pub what: &'static str,
}

fn check(count: usize, what: &'static str) -> Result<(), TooLarge> {
    if count <= MAX_CELL { Ok(()) } else { Err(TooLarge { what }) }
}
