#![deny(warnings)]

use grammar::grammar;

grammar! {
    pub struct Parser;

    token NUM = r"[0-9]+";
    token UNUSED = r"[a-z]+";
    #[allow(unused_token)] token RESERVED = "goto";

    left "+" "%";
    right POW;

    pub expr {
        expr "+" expr,
        #[prec("+")] "(" expr ")",
        #[shift("+")] "[" expr "]",
        NUM,
    }
    forgotten { NUM }
    #[allow(unused_rule)] later { helper }
    helper { NUM }
}

grammar! {
    #![conflicts(reduce_reduce = 1)]
    pub struct Shadowed;

    pub start { first, second }
    first { "x" }
    second { "x" }
}

grammar! {
    pub struct Actions;

    token NUM = r"[0-9]+";

    pub pair: usize {
        a:NUM "," b:NUM => a.len(),
        #[allow(unused_variables)] a:NUM ";" b:NUM => a.len(),
    }
}

fn main() {}
