//! `(a, b)` is a tuple, or the parameters of a lambda.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        "(" sep<param, ","> ")" "=>" expr,
        "(" sep<expr, ","> ")",
        ID,
    }
    param { ID }
}

fn main() {}
