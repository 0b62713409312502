//! The grammar, after section 9 of the Lua 5.4 reference manual.

use crate::ast::*;
use crate::common::{self, Error};
use crate::lexical;
use grammar::grammar;
use std::{borrow::Cow, ops::Range};

pub fn parse(source: &str) -> Result<Block<'_>, Vec<Error>> {
    let mut lua = Lua { errors: Vec::new() };
    // `parse_chunk` is the faster, and most files have no error.
    if let (Ok(chunk), true) = (lua.parse_chunk(source), lua.errors.is_empty()) {
        return Ok(chunk);
    }
    lua.errors.clear();
    common::outcome(lua.recover_chunk(source), lua.errors)
}

#[derive(Default)]
pub struct Lua {
    errors: Vec<Error>,
}

impl Lua {
    fn report(&mut self, problem: &str, span: Range<usize>) {
        self.errors.push(Error::action(problem.to_owned(), span));
    }
}

grammar! {
    // For `examples/lua_server`, as are the `#[node]` attributes.
    #![tree(Kind)]
    impl Lua;
    type Error = String;

    skip r"[ \t\r\n\v\f]+";
    // The longest match wins, so a short comment must not match what starts a long one.
    #[node(COMMENT)]
    skip r"--(\[=*|([^\[\r\n]|\[=*[^\[=\r\n])[^\r\n]*)?";
    #[scan(lexical::long_bracket_length)]
    #[node(COMMENT)]
    skip r"--\[=*\[";

    #[name = "a name"]
    #[missing("_")]
    token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";

    // Like Lua's own lexer, these two patterns take too much, and leave the rest to their actions.
    #[name = "a number"]
    token NUMERAL: Number =
        r"(0[xX][0-9a-fA-F.]*([pP][+-])?|\.?[0-9][0-9.]*([eE][+-])?)[0-9a-zA-Z_.]*"
        => |text, span| lexical::numeral(text).unwrap_or_else(|| {
            self.report("malformed number", span);
            Number::Integer(0)
        });

    #[name = "a string"]
    token SHORT_STRING: Cow<'input, [u8]> = r#"(?sx)
          " ( [^"\\\r\n] | \\ (. | \r\n | \n\r | z[[:space:]]*) )* "?
        | ' ( [^'\\\r\n] | \\ (. | \r\n | \n\r | z[[:space:]]*) )* '?
    "# => |text, span| lexical::short_string(text, span.start, &mut self.errors);

    #[name = "a long string"]
    #[scan(lexical::long_bracket_length)]
    token LONG_STRING: Cow<'input, [u8]> = r"\[=*\[" => |text| lexical::long_string(text);

    // A soft token matches only where the parser can take it. Elsewhere these are names, and `#`.
    #[soft] token "const" "close";
    #[soft]
    #[name = "a first line with `#`"]
    token HASH_LINE: () = r"\u{FEFF}?#[^\n]*" => |_, span| if span.start > 0 {
        self.report("a `#` line must be at the very start of the file", span);
    };

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    pub chunk: Block<'input> { _:HASH_LINE? block }

    block: Block<'input> {
        located<stat>* located<return_stat>? => |mut stats, last| {
            stats.extend(last);
            stats
        },
    }

    #[name = "a statement"]
    stat: StatKind<'input> {
        ";" => StatKind::Empty,
        vars:sep1<located<var>, ","> "=" values:exps => StatKind::Assign(vars, values),
        // Is `f() (g)()` one statement or two? Lua says one.
        #[shift("(")] call:call => StatKind::Call(call),
        "::" label:name "::" => StatKind::Label(label),
        "break" => StatKind::Break,
        "goto" label:name => StatKind::Goto(label),
        body:do_block => StatKind::Do(body),
        "while" test:exp body:do_block => StatKind::While(test.into(), body),
        "repeat" body:block "until" test:exp => StatKind::Repeat(body, test.into()),
        "if" branches:sep1<(exp "then" block), "elseif"> otherwise:("else" block)? "end"
            => StatKind::If { branches, otherwise },
        "for" name:name "=" first:exp "," last:exp step:("," exp)? body:do_block
            => StatKind::ForRange(name, Steps { first, last, step }.into(), body),
        "for" names:sep1<name, ","> "in" values:exps body:do_block
            => StatKind::ForIn(names, values, body),
        #[node(function_stat)]
        "function" path:sep1<name, "."> method:(":" name)? function:function
            => StatKind::Function { path, method, function },
        #[node(function_stat)]
        "local" "function" name:name function:function => StatKind::LocalFunction(name, function),
        #[node(local_stat)]
        "local" names:sep1<(name attribute?), ","> values:("=" exps)?
            => StatKind::Local(names, values.unwrap_or_default()),
    }

    return_stat: StatKind<'input> { "return" values:sep<exp, ","> ";"? => StatKind::Return(values) }

    do_block: Block<'input> { "do" block "end" }

    attribute: Attribute {
        "<" "const" ">" => Attribute::Const,
        "<" "close" ">" => Attribute::Close,
    }

    function: Box<Function<'input>> {
        "(" params ")" block "end"
            => |(params, variadic), body| Box::new(Function { params, variadic, body }),
    }

    params: (Vec<Name<'input>>, bool) {
        sep1<name, ","> ("," "...")?,
        variadic:"..."? => (Vec::new(), variadic),
    }

    exps: Vec<Exp<'input>> { sep1<exp, ","> }

    #[name = "an expression"]
    exp: Exp<'input> { located<exp_kind> }

    exp_kind: ExpKind<'input> {
        "nil" => ExpKind::Nil,
        "false" => ExpKind::Bool(false),
        "true" => ExpKind::Bool(true),
        "..." => ExpKind::Varargs,
        number:NUMERAL => ExpKind::Number(number),
        "function" function:function => ExpKind::Function(function),
        string,
        table,
        // Likewise, `a = b (g)()` calls `b`.
        #[shift("(")] prefix,
        #[prec(UNARY)] op:unary_op operand:exp => ExpKind::Unary(op, operand.into()),
        left:exp op:binary_op right:exp => ExpKind::Binary(left.into(), op, right.into()),
    }

    // Inlined, so that the parser need not decide what a prefix is for before it sees what follows.
    #[inline]
    prefix: ExpKind<'input> {
        var:var => ExpKind::Var(var),
        call:call => ExpKind::Call(call),
        "(" inner:exp ")" => ExpKind::Parenthesized(inner.into()),
    }

    var: Var<'input> {
        name:NAME => Var::Name(name),
        table:located<prefix> "[" key:exp "]" => Var::Index(table.into(), key.into()),
        table:located<prefix> "." field:name => Var::Field(table.into(), field),
    }

    call: Box<Call<'input>> {
        callee:located<prefix> method:(":" name)? args:args
            => Box::new(Call { callee, method, args }),
    }

    args: Vec<Exp<'input>> {
        "(" sep<exp, ","> ")",
        only:located<(table | string)> => vec![only],
    }

    string: ExpKind<'input> { bytes:(SHORT_STRING | LONG_STRING) => ExpKind::String(bytes) }

    table: ExpKind<'input> { "{" fields:sep_end<field, ("," | ";")> "}" => ExpKind::Table(fields) }

    field: Field<'input> {
        "[" key:exp "]" "=" value:exp => Field::Keyed(key.into(), value),
        key:name "=" value:exp => Field::Named(key, value),
        value:exp => Field::Positional(value),
    }

    unary_op: UnaryOp {
        "-" => UnaryOp::Negate,
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "~" => UnaryOp::BitNot,
    }

    // Inlined, so that each operator brings its precedence to `exp binary_op exp`.
    #[inline]
    binary_op: BinaryOp {
        "or" => BinaryOp::Or,
        "and" => BinaryOp::And,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessOrEqual,
        ">=" => BinaryOp::GreaterOrEqual,
        "~=" => BinaryOp::NotEqual,
        "==" => BinaryOp::Equal,
        "|" => BinaryOp::BitOr,
        "~" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        ".." => BinaryOp::Concat,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "^" => BinaryOp::Power,
    }

    name: Name<'input> { located<NAME> }

    #[inline]
    located<X>: Located<X> { node:X span:@span => Located { node, span } }
}
