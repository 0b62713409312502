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
use std::io::{self, IsTerminal, Write};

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
    let mut calculator = Calculator::default();
    let mut parser = calculator.command_parser();
    loop {
        if io::stdin().is_terminal() {
            write!(io::stdout(), "{}", if parser.text().is_empty() { "> " } else { ". " })?;
            io::stdout().flush()?;
        }
        let mut line = String::new();
        let at_end = io::stdin().read_line(&mut line)? == 0;
        if line.trim() == "?" {
            writeln!(io::stdout(), "{}", parser.expected().collect::<Vec<_>>().join(", "))?;
            continue;
        }

        // Feeding runs no action, so nothing is assigned until the command is known to be whole.
        parser.feed(&line);
        match parser.status() {
            Status::Incomplete if !at_end => continue,
            Status::Wrong(error) => eprintln!("{}", error.render(parser.text())),
            Status::Complete | Status::Incomplete => match calculator.finish_command(&parser) {
                Ok(Some(value)) => writeln!(io::stdout(), "{value}")?,
                Ok(None) => {}
                Err(error) => eprintln!("{}", error.render(parser.text())),
            },
        }
        if at_end {
            return Ok(());
        }
        parser = calculator.command_parser();
    }
}
