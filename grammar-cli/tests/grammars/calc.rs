use grammar::grammar;

grammar! {
    pub struct Calc;

    skip r"\s+";
    token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse()?;

    left "+" "-";
    left "*" "/";
    right NEG;

    pub expr: f64 {
        expr "+" expr => |a, b| a + b,
        expr "-" expr => |a, b| a - b,
        expr "*" expr => |a, b| a * b,
        expr "/" expr => |a, b| a / b,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        NUM,
    }
}
