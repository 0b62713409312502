//! Yacc grammars as Bison reads them, and their translation into the grammar language.
//!
//! ```text
//! text -scanner-> lexemes -parser-> tree -resolve-> model -useless-> model -writer-> Rust
//! ```
//!
//! This folder needs nothing but `std`, so that the fuzz target can include it by path.

mod comment;
mod model;
mod names;
mod parser;
mod resolve;
mod scanner;
mod tree;
mod useless;
mod writer;

use std::ops::Range;

pub(crate) use comment::printable;
pub(crate) use model::{ConflictCounts, YaccGrammar};
pub(crate) use names::Spellings;
pub(crate) use writer::{Options, Translation};

/// Byte offsets into the Yacc text.
pub(crate) type Span = Range<usize>;

/// An error or a warning about the Yacc text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Problem {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

/// Reads a grammar. Reading stops at the first syntax error; other errors are all reported.
pub(crate) fn read(text: &str) -> Result<YaccGrammar<'_>, Vec<Problem>> {
    let scan = scanner::scan(text).map_err(|error| vec![error])?;
    let tree = parser::parse(text, scan).map_err(|error| vec![error])?;
    let mut grammar = resolve::resolve(text, tree)?;
    useless::mark(&mut grammar)?;
    grammar.warnings.sort_by_key(|warning| warning.span.start);
    Ok(grammar)
}
