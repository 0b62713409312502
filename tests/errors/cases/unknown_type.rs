use grammar::grammar;

grammar! {
    pub struct Calc;

    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;

    pub list: Vec<Exprr> { "[" NUM "]" => |_| Vec::new(), "(" list ")" }
}

fn main() {
    Calc.parse_list("1").unwrap();
}
