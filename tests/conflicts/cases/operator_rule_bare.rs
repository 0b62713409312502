//! A rule of operators, and no precedence lines.

grammar::grammar! {
    struct Parser;
    token NUM = r"[0-9]+";

    pub expr {
        expr op expr,
        NUM,
    }
    op { "+", "-", "*" }
}

fn main() {}
