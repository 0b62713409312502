//! A calculator that asks for another line while the input is incomplete.
//!
//! ```text
//! $ cargo run --example repl
//! > let r = (1 +
//! . 2)
//! 3
//! > r ^ 2
//! 9
//! ```
//!
//! A line with only `?` on it lists what may come next.

use grammar::{Status, grammar};
use std::collections::HashMap;
use std::io::{self, BufRead, IsTerminal, Write};

#[derive(Default)]
struct Calculator {
    variables: HashMap<String, f64>,
}

grammar! {
    impl Calculator;

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    #[name = "a number"] token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse()?;
    #[name = "a name"] token NAME = r"\p{XID_Start}\p{XID_Continue}*";

    left "+" "-";
    left "*" "/";
    right NEGATE;
    right "^";

    pub(self) command: Option<f64> {
        () => None,
        value:expr => Some(value),
        "let" name:NAME "=" value:expr => {
            self.variables.insert(name.to_owned(), value);
            Some(value)
        },
    }

    expr: f64 {
        NUMBER,
        name:NAME => *self.variables.get(name).ok_or_else(|| format!("`{name}` is not defined"))?,
        "(" expr ")",
        #[prec(NEGATE)] "-" value:expr => -value,
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a / b,
        a:expr "^" b:expr => a.powf(b),
    }
}

fn main() -> io::Result<()> {
    run(io::stdin().lock(), io::stdout(), io::stdin().is_terminal())
}

fn run(mut input: impl BufRead, mut output: impl Write, prompts: bool) -> io::Result<()> {
    let mut calculator = Calculator::default();
    let mut parser = calculator.command_parser();
    loop {
        if prompts {
            write!(output, "{}", if parser.text().is_empty() { "> " } else { ". " })?;
            output.flush()?;
        }
        let mut line = String::new();
        let at_end = input.read_line(&mut line)? == 0;
        if line.trim() == "?" {
            writeln!(output, "{}", parser.expected().collect::<Vec<_>>().join(", "))?;
            continue;
        }

        // Feeding runs no action, so nothing is assigned until the command is known to be whole.
        parser.feed(&line);
        match parser.status() {
            Status::Incomplete if !at_end => continue,
            Status::Wrong(error) => writeln!(output, "{}", error.render(parser.text()))?,
            Status::Complete | Status::Incomplete => match calculator.finish_command(&parser) {
                Ok(Some(value)) => writeln!(output, "{value}")?,
                Ok(None) => {}
                Err(error) => writeln!(output, "{}", error.render(parser.text()))?,
            },
        }
        if at_end {
            return Ok(());
        }
        parser = calculator.command_parser();
    }
}

#[cfg(test)]
mod tests {
    fn session(input: &str) -> String {
        let mut output = Vec::new();
        super::run(input.as_bytes(), &mut output, true).unwrap();
        String::from_utf8(output).unwrap()
    }

    #[test]
    fn continues_an_incomplete_line() {
        assert_eq!(session("let r = (1 +\n2)\nr /* a\ncomment */ ^ 2\n"), "> . 3\n> . 9\n> ");
    }

    #[test]
    fn starts_afresh_after_a_wrong_line() {
        let output = session("(1 2\n3\n");
        assert!(output.ends_with("1 | (1 2\n  |    ^\n> 3\n> "), "{output}");
    }

    #[test]
    fn lists_what_may_come_next() {
        assert_eq!(session("let x\n?\n= 1\n"), "> . =\n. 1\n> ");
    }
}
