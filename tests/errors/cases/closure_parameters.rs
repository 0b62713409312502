use grammar::grammar;

grammar! {
    pub struct Calc;

    token NUM: u32 = r"[0-9]+" => |text, span, more| text.parse()?;
    token ID = r"[a-z]+";

    pub expr: u32 {
        "(" expr "+" expr ")" => |a, op, b| a + b,
        ID "[" sep<expr, ","> "]" "!"? => |name, items| 0,
        "nil" => |nil| 0,
        NUM,
    }
}

fn main() {
    Calc.parse_expr("1").unwrap();
}
