//! `(a)` is a cast only if an operand follows.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        "(" type ")" expr,
        "(" expr ")",
        ID,
    }
    type { ID }
}

fn main() {}
