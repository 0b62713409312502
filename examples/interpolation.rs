//! Lexer modes, for strings with code inside them:
//! `cargo run --example interpolation -- '"a ${upper("b ${"c" + "d"}")} e"'`.

use grammar::grammar;
use std::process::ExitCode;

grammar! {
    struct Strings;

    // These are in the mode `main`, so spaces are skipped in code and kept in text.
    skip r"\s+";
    #[push(text)] token OPEN = "\"";
    #[pop] token "}";

    mode text {
        #[name = "text"] token CHARS = r#"[^"$\\]+|\$"#;
        #[name = "an escape"] token ESCAPE = r#"\\["$\\]"#;
        #[push(main)] token "${";
        #[pop] token CLOSE = "\"";
    }

    pub expr: String {
        left:expr "+" right:term => left + &right,
        term,
    }

    term: String {
        OPEN parts:part* CLOSE => parts.concat(),
        "upper" "(" text:expr ")" => text.to_uppercase(),
        "length" "(" text:expr ")" => text.chars().count().to_string(),
    }

    part: String {
        text:CHARS => text.to_owned(),
        escape:ESCAPE => escape[1..].to_owned(),
        "${" expr "}",
    }
}

fn main() -> ExitCode {
    let Some(input) = std::env::args_os().nth(1) else {
        eprintln!("usage: interpolation EXPRESSION");
        return ExitCode::from(2);
    };
    let input = input.to_string_lossy();
    match Strings.parse_expr(&input) {
        Ok(text) => {
            println!("{text}");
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
    use super::Strings;

    #[test]
    fn strings_and_code_nest() {
        for (input, text) in [
            (r#""a ${ upper("b ${"c" + "é"}") } d""#, "a B CÉ d"),
            (r#""${length("${""} ")}""#, "1"),
            (r#"" upper( } + ""#, " upper( } + "),
            (r#""$5 \${x} \"\\""#, r#"$5 ${x} "\"#),
        ] {
            assert_eq!(Strings.parse_expr(input).unwrap(), text);
        }
    }

    #[test]
    fn unclosed_code_is_an_error() {
        let error = Strings.parse_expr(r#""a ${"b" c""#).unwrap_err();
        let mut expected: Vec<_> = error.expected().collect();
        expected.sort_unstable();
        assert_eq!((error.span(), expected), (9..10, vec!["+", "}"]));
    }
}
