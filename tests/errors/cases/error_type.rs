use grammar::grammar;

struct Mine;

grammar! {
    pub(crate) struct Calc;
    type Error = Mine;

    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;

    pub(crate) expr: u32 { NUM }
}

fn main() {}
