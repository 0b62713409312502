//! Two declarations, each with its own optional prefix.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub item {
        visibility "fn" ID,
        mutability "fn" "*" ID,
    }
    visibility { "pub", () }
    mutability { "mut", () }
}

fn main() {}
