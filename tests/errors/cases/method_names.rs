use grammar::grammar;

grammar! {
    pub struct Parser;

    pub x { "x" }
    pub x_recovering { "y" }
    pub parser { "p" }
    pub parse { "q" }
}

fn main() {
    Parser.parse_x_recovering("y").unwrap();
}
