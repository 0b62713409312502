use grammar::grammar;

grammar! {
    pub struct Parser;

    token ID = r"[a-z]+";
    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;

    pub key: usize { "[" k:(ID | NUM) "]" => k.len() }
}

fn main() {}
