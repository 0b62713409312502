//! The operators are in a rule of their own, where precedence does not see them.

grammar::grammar! {
    struct Parser;
    token NUM = r"[0-9]+";
    left "+";
    left "*";

    pub expr {
        expr op expr,
        NUM,
    }
    op { "+", "*" }
}

fn main() {}
