//! "Expected due to this" points at the rule with the mistake.

use grammar::grammar;

grammar! {
    pub struct Parser;

    token ID = r"[a-z]+";

    pub right: u32 { "1" => 1 }
    pub wrong: u32 { "2" => "two", ID }
    pub fallible: u32 { id:ID => id.parse::<i8>()? }
}

fn main() {}
