//! The tokens that `descent` reads, and logos as one source of them.

use super::long_bracket;
use logos::{Lexer, Logos};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"--(\[=*|([^\[\r\n]|\[=*[^\[=\r\n])[^\r\n]*)?", allow_greedy = true))]
#[rustfmt::skip]
pub enum Tok {
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("for")] For, #[token("function")] Function,
    #[token("goto")] Goto, #[token("if")] If, #[token("in")] In, #[token("local")] Local,
    #[token("not")] Not, #[token("or")] Or, #[token("repeat")] Repeat, #[token("return")] Return,
    #[token("then")] Then, #[token("until")] Until, #[token("while")] While,
    #[token("nil")] #[token("true")] #[token("false")] Constant,
    #[token("<")] #[token(">")] #[token("<=")] #[token(">=")] #[token("~=")] #[token("==")] Compare,
    #[token("<<")] #[token(">>")] Shift,
    #[token("*")] #[token("/")] #[token("//")] #[token("%")] Product,
    #[token("|")] Bar, #[token("~")] Tilde, #[token("&")] Amp, #[token("+")] Plus, #[token("-")] Minus,
    #[token("^")] Caret, #[token("#")] Hash, #[token("=")] Assign,
    #[token("(")] LParen, #[token(")")] RParen, #[token("{")] LBrace, #[token("}")] RBrace,
    #[token("[")] LBracket, #[token("]")] RBracket, #[token(";")] Semi, #[token(":")] Colon,
    #[token("::")] Colons, #[token(",")] Comma, #[token(".")] Dot, #[token("..")] Concat, #[token("...")] Dots,
    #[regex(r"[a-zA-Z_][a-zA-Z0-9_]*")] Name,
    #[regex(r"0[xX][0-9a-fA-F]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")] Num,
    #[regex(r#"(?s)"([^"\\\n]|\\.|\\z\s+)*"|'([^'\\\n]|\\.|\\z\s+)*'"#)]
    #[regex(r"\[=*\[", |lex| long(lex).is_some())] Str,
    #[regex(r"--\[=*\[", |lex| long(lex).map(|()| logos::Skip).ok_or(()))] Invalid,
    Eof,
}

fn long(lex: &mut Lexer<Tok>) -> Option<()> {
    let length = long_bracket(&lex.source()[lex.span().start..])?;
    lex.bump(length - lex.span().len());
    Some(())
}

/// A lexer, as `descent` needs it.
pub trait Source<'a> {
    fn new(src: &'a str) -> Self;
    fn advance(&mut self) -> Tok;
    /// The text of the token that `advance` gave last.
    fn text(&self) -> &'a str;
    fn peek_is_assign(&self) -> bool;
}

impl<'a> Source<'a> for Lexer<'a, Tok> {
    fn new(src: &'a str) -> Self {
        Tok::lexer(src)
    }
    fn advance(&mut self) -> Tok {
        self.next().map_or(Tok::Eof, |tok| tok.unwrap_or(Tok::Invalid))
    }
    fn text(&self) -> &'a str {
        self.slice()
    }
    fn peek_is_assign(&self) -> bool {
        self.clone().advance() == Tok::Assign
    }
}
