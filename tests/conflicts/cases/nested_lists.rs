//! A list of lists, with nothing between them.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub text { paragraph+ }
    paragraph { ID+ }
}

fn main() {}
