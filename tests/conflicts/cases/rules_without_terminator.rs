//! The name of the next rule looks like one more symbol of this one.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub file { rule+ }
    rule { ID ":" ID* }
}

fn main() {}
