//! `return a` has a value, or comes before another statement.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub block { stmt* }
    stmt {
        "return" ID?,
        ID,
    }
}

fn main() {}
