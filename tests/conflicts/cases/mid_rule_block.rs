//! A block runs before the parser knows which alternative it is in.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        "for" { println!("scope") } ID "in" ID,
        "for" ID "=" ID "to" ID,
    }
}

fn main() {}
