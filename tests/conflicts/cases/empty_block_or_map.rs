//! `{}` is a block or a map.

grammar::grammar! {
    struct Parser;
    token ID = r"[a-z]+";

    pub expr {
        block,
        map,
        ID,
    }
    block { "{" (expr ";")* "}" }
    map { "{" sep<(ID ":" expr), ","> "}" }
}

fn main() {}
