//! Fields, then methods, and both start alike.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub members { fields methods }
    fields {
        field fields,
        (),
    }
    methods {
        method methods,
        (),
    }
    field { "int" ID ";" }
    method { "int" ID "(" ")" "{" "}" }
}

fn main() {}
