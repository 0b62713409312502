use grammar::grammar;

grammar! {
    pub struct Calc;

    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;

    pub expr: u32 {
        "(" a:expr "+" b:expr ")" => a + * ,
        "[" a:expr "]" => { let b = ; a },
        NUM,
    }
}

fn main() {
    Calc.parse_expr("1").unwrap();
}
