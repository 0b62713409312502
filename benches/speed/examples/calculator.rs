//! A calculator of five productions, which `code-size.sh` weighs against `no_parser`.

grammar::grammar! {
    struct Calculator;

    skip " ";
    token NUMBER: i64 = r"[0-9]+" => |digits| digits.parse().unwrap_or(i64::MAX);

    left "+" "-";
    left "*";

    pub expr: i64 {
        a:expr "+" b:expr => a.wrapping_add(b),
        a:expr "-" b:expr => a.wrapping_sub(b),
        a:expr "*" b:expr => a.wrapping_mul(b),
        "(" expr ")",
        NUMBER,
    }
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    println!("{:?}", Calculator.parse_expr(&input).ok());
}
