//! The dangling `else`.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        "if" expr "then" stmt,
        "if" expr "then" stmt "else" stmt,
        ID "=" expr,
    }
    expr { ID }
}

fn main() {}
