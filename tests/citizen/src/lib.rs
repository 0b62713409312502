//! A crate with the strictest settings, in which each kind of generated code must raise no lint.
//! `.ci/citizen` builds it from the packages, with `grammar` renamed to `parsing`.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code, missing_docs)]
#![deny(warnings, clippy::pedantic, clippy::nursery)]
#![deny(clippy::arithmetic_side_effects, clippy::indexing_slicing, clippy::unwrap_used)]
#![deny(future_incompatible, let_underscore, rust_2018_idioms, rust_2024_compatibility)]
#![deny(missing_copy_implementations, missing_debug_implementations, redundant_lifetimes)]
#![deny(single_use_lifetimes, trivial_casts, unnameable_types, unreachable_pub)]
#![deny(unused_lifetimes, unused_qualifications, unused_results)]

extern crate alloc;

use ::alloc::{boxed::Box, string::String, vec::Vec};
use ::core::ops::Range;
use ::core::option::Option::{self, Some};
use ::core::result::Result::Err;
use ::parsing::grammar;

grammar! {
    #![crate = ::parsing]
    /// The calculator.
    #[derive(Clone, Copy, Debug)]
    pub struct Calc;

    skip r"\s+";
    token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse()?;

    left "+" "-";
    left "*" "/";
    right NEG;

    pub expr: f64 {
        expr "+" expr => |a, b| a + b,
        expr "-" expr => |a, b| a - b,
        expr "*" expr => |a, b| a * b,
        expr "/" expr => |a, b| a / b,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        NUM,
    }
}

grammar! {
    #![crate = ::parsing]
    struct NoValues;
    pub nothing { "x", "y" => () }
}

/// Keeps what blocks show it.
#[derive(Debug)]
pub struct Everything<'input, T>(Vec<&'input str>, Option<T>, usize);

fn line(rest: &str) -> Option<usize> {
    rest.find('\n')
}

grammar! {
    #![crate = ::parsing]
    impl<'input, T> Everything<'input, T>;
    type Error = &'static str;

    #[scan(line)] skip "#";
    #[soft] token "let";
    #[missing("_")] token ID = r"[a-z]+";
    #[missing(String::new())] token NAME: String = r"[A-Z]+" => |_, _| String::new();
    #[push(text)] token "<";
    mode text { #[pop] token ">"; }

    /// Documented by the user.
    pub all: (Vec<(&str, Range<usize>)>, usize, bool, Option<T>) {
        sep_end<spanned<ID>, ","> "+"* "-"? _:statement* taken,
    }
    #[inline] taken: Option<T> { () => self.1.take() }
    large: [u64; 100] { "=" => [0; 100] }
    boxed<X>: Box<X> { x:X => Box::new(x) }
    statement {
        "let" id:ID { self.0.push(id) } name:NAME { self.2 = name.len() } ";",
        "(" ids:ID* name:NAME? other:boxed<("," ID)> { self.2 = [ids.len(), other.len()].len() } ")"
            => self.2 = name.map_or(0, |name| name.len()),
        "<" ">" => return Err("empty"),
        "[" ID ID ID ID ID ID ID ID @span => |a, _, _, _, _, _, _, _, _| self.0.push(a),
        "{" boxes:boxed<ID>* a:"+"? b:"-"? c:"("? d:("," ID?)? e:")"? large:large { self.2 = large.len() } "}"
            => self.2 = [a, b, c, d.is_some(), e, boxes.is_empty()].len(),
        error ";",
    }
}

/// A token from another lexer.
#[derive(Clone, Copy, Debug)]
pub enum Tok<'a> {
    /// A comma.
    Comma,
    /// A word.
    Word(&'a str),
}

grammar! {
    #![crate = ::parsing]
    /// Reads tokens from another lexer.
    #[derive(Clone, Copy, Debug)]
    pub struct External;
    type Token = Tok<'input>;
    token "," = Tok::Comma;
    token EMPTY = Tok::Word(word) if word.is_empty();
    token WORD: &str = Tok::Word(word) => word;
    pub words: Vec<&str> { sep<WORD, ("," | EMPTY)> }
}

grammar! {
    #![crate = ::parsing]
    impl<T> Everything<'_, T>;
    type Token = Option<T>;
    token VALUE: T = Some(value) => value;
    pub values: Vec<T> { VALUE+ }
}

/// Each of these lints must fire in the user's own action.
#[cfg(feature = "faults")]
pub mod faults {
    ::parsing::grammar! {
        #![crate = ::parsing]
        struct Faults;
        token ID = r"[a-z]+";
        pub faults: u8 {
            "1" unused:ID => 0,                     // unused_variables
            "2" ID => |mut id| id.parse()?,        // unused_mut
            "3" id:ID => id.len() as u8,            // clippy::cast_possible_truncation
            "4" id:ID => if id.len() == 0 { 2 } else { 3 }, // clippy::len_zero
            "5" id:ID => { id.trim(); 0 },          // unused_must_use
        }
    }
}

/// Its error must be the same whichever crate reports it, and name the right line.
#[cfg(feature = "conflict")]
pub mod conflict {
    ::parsing::grammar! {
        #![crate = ::parsing]
        struct Conflict;
        pub sum { sum "+" sum, "1" }
    }
}
