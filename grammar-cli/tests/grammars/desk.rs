// Imported from desk.y. Its actions are kept as comments.
//
// A desk calculator that uses most of what Bison reads.

use grammar::grammar;

/// What the lexer gives the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Num, // <number>, number 300
    Id, // <name>
    If,
    Else,
    Unused,
    Less,
    Plus,
    Minus,
    Caret,
    Newline,
    Equals,
    LeftParen,
    RightParen,
}

grammar! {
    #![conflicts(shift_reduce = 1, reduce_reduce = 0)]
    #![allow(unused_token)]

    pub struct Parser;

    type Token = Token;
    #[name = "number"] token NUM = Token::Num;
    token ID = Token::Id;
    token "if" = Token::If;
    token "else" = Token::Else;
    token UNUSED = Token::Unused;
    token "<" = Token::Less;
    token "+" = Token::Plus;
    token "-" = Token::Minus;
    token "^" = Token::Caret;
    token "\n" = Token::Newline;
    token "=" = Token::Equals;
    token "(" = Token::LeftParen;
    token ")" = Token::RightParen;

    nonassoc "<";
    left "+" "-";
    precedence NEG;
    right "^";

    line {
        stmt "\n",
        error "\n", // yyerrok;
    }

    // No closing semicolon above.
    pub lines {
        (),
        lines line,
    }

    stmt {
        ID {
            // declare($1, '{');
        } "=" exp, // printf("}%g\n", $4); /* } */
        "if" exp stmt,
        "if" exp stmt "else" stmt,
    }

    exp { // <number>
        NUM,
        exp /* a */ "+" exp /* b */, // $result = $a + $b;
        exp "-" exp,
            // Left to right.
            // $$ = $1 - $3;
        exp "<" exp, // $$ = $1 < $3;
        #[prec(NEG)] "-" exp, // $$ = -$2;
    }

    type_name {
        "(" exp ")",
    }

    #[continued] exp { // <number>
        exp "^" exp, // $$ = pow($1, $3);
        type_name, // $$ = 0;
    }
}
