use grammar::grammar;

grammar! {
    pub struct Parser;

    pub all { list }
    #[inline] list { item, list "," item }
    item { "x" }
}

grammar! {
    pub struct Wide;

    pub all { bit bit bit bit bit bit bit bit bit bit bit bit bit }
    #[inline] bit { "0", "1" }
}

fn main() {}
