//! The generated parser.

use common::Json;
use grammar::grammar;

pub fn parse(src: &str) -> Option<Json<'_>> {
    Parser.parse_value(src).ok()
}

pub fn recover(src: &str) -> Option<Json<'_>> {
    Parser.recover_value(src).into_result().ok()
}

grammar! {
    struct Parser;

    skip r"[ \t\r\n]+";
    token NUM = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STR = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub value: Json<'input> {
        "null" => Json::Null,
        "true" => Json::Bool(true),
        "false" => Json::Bool(false),
        text:NUM => Json::Num(text),
        text:STR => Json::Str(text),
        "[" items:sep<value, ","> "]" => Json::Arr(items),
        "{" members:sep<(STR ":" value), ","> "}" => Json::Obj(members),
    }
}
