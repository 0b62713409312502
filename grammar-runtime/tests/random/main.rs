//! Random grammars on the real runtime, against parsers that share no code with it.

mod growth;
mod guards;
mod parsing;
mod readings;
mod recovery;
mod subject;
