//! The grammar is SLR(1), but not LR(0).

grammar::grammar! {
    #![algorithm(lr0)]
    struct Parser;
    token NUM = r"[0-9]+";

    pub sum {
        sum "+" product,
        product,
    }
    product {
        product "*" NUM,
        NUM,
    }
}

fn main() {}
