use grammar::grammar;

grammar! {
    pub struct Direct;

    token NUM = r"[0-9]+";

    pub e { e, NUM }
}

grammar! {
    pub struct Through;

    pub a { b, "x" }
    b { padding a padding }
    padding { "."* }
}

grammar! {
    pub struct Repeated;

    pub lines { ("x"? ";"?)* }
}

fn main() {}
