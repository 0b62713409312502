//! A list written by hand, with an optional comma after it.

grammar::grammar! {
    struct Parser;
    token NUM = r"[0-9]+";

    pub array { "[" items ","? "]" }
    items {
        NUM,
        NUM "," items,
    }
}

fn main() {}
