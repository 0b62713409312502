use grammar::grammar;

grammar! {
    pub struct Parser;

    token NUM: u8 = r"[0-9]+" => |text| text.parse()?;

    pub colour { "rgb" NUM{3} }
    pub version { NUM ("." NUM){1,2} }
    pub list { NUM { "," NUM } }
    pub negated: u8 { "-" n:NUM { 255 - n } }
    pub code { NUM{4..=6} }
}

macro_rules! counted {
    ($count:literal) => {
        grammar! { pub struct Counted; pub dots { "."{$count} } }
    };
}
counted!(3);

fn main() {}
