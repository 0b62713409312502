//! A conditional operator, calls and indexing.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";
    left "+";

    pub expr {
        expr "?" expr ":" expr,
        expr "+" expr,
        expr "(" sep<expr, ","> ")",
        expr "[" expr "]",
        ID,
    }
}

fn main() {}
