//! Random grammars on the real runtime, against parsers that share no code with it.

mod growth;
mod parsing;
mod recovery;
mod subject;
