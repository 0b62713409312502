//! Beside `**`, `^` is exclusive or.

grammar::grammar! {
    struct Parser;
    token NUM = r"[0-9]+";

    pub expr {
        expr "|" expr,
        expr "^" expr,
        expr "&" expr,
        expr "+" expr,
        expr "**" expr,
        NUM,
    }
}

fn main() {}
