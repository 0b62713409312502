use grammar::grammar;

grammar! {
    pub struct Parser;

    pub list: Vec<u32 { "x" => Vec::new() }
}

fn main() {
    let _: Vec<u32> = Parser.parse_list("x").unwrap();
}
