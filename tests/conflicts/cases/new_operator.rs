//! Operators added to a grammar that has precedence lines.

grammar::grammar! {
    struct Parser;
    token NUM = r"[0-9]+";
    left "+" "-";
    left "*" "/";

    pub expr {
        expr "+" expr,
        expr "-" expr,
        expr "*" expr,
        expr "/" expr,
        expr "%" expr,
        expr "==" expr,
        NUM,
    }
}

fn main() {}
