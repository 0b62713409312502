//! Yacc grammars as Bison reads them, and their translation into the grammar language.
//!
//! ```text
//! text -scanner-> lexemes -parser-> tree -resolve-> model -useless-> model -writer-> Rust
//! ```

mod model;
mod names;
mod one_sided;
mod own_lexer;
mod parser;
mod resolve;
mod scanner;
pub(crate) mod tree;
mod useless;
mod writer;

use super::problem::Problem;
pub(crate) use model::{SymbolId, YaccGrammar};
pub(crate) use one_sided::Unsettled;
pub(crate) use own_lexer::{LexerToken, OwnLexer};

/// Reads a grammar. Reading stops at the first syntax error; other errors are all reported.
pub(crate) fn read(text: &str) -> Result<YaccGrammar<'_>, Vec<Problem>> {
    let scan = scanner::scan(text).map_err(|error| vec![error])?;
    let tree = parser::parse(text, scan).map_err(|error| vec![error])?;
    from_tree(text, tree, "Bison")
}

/// `generator` is what the text was written for.
pub(super) fn from_tree<'a>(
    text: &'a str,
    tree: tree::Tree<'a>,
    generator: &str,
) -> Result<YaccGrammar<'a>, Vec<Problem>> {
    let mut grammar = resolve::resolve(text, tree)?;
    useless::mark(&mut grammar, generator)?;
    grammar.warnings.sort_by_key(|warning| warning.span.start);
    Ok(grammar)
}
