//! Two repetitions of the same thing, side by side.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub command { "run" ID* "-"? ID* }
}

fn main() {}
