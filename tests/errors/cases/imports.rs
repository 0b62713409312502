//! What only the grammar uses is not called unused while the grammar has an error.

use grammar::grammar;
use std::cmp::max;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::num::ParseIntError;
use std::ops::Range;
use std::str::FromStr;
use std::{mem::size_of_val, rc::Rc};

fn line(rest: &str) -> Option<usize> {
    rest.find('\n')
}

grammar! {
    pub struct Parser;
    type Error = ParseIntError;

    #[scan(line)] skip "#";
    token NUM: u32 = r"[0-9]+" => |text| u32::from_str(text)?;

    pub all: u32 { a:NUM b:unknown => max(a, b), "(" a: => size_of_val(&a) }
    table<K>: BTreeMap<K, Range<usize>> { K @span => |key, span| [(key, span)].into() }
    text: String { mut text:text n:NUM { drop(Rc::new(n)) } => { text.write_char('n').ok(); text } }
}

fn main() {}
