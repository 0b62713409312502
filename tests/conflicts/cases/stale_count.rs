//! `#![conflicts]` accepts some, and there are none.

grammar::grammar! {
    #![conflicts(shift_reduce = 1)]
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt { ID }
}

fn main() {}
