use grammar::grammar;

grammar! {
    pub struct Parser;

    pub list: Vec<u32 { "x" => Vec::new() }
    sum: 1 + 2 { "y" => 3 }
    pair: (u8 u8) { "z" => (1, 2) }
    pub(everyone) all { "w" }
}

fn main() {
    let _: Vec<u32> = Parser.parse_list("x").unwrap();
}
