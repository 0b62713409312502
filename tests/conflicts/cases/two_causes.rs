//! Independent mistakes get one error each.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        "if" expr "then" stmt ("else" stmt)?,
        "print" expr,
    }
    expr {
        expr "&&" expr,
        expr "||" expr,
        "!" expr,
        ID,
    }
}

fn main() {}
