//! The grammar is LALR(1), but not SLR(1).

grammar::grammar! {
    #![algorithm(slr)]
    struct Parser;
    token ID = r"[a-z]+";

    pub stmt {
        place "=" value,
        value,
    }
    place {
        "*" value,
        ID,
    }
    value { place }
}

fn main() {}
