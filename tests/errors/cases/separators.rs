use grammar::grammar;

grammar! {
    pub struct Calc;

    skip r"\s+"
    token NUM: u32 = r"[0-9]+" => |text| text.parse()?
    left "+"
    left "*";

    pub expr: u32 {
        expr "+" expr => |a, b| a + b
        expr "*" expr => |a, b| { a * b } "(" expr ")" => |e| e,
        "zero" => 0;
        NUM,
    }
}

fn main() {
    let _: u32 = Calc.parse_expr("1").unwrap();
}
