//! With no semicolon, `a (b)` is one statement or two.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub block { (stmt ";"?)* }
    stmt {
        ID "=" expr,
        expr,
    }
    expr {
        expr "(" expr ")",
        "(" expr ")",
        ID,
    }
}

fn main() {}
