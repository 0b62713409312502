//! Recursive descent over a logos lexer.

use common::{Json, json_lexer::Tok};
use logos::{Lexer, Logos};

pub fn parse(src: &str) -> Option<Json<'_>> {
    let mut lex = Tok::lexer(src);
    let json = value(next(&mut lex)?, &mut lex)?;
    lex.next().is_none().then_some(json)
}

#[inline]
fn next(lex: &mut Lexer<Tok>) -> Option<Tok> {
    lex.next()?.ok()
}

/// `first` is the token that `lex` has just read.
fn value<'a>(first: Tok, lex: &mut Lexer<'a, Tok>) -> Option<Json<'a>> {
    Some(match first {
        Tok::Null => Json::Null,
        Tok::True => Json::Bool(true),
        Tok::False => Json::Bool(false),
        Tok::Num => Json::Num(lex.slice()),
        Tok::Str => Json::Str(lex.slice()),
        Tok::LBracket => Json::Arr(list(lex, Tok::RBracket, value)?),
        Tok::LBrace => Json::Obj(list(lex, Tok::RBrace, member)?),
        _ => return None,
    })
}

fn member<'a>(first: Tok, lex: &mut Lexer<'a, Tok>) -> Option<(&'a str, Json<'a>)> {
    let key = lex.slice();
    if first != Tok::Str || next(lex)? != Tok::Colon {
        return None;
    }
    Some((key, value(next(lex)?, lex)?))
}

fn list<'a, T>(
    lex: &mut Lexer<'a, Tok>,
    close: Tok,
    item: impl Fn(Tok, &mut Lexer<'a, Tok>) -> Option<T>,
) -> Option<Vec<T>> {
    let mut items = Vec::new();
    let mut tok = next(lex)?;
    if tok == close {
        return Some(items);
    }
    loop {
        items.push(item(tok, lex)?);
        match next(lex)? {
            Tok::Comma => tok = next(lex)?,
            other => return (other == close).then_some(items),
        }
    }
}
