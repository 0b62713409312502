use grammar::grammar;

grammar! {
    pub struct Parser;

    token ID = r"[a-z]+";
    token NUM: u32 = r"[0-9]+";

    pub all: u32 {
        "a" (ID | "self") => |_| 0,
        "b" u:unit => 0,
        "c" unit,
        "d" @span? => |_| 0,
    }
    unit { NUM }
}

fn main() {}
