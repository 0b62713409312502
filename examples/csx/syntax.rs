//! The grammar. Under an `impl` header, `self` in an action is the `Checker`.

use crate::ast::*;
use crate::checker::Checker;
use crate::common::{self, Error};
use grammar::grammar;

pub fn parse(source: &str) -> Result<Class<'_>, Vec<Error>> {
    let mut checker = Checker::default();
    common::outcome(checker.recover_class(source), checker.errors)
}

grammar! {
    impl<'input> Checker<'input>;
    type Error = String;

    skip r"\s+";
    skip r"//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";

    #[name = "a name"]
    token NAME: Name<'input> = r"[a-zA-Z_][a-zA-Z0-9_]*" => |text, span| Name { text, span };

    #[name = "a number"]
    #[missing(0)]
    token NUMBER: i32 = r"[0-9]+" => |text, span| text.parse().unwrap_or_else(|_| {
        self.report(&Name { text, span }, "is too large for an `int`");
        0
    });

    left "||";
    left "&&";
    nonassoc "==" "!=" "<" "<=" ">" ">=";
    left "+" "-";
    left "*" "/";
    right "!";

    pub class: Class<'input> {
        "class" name:NAME "{" fields:declaration* methods:method* "}" => {
            self.check_calls();
            Class { name, fields, methods }
        },
    }

    declaration: Declaration<'input> {
        ty:type name:NAME value:("=" expr)? ";" => {
            self.declare_variable(&name);
            Declaration { ty, name, value }
        },
    }

    // A block in the middle of an alternative runs when the parser gets there. This one opens the
    // scope that the parameters share with the body.
    method: Method<'input> {
        result:result name:NAME "(" { self.declare_method(name); self.open_scope() }
        params:sep<param, ","> ")" "{" body:item* "}" => {
            self.close_scope();
            Method { result, name, params, body }
        },
    }

    param: (Type, Name<'input>) {
        ty:type name:NAME => {
            self.declare_variable(&name);
            (ty, name)
        },
    }

    // Inlined, because after `int` the parser cannot yet tell a method from a field.
    #[inline]
    result: Option<Type> {
        "void" => None,
        ty:type => Some(ty),
    }

    type: Type {
        "int" => Type::Int,
        "bool" => Type::Bool,
    }

    item: Stmt<'input> {
        declaration:declaration => Stmt::Declare(declaration),
        stmt,
    }

    stmt: Stmt<'input> {
        "{" { self.open_scope() } items:item* "}" => {
            self.close_scope();
            Stmt::Block(items)
        },
        target:variable "=" value:expr ";" => Stmt::Assign(target, value),
        call:call ";" => Stmt::Call(call),
        // An `else` belongs to the nearest `if`.
        #[shift("else")]
        "if" "(" test:expr ")" then:stmt otherwise:("else" stmt)?
            => Stmt::If(test, then.into(), otherwise.map(Box::new)),
        "while" "(" test:expr ")" body:stmt => Stmt::While(test, body.into()),
        "return" value:expr? ";" => Stmt::Return(value),
    }

    expr: Expr<'input> {
        left:expr
        op:("||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/")
        right:expr => Expr::Binary(left.into(), op, right.into()),
        #[prec("!")] op:("!" | "-") operand:expr => Expr::Unary(op, operand.into()),
        "(" expr ")",
        number:NUMBER => Expr::Int(number),
        "true" => Expr::Bool(true),
        "false" => Expr::Bool(false),
        variable:variable => Expr::Variable(variable),
        call:call => Expr::Call(call),
    }

    variable: Variable<'input> { name:NAME => self.use_variable(name) }

    call: Call<'input> {
        method:NAME "(" args:sep<expr, ","> ")" => {
            self.use_method(&method);
            Call { method, args }
        },
    }
}
