//! A calculator: `cargo run --example calc -- "2 * (3 + 4)"`.

use grammar::grammar;
use std::process::ExitCode;

grammar! {
    struct Calc;

    skip r"\s+";
    #[name = "a number"]
    token NUM: f64 = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?" => |text| text.parse()?;

    // Each line binds tighter than the one before.
    left "+" "-";
    left "*" "/";
    right NEG;
    right "^";

    pub expr: f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => {
            if b == 0.0 {
                return Err("division by zero".into());
            }
            a / b
        },
        a:expr "^" b:expr => a.powf(b),
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        NUM,
    }
}

fn main() -> ExitCode {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let input = words.collect::<Vec<_>>().join(" ");
    if input.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    match Calc.parse_expr(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&input));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Calc;

    #[test]
    fn operators_group_as_in_arithmetic() {
        for (input, value) in [
            ("2 * (3 + 4)", 14.0),
            ("2 + 3 * 4", 14.0),
            ("10 - 4 - 3", 3.0),
            ("8 / 4 / 2", 1.0),
            ("2 ^ 3 ^ 2", 512.0),
            ("-2 ^ 2", -4.0),
            ("2 ^ -1", 0.5),
            ("1.5e2 - -.5", 150.5),
        ] {
            assert_eq!(Calc.parse_expr(input).unwrap(), value, "{input}");
        }
    }

    #[test]
    fn a_syntax_error_says_what_could_have_come() {
        let error = Calc.parse_expr("2 * )").unwrap_err();
        let mut expected: Vec<_> = error.expected().collect();
        expected.sort_unstable();
        assert_eq!((error.span(), expected), (4..5, vec!["(", "-", "a number"]));
    }

    #[test]
    fn an_action_fails_at_its_alternative() {
        let error = Calc.parse_expr("1 + 2 / (3 - 3)").unwrap_err();
        assert_eq!((error.span(), error.to_string()), (4..15, "division by zero".to_owned()));
    }
}
