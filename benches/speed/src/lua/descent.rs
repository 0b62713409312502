//! Recursive descent with precedence climbing, over either lexer.

use super::tokens::{Source, Tok, Tok::*};
use common::hash::{K, NIL, leaf, n1, n2, n3, push};

pub fn parse<'a, S: Source<'a>>(src: &'a str) -> Option<u64> {
    let mut lex = S::new(src);
    let mut p = Parser { tok: lex.advance(), lex };
    let block = p.block()?;
    (p.tok == Eof).then_some(block)
}

struct Parser<S> {
    lex: S,
    tok: Tok,
}

#[derive(PartialEq)]
enum Suffixed {
    Var,
    Call,
    Other,
}

impl<'a, S: Source<'a>> Parser<S> {
    fn bump(&mut self) -> &mut Self {
        self.tok = self.lex.advance();
        self
    }
    fn expect(&mut self, tok: Tok) -> Option<&mut Self> {
        (self.tok == tok).then(|| self.bump())
    }
    fn eat(&mut self, tok: Tok) -> bool {
        self.expect(tok).is_some()
    }
    fn leaf(&mut self, kind: K) -> u64 {
        let hash = leaf(kind, self.lex.text());
        self.bump();
        hash
    }
    fn name(&mut self) -> Option<u64> {
        (self.tok == Name).then(|| self.leaf(K::Ident))
    }
    fn then(&mut self, value: u64, close: Tok) -> Option<u64> {
        self.eat(close).then_some(value)
    }
    fn block_then(&mut self, close: Tok) -> Option<u64> {
        let block = self.block()?;
        self.then(block, close)
    }
    fn exp_then(&mut self, close: Tok) -> Option<u64> {
        let exp = self.exp(0)?;
        self.then(exp, close)
    }
    fn list_from(&mut self, first: u64, item: impl Fn(&mut Self) -> Option<u64>) -> Option<u64> {
        let mut items = push(NIL, first);
        while self.eat(Comma) {
            items = push(items, item(self)?);
        }
        Some(items)
    }
    fn exps(&mut self) -> Option<u64> {
        let first = self.exp(0)?;
        self.list_from(first, |p| p.exp(0))
    }
    fn at_block_end(&self) -> bool {
        matches!(self.tok, End | Else | Elseif | Until | Eof)
    }

    fn block(&mut self) -> Option<u64> {
        let mut stats = NIL;
        while !self.at_block_end() {
            if self.eat(Return) {
                let values =
                    if self.at_block_end() || self.tok == Semi { NIL } else { self.exps()? };
                self.eat(Semi);
                return Some(push(stats, n1(K::Return, values)));
            } else if !self.eat(Semi) {
                stats = push(stats, self.stat()?);
            }
        }
        Some(stats)
    }

    fn stat(&mut self) -> Option<u64> {
        Some(match self.tok {
            Colons => {
                let name = self.bump().name()?;
                self.then(name, Colons)?
            }
            Break => {
                self.bump();
                NIL
            }
            Goto => self.bump().name()?,
            Do => self.bump().block_then(End)?,
            While => n2(K::While, self.bump().exp_then(Do)?, self.block_then(End)?),
            Repeat => {
                let body = self.bump().block_then(Until)?;
                n2(K::While, self.exp(0)?, body)
            }
            If => {
                let branches = self.bump().branches()?;
                self.then(branches, End)?
            }
            For => {
                let mut names = self.bump().name()?;
                if !self.eat(Assign) {
                    names = self.list_from(names, Self::name)?;
                    self.expect(In)?;
                }
                n3(K::While, names, self.exps()?, self.expect(Do)?.block_then(End)?)
            }
            Function => {
                let mut path = self.bump().name()?;
                while self.eat(Dot) {
                    path = push(path, self.name()?);
                }
                if self.eat(Colon) {
                    path = push(path, self.name()?);
                }
                n2(K::Let, path, self.function()?)
            }
            Local => {
                if self.bump().eat(Function) {
                    n2(K::Let, self.name()?, self.function()?)
                } else {
                    let first = self.name()?;
                    n2(
                        K::Let,
                        self.list_from(first, Self::name)?,
                        if self.eat(Assign) { self.exps()? } else { NIL },
                    )
                }
            }
            _ => match self.suffixed()? {
                (call, Suffixed::Call) => call,
                (var, Suffixed::Var) => {
                    let vars = self.list_from(var, |p| {
                        p.suffixed().filter(|s| s.1 == Suffixed::Var).map(|s| s.0)
                    })?;
                    n2(K::Assign, vars, self.expect(Assign)?.exps()?)
                }
                _ => return None,
            },
        })
    }

