//! JSON (RFC 8259) into a typed tree: `cargo run --example json -- examples/json/sample.json`.

#[path = "../common/mod.rs"]
mod common;
mod string;
#[cfg(test)]
mod tests;

use common::{Command, Error};
use grammar::grammar;
use std::{borrow::Cow, process::ExitCode};

/// A string with no escape is borrowed from the input.
#[derive(Debug, PartialEq)]
enum Json<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'input, str>),
    Array(Vec<Json<'input>>),
    /// In the input's order, with any duplicate keys.
    Object(Vec<(Cow<'input, str>, Json<'input>)>),
}

#[derive(Default)]
struct Reader {
    errors: Vec<Error>,
}

grammar! {
    impl Reader;
    type Error = String;

    skip r"[ \t\r\n]+";

    #[name = "a number"]
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |text, span| {
        let number = text.parse().unwrap_or(f64::NAN);
        if !number.is_finite() {
            self.errors.push(Error::action("this number is too large".into(), span));
        }
        number
    };

    // The pattern takes bad strings too, so that `decode` can say what is wrong with them.
    #[name = "a string"]
    #[missing(Cow::Borrowed(""))]
    token STRING: Cow<'input, str> = r#""([^"\\\r\n]|\\[^\r\n])*"?"#
        => |text, span| string::decode(text, span.start, &mut self.errors);

    // No rule takes this. It makes `NaN` or `'text'` one error, rather than one for each character.
    #[allow(unused_token)]
    token STRAY: () = r"[a-zA-Z_][a-zA-Z0-9_]*|'[^'\r\n]*'|//[^\r\n]*";

    pub value: Json<'input> {
        "null" => Json::Null,
        "true" => Json::Bool(true),
        "false" => Json::Bool(false),
        number:NUMBER => Json::Number(number),
        text:STRING => Json::String(text),
        "[" items:sep<value, ","> "]" => Json::Array(items),
        "{" members:sep<(STRING ":" value), ","> "}" => Json::Object(members),
    }
}

fn parse(source: &str) -> Result<Json<'_>, Vec<Error>> {
    let mut reader = Reader::default();
    // `parse_value` is the faster, and most files have no error.
    if let (Ok(value), true) = (reader.parse_value(source), reader.errors.is_empty()) {
        return Ok(value);
    }
    reader.errors.clear();
    common::outcome(reader.recover_value(source), reader.errors)
}

fn main() -> ExitCode {
    Command {
        name: "json",
        prints_tree: true,
        needs_utf8: true,
        parse: |source, _| Ok(Box::new(parse(source)?)),
    }
    .run()
}
