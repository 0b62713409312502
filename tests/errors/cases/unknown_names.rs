use grammar::grammar;

grammar! {
    pub struct Calc;

    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;
    right NEG;

    pub expr: u32 {
        epxr "+" term => |a, b| a + b,
        "(" epxr ")",
        #[prec(NGE)] "-" term,
        term,
    }
    term: u32 { num, STRING, sepp<NUM, ",">, block }
}

fn main() {
    let _: u32 = Calc.parse_expr("1").unwrap();
}
