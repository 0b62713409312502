//! The grammar is LR(1), but not LALR(1).

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        "let" name "=" ID,
        "let" type ID,
        "use" type "=" ID,
        "use" name ID,
    }
    name { ID }
    type { ID }
}

fn main() {}
