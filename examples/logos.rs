//! Tokens from another lexer, here logos: `cargo run --example logos -- "x = 6; x * (x + 1)"`.

use grammar::grammar;
use logos::Logos;
use std::{collections::HashMap, process::ExitCode};

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Tok<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex("[a-z]+")]
    Name(&'input str),
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
}

#[derive(Default)]
struct Evaluator<'input> {
    variables: HashMap<&'input str, i64>,
}

grammar! {
    impl<'input> Evaluator<'input>;

    // Each token is a Rust pattern.
    type Token = Tok<'input>;
    token NUMBER: i64 = Tok::Number(number) => number;
    token NAME: &'input str = Tok::Name(name) => name;
    token "+" = Tok::Plus;
    token "*" = Tok::Star;
    token "(" = Tok::Open;
    token ")" = Tok::Close;
    token "=" = Tok::Equals;
    token ";" = Tok::Semicolon;

    left "+";
    left "*";

    pub program: i64 { _:assignment* expr }

    assignment {
        name:NAME "=" value:expr ";" => { self.variables.insert(name, value); },
    }

    expr: i64 {
        a:expr "+" b:expr => a.checked_add(b).ok_or("the sum is too large")?,
        a:expr "*" b:expr => a.checked_mul(b).ok_or("the product is too large")?,
        name:NAME => *self.variables.get(name).ok_or_else(|| format!("`{name}` has no value"))?,
        "(" expr ")",
        NUMBER,
    }
}

fn evaluate(input: &str) -> Result<i64, grammar::Error> {
    // With `spanned`, errors are placed in bytes of the input.
    Evaluator::default().parse_program(Tok::lexer(input).spanned())
}

fn main() -> ExitCode {
    let Some(input) = std::env::args_os().nth(1) else {
        eprintln!("usage: logos PROGRAM");
        return ExitCode::from(2);
    };
    let input = input.to_string_lossy();
    match evaluate(&input) {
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
    use super::evaluate;
    use grammar::ErrorKind;

    #[test]
    fn variables_keep_their_values() {
        assert_eq!(evaluate("x = 6; y = x + 1; x * y + 2").unwrap(), 44);
    }

    #[test]
    fn errors_have_the_spans_that_logos_gives() {
        assert_eq!(evaluate("1 +  * 2").unwrap_err().span(), 5..6);
        assert_eq!(evaluate("x = 1; x + why").unwrap_err().span(), 11..14);
        assert_eq!(evaluate("1 +  ").unwrap_err().span(), 3..3);
    }

    #[test]
    fn what_logos_rejects_is_an_invalid_token() {
        for (input, span) in [("1 + ?", 4..5), ("99999999999999999999", 0..20)] {
            let error = evaluate(input).unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::InvalidToken { .. }), "{input}");
            assert_eq!(error.span(), span);
        }
    }
}
