//! `a * b;` declares a pointer, or multiplies.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        type ID ";",
        expr ";",
    }
    type {
        ID,
        type "*",
    }
    expr {
        expr "*" ID,
        ID,
    }
}

fn main() {}
