//! Parsers that are fed their input piece by piece.

mod checker;
mod lock;
mod text;
mod tokens;

pub use text::{Status, TextParser, finish_text, finish_text_recovering, text_parser};
pub use tokens::{TokenParser, token_parser};
