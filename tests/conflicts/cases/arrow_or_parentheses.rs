//! `(a)` is an expression in brackets, or the parameters of an arrow function.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        ID,
        "(" expr ")",
        "(" sep<ID, ","> ")" "=>" expr,
    }
}

fn main() {}
