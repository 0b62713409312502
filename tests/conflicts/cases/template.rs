//! The conflict is inside a template.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        binary<expr, "+">,
        ID,
    }
    binary<X, Op> { X Op X }
}

fn main() {}
