use grammar::grammar;

grammar! {
    pub struct Calc;

    token NUM: u32 = r"[0-9]+" => |text| text.len();
    token ID = r"[a-z]+";

    pub expr: u32 {
        "-" e:expr => e.no_such_method(),
        "(" a:expr "," b:expr ")" => a + c,
        "[" ID "]",
        "{" NUM NUM "}",
        "<" ID ">" => |name: u32| name,
        NUM,
    }
}

fn main() {
    Calc.parse_expr("1").unwrap();
}
