use grammar::grammar;

grammar! {
    pub struct Parser;

    pub op: &str { "<", ">", "=" }
    pub sign: &str { "-" }
    pub level: u8 { "low", "high", "none" => 0 }
}

fn main() {}
