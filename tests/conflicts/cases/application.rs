//! Application by juxtaposition, and a lambda that reaches to the right.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub term {
        term term,
        "fun" ID "->" term,
        "(" term ")",
        ID,
    }
}

fn main() {}
