use common::{hash::*, lang_lexer::Tok};
use grammar::grammar;
use logos::Logos;

pub fn parse(src: &str) -> Option<u64> {
    Parser { src }.parse_program(Tok::lexer(src).spanned()).ok()
}

/// The tokens carry no text, so their actions take it from the input.
struct Parser<'input> {
    src: &'input str,
}

grammar! {
    impl<'input> Parser<'input>;
    type Token = Tok;

    token IDENT: u64 = Tok::Ident => |span| leaf(K::Ident, &self.src[span]);
    token INT: u64 = Tok::Int => |span| leaf(K::Int, &self.src[span]);
    token STR: u64 = Tok::Str => |span| leaf(K::Str, &self.src[span]);
    token "fn" = Tok::Fn;
    token "let" = Tok::Let;
    token "if" = Tok::If;
    token "else" = Tok::Else;
    token "while" = Tok::While;
    token "return" = Tok::Return;
    token "(" = Tok::LParen;
    token ")" = Tok::RParen;
    token "{" = Tok::LBrace;
    token "}" = Tok::RBrace;
    token "[" = Tok::LBracket;
    token "]" = Tok::RBracket;
    token "," = Tok::Comma;
    token ";" = Tok::Semi;
    token "=" = Tok::Assign;
    token "!" = Tok::Not;
    token "||" = Tok::Or;
    token "&&" = Tok::And;
    token "|" = Tok::BitOr;
    token "&" = Tok::BitAnd;
    token "==" = Tok::Eq;
    token "!=" = Tok::Ne;
    token "<" = Tok::Lt;
    token "<=" = Tok::Le;
    token ">" = Tok::Gt;
    token ">=" = Tok::Ge;
    token "+" = Tok::Plus;
    token "-" = Tok::Minus;
    token "*" = Tok::Star;
    token "/" = Tok::Slash;
    token "%" = Tok::Percent;

    left "||";
    left "&&";
    left "|";
    left "&";
    left "==" "!=";
    left "<" "<=" ">" ">=";
    left "+" "-";
    left "*" "/" "%";
    right "!";
    left "(" "[";

    pub program: u64 { many<function> }

    function: u64 {
        "fn" IDENT "(" list<IDENT> ")" block => |name, params, body| n3(K::Fn, name, params, body),
    }

    block: u64 { "{" many<stmt> "}" }

    stmt: u64 {
        "let" name:IDENT "=" value:expr ";" => n2(K::Let, name, value),
        place:expr "=" value:expr ";" => n2(K::Assign, place, value),
        e:expr ";" => n1(K::Eval, e),
        "while" "(" cond:expr ")" body:block => n2(K::While, cond, body),
        "return" value:expr? ";" => n1(K::Return, value.unwrap_or(NIL)),
        if_else,
    }

    if_else: u64 {
        "if" "(" cond:expr ")" then:block otherwise:("else" (block | if_else))?
            => n3(K::If, cond, then, otherwise.unwrap_or(NIL)),
    }

    expr: u64 {
        IDENT,
        INT,
        STR,
        "(" expr ")",
        callee:expr "(" args:list<expr> ")" => n2(K::Call, callee, args),
        array:expr "[" index:expr "]" => n2(K::Index, array, index),
        #[prec("!")] "-" e:expr => n1(K::Neg, e),
        "!" e:expr => n1(K::Not, e),
        a:expr "*" b:expr => n2(K::Mul, a, b),
        a:expr "/" b:expr => n2(K::Div, a, b),
        a:expr "%" b:expr => n2(K::Rem, a, b),
        a:expr "+" b:expr => n2(K::Add, a, b),
        a:expr "-" b:expr => n2(K::Sub, a, b),
        a:expr "<" b:expr => n2(K::Lt, a, b),
        a:expr "<=" b:expr => n2(K::Le, a, b),
        a:expr ">" b:expr => n2(K::Gt, a, b),
        a:expr ">=" b:expr => n2(K::Ge, a, b),
        a:expr "==" b:expr => n2(K::Eq, a, b),
        a:expr "!=" b:expr => n2(K::Ne, a, b),
        a:expr "&" b:expr => n2(K::BitAnd, a, b),
        a:expr "|" b:expr => n2(K::BitOr, a, b),
        a:expr "&&" b:expr => n2(K::And, a, b),
        a:expr "||" b:expr => n2(K::Or, a, b),
    }

    // Like the other contenders, these fold their items where `*` and `sep` would collect them.
    many<X>: u64 {
        () => NIL,
        many<X> X => |items, item| push(items, item),
    }

    list<X>: u64 {
        () => NIL,
        list1<X>,
    }

    list1<X>: u64 {
        X => |item| push(NIL, item),
        list1<X> "," X => |items, item| push(items, item),
    }
}