    fn branches(&mut self) -> Option<u64> {
        let (test, body) = (self.exp_then(Then)?, self.block()?);
        let rest = match self.tok {
            Elseif => self.bump().branches()?,
            Else => self.bump().block()?,
            _ => NIL,
        };
        Some(n3(K::If, test, body, rest))
    }

    fn function(&mut self) -> Option<u64> {
        let mut params = NIL;
        if self.expect(LParen)?.tok != RParen {
            while !self.eat(Dots) {
                params = push(params, self.name()?);
                if !self.eat(Comma) {
                    break;
                }
            }
        }
        Some(n2(K::Fn, params, self.expect(RParen)?.block_then(End)?))
    }

    fn suffixed(&mut self) -> Option<(u64, Suffixed)> {
        let (mut e, mut kind) = if self.eat(LParen) {
            (self.exp_then(RParen)?, Suffixed::Other)
        } else {
            (self.name()?, Suffixed::Var)
        };
        loop {
            (e, kind) = match self.tok {
                Dot => (n2(K::Index, e, self.bump().name()?), Suffixed::Var),
                LBracket => (n2(K::Index, e, self.bump().exp_then(RBracket)?), Suffixed::Var),
                Colon => (n3(K::Call, e, self.bump().name()?, self.args()?), Suffixed::Call),
                LParen | LBrace | Str => (n2(K::Call, e, self.args()?), Suffixed::Call),
                _ => return Some((e, kind)),
            };
        }
    }

    fn args(&mut self) -> Option<u64> {
        match self.tok {
            Str => Some(self.leaf(K::Str)),
            LBrace => self.table(),
            _ => {
                let args = if self.expect(LParen)?.tok == RParen { NIL } else { self.exps()? };
                self.then(args, RParen)
            }
        }
    }

    fn table(&mut self) -> Option<u64> {
        let mut fields = NIL;
        self.bump();
        while self.tok != RBrace {
            let field = match self.tok {
                LBracket => {
                    n2(K::Assign, self.bump().exp_then(RBracket)?, self.expect(Assign)?.exp(0)?)
                }
                Name if self.lex.peek_is_assign() => {
                    n2(K::Assign, self.name()?, self.bump().exp(0)?)
                }
                _ => self.exp(0)?,
            };
            fields = push(fields, field);
            if !self.eat(Comma) && !self.eat(Semi) {
                break;
            }
        }
        self.then(fields, RBrace)
    }

    fn exp(&mut self, above: u8) -> Option<u64> {
        let mut left = match self.tok {
            Constant | Dots => {
                self.bump();
                NIL
            }
            Num => self.leaf(K::Int),
            Str => self.leaf(K::Str),
            Function => self.bump().function()?,
            LBrace => self.table()?,
            Minus | Not | Hash | Tilde => n1(K::Neg, self.bump().exp(12)?),
            _ => self.suffixed()?.0,
        };
        loop {
            let (level, right) = match self.tok {
                Or => (1, 1),
                And => (2, 2),
                Compare => (3, 3),
                Bar => (4, 4),
                Tilde => (5, 5),
                Amp => (6, 6),
                Shift => (7, 7),
                Concat => (9, 8),
                Plus | Minus => (10, 10),
                Product => (11, 11),
                Caret => (14, 13),
                _ => return Some(left),
            };
            if level <= above {
                return Some(left);
            }
            left = n2(K::Add, left, self.bump().exp(right)?);
        }
    }
}
