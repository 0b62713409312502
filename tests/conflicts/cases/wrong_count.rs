//! `#![conflicts]` accepts fewer than there are.

grammar::grammar! {
    #![conflicts(shift_reduce = 1)]
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        "if" expr "then" stmt ("else" stmt)?,
        expr,
    }
    expr {
        expr "+" expr,
        ID,
    }
}

fn main() {}
