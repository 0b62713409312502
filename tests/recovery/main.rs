//! Syntax errors, recovery and parser objects, through the macro.

mod alternatives;
mod annotations;
mod causes;
mod drops;
mod explanations;
mod messages;
mod modes;
mod render;
mod repair;
mod text_parser;
mod tokens;

use grammar::{Recovered, grammar};
use std::fmt::Display;

grammar! {
    /// Writes the program back, with brackets around each operation.
    struct Lang;

    skip r"\s+";
    #[name = "a name"] #[missing("?")] token ID = r"\p{Alphabetic}+";
    #[name = "a number"] token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
    #[name = "a string"] token STR = r#""[^"]*""#;
    skip r"(?s)/\*.*?\*/";

    nonassoc "<" "<=";
    left "+" "-";
    left "*" "/" "%";

    pub(crate) program: String { all:stmt* => all.join(" ") }

    stmt: String {
        "let" name:ID "=" value:expr ";" => format!("let {name} = {value};"),
        "print" value:expr ";" => format!("print {value};"),
        "{" all:stmt* "}" => format!("{{{}}}", all.join(" ")),
    }

    pub(crate) expr: String {
        name:ID => name.to_owned(),
        text:STR => text.to_owned(),
        number:NUM => number.to_string(),
        "(" expr ")",
        "[" items:sep<expr, ","> "]" => format!("[{}]", items.join(", ")),
        a:expr "<" b:expr => format!("({a} < {b})"),
        a:expr "<=" b:expr => format!("({a} <= {b})"),
        a:expr "+" b:expr => format!("({a} + {b})"),
        a:expr "-" b:expr => format!("({a} - {b})"),
        a:expr "*" b:expr => format!("({a} * {b})"),
        a:expr "/" b:expr => format!("({a} / {b})"),
        a:expr "%" b:expr => format!("({a} % {b})"),
    }
}

/// Each error as its span and what was assumed, such as ``3..4 inserted `;` ``.
fn assumed<T, E: Display>(recovered: &Recovered<T, E>) -> Vec<String> {
    let describe = |error: &grammar::Error<E>| {
        let message = error.to_string();
        let words = message.rsplit_once(" (").and_then(|(_, words)| words.strip_suffix(')'));
        format!("{:?} {}", error.span(), words.unwrap_or(&message))
    };
    recovered.errors.iter().map(describe).collect()
}

fn sorted(names: impl Iterator<Item = &'static str>) -> Vec<&'static str> {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names
}
