use grammar::grammar;

grammar! {
    #![ignore_case]
    #![ignore_case]
    pub struct Parser;
    type Error = String;
    type Error = String;

    token ID = r"[a-z]+";
    token ID = r"[A-Z]+";
    token ARROW = "->";
    token "->";
    left "+" "-";
    right "-";

    pub item { a:ID a:ID => drop(a) }
    pub item { "+" "-" }
    pair<X, X> { X }
    error { ID }
}

fn main() {
    Parser.parse_item("a b").unwrap();
}
