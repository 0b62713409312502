//! The dangling `else`, as an optional group.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub function { "fn" ID "{" stmt* "}" }
    stmt {
        "if" "(" ID ")" stmt ("else" stmt)?,
        "while" "(" ID ")" stmt,
        ID ";",
    }
}

fn main() {}
