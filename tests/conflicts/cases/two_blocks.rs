//! Two blocks at the same point of two alternatives.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        "{" { println!("block") } ID ";" "}",
        "{" { println!("map") } ID ":" ID "}",
    }
}

fn main() {}
