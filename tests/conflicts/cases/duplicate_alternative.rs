//! One alternative covers another.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub call {
        ID "(" ")",
        ID "(" sep<ID, ","> ")",
    }
}

fn main() {}
