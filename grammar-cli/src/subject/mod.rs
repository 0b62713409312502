//! A grammar that has passed the front end, as the commands see it.

mod ebnf;
mod lexer;
mod model;
mod names;
mod summary;
mod top_down;
mod wording;

pub(crate) use ebnf::{Ebnf, Term, WrittenId, WrittenRule};
pub(crate) use lexer::{Lexer, Made, PatternRole};
pub(crate) use model::Subject;
pub(crate) use names::{TokenNames, unquoted};
pub(crate) use summary::Summary;
pub(crate) use top_down::TopDown;
pub(crate) use wording::{
    ItemPart, is_same_name, item_parts, production_text, shows_text, symbol_name, token_name,
};
