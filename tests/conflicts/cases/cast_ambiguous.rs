//! `(a) - b` is a cast or a subtraction.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        expr "-" unary,
        unary,
    }
    unary {
        "-" unary,
        "(" type ")" unary,
        "(" expr ")",
        ID,
    }
    type {
        ID,
        type "*",
    }
}

fn main() {}
