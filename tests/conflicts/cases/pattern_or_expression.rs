//! The left of an assignment looks like an expression.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        pattern "=" expr ";",
        expr ";",
    }
    pattern {
        ID,
        "[" sep<pattern, ","> "]",
    }
    expr {
        ID,
        "[" sep<expr, ","> "]",
    }
}

fn main() {}
