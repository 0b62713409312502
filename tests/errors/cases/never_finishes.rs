use grammar::grammar;

grammar! {
    pub struct Parser;

    pub program { statement* }
    statement { "print" list ";", "do" block }
    list { list "," "x" }
    block { "{" body "}" }
    body { block block }
}

fn main() {}
