use common::{Json, json_lexer::Tok};
use grammar::grammar;
use logos::Logos;

pub fn parse(src: &str) -> Option<Json<'_>> {
    Parser { src }.parse_value(Tok::lexer(src).spanned()).ok()
}

/// The tokens carry no text, so their actions take it from the input.
struct Parser<'input> {
    src: &'input str,
}

grammar! {
    impl<'input> Parser<'input>;
    type Token = Tok;

    token NUM: &'input str = Tok::Num => |span| &self.src[span];
    token STR: &'input str = Tok::Str => |span| &self.src[span];
    token "{" = Tok::LBrace;
    token "}" = Tok::RBrace;
    token "[" = Tok::LBracket;
    token "]" = Tok::RBracket;
    token ":" = Tok::Colon;
    token "," = Tok::Comma;
    token "null" = Tok::Null;
    token "true" = Tok::True;
    token "false" = Tok::False;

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
