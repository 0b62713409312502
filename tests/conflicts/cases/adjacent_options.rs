//! Two optional parts that match the same token.

grammar::grammar! {
    struct Parser;
    token NUM = r"[0-9]+";

    pub slice { "[" NUM? ":"? NUM? "]" }
}

fn main() {}
