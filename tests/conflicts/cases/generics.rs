//! `a < b` starts a comparison or a generic call.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        expr "<" atom,
        expr ">" atom,
        atom,
    }
    atom {
        ID,
        ID "<" sep1<ID, ","> ">" "(" expr ")",
        "(" expr ")",
    }
}

fn main() {}
