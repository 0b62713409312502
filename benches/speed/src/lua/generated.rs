//! The generated parsers: one grammar, as it is, and with a guard, soft keywords or `#[try]`.

use super::long_bracket;
use common::hash::*;

pub fn parse(src: &str) -> Option<u64> {
    Reserved.parse_block(src).ok()
}

pub fn recover(src: &str) -> Option<u64> {
    Reserved.recover_block(src).into_result().ok()
}

pub fn parse_with_soft_keywords(src: &str) -> Option<u64> {
    Soft.parse_block(src).ok()
}

pub fn parse_with_guard(src: &str) -> Option<u64> {
    Guarded.parse_block(src).ok()
}

pub fn parse_with_try(src: &str) -> Option<u64> {
    Tried.parse_block(src).ok()
}

macro_rules! lua_grammar {
    ([$($name_guard:tt)*] [$($more_statements:tt)*] $($header:tt)*) => {
        grammar::grammar! {
            $($header)*

            skip r"[ \t\r\n]+";
            skip r"--(\[=*|([^\[\r\n]|\[=*[^\[=\r\n])[^\r\n]*)?";
            #[scan(long_bracket)] skip r"--\[=*\[";
            token NAME: u64 = r"[a-zA-Z_][a-zA-Z0-9_]*" $($name_guard)* => |text| leaf(K::Ident, text);
            token NUM: u64 = r"0[xX][0-9a-fA-F]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?" => |text| leaf(K::Int, text);
            token SHORT: u64 = r#"(?s)"([^"\\\n]|\\.|\\z\s+)*"|'([^'\\\n]|\\.|\\z\s+)*'"# => |text| leaf(K::Str, text);
            #[scan(long_bracket)] token LONG: u64 = r"\[=*\[" => |text| leaf(K::Str, text);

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

            pub block: u64 {
                stats,
                stats "return" exps? ";"? => |stats, values, _| push(stats, n1(K::Return, values.unwrap_or(NIL))),
            }
            stats: u64 { () => NIL, stats stat => |stats, stat| push(stats, stat), stats ";" }

            stat: u64 {
                vars:list<var> "=" values:exps => n2(K::Assign, vars, values),
                #[shift("(")] call,
                "::" NAME "::",
                "break" => NIL,
                "goto" NAME,
                $($more_statements)*
                "do" block "end",
                "while" test:exp "do" body:block "end" => n2(K::While, test, body),
                "repeat" body:block "until" test:exp => n2(K::While, test, body),
                "if" branches "end",
                "for" name:NAME "=" range:exps "do" body:block "end" => n3(K::While, name, range, body),
                "for" names:list<NAME> "in" values:exps "do" body:block "end" => n3(K::While, names, values, body),
                "function" name:path body:function => n2(K::Let, name, body),
                "function" name:path ":" method:NAME body:function => n2(K::Let, push(name, method), body),
                "local" "function" name:NAME body:function => n2(K::Let, name, body),
                "local" names:list<NAME> values:("=" exps)? => n2(K::Let, names, values.unwrap_or(NIL)),
            }
            branches: u64 {
                test:exp "then" body:block rest:(("elseif" branches) | ("else" block))? => n3(K::If, test, body, rest.unwrap_or(NIL)),
            }
            path: u64 { NAME, path "." NAME => |path, name| push(path, name) }
            function: u64 { "(" params:params ")" body:block "end" => n2(K::Fn, params, body) }
            params: u64 { "..."? => NIL, list<NAME>, list<NAME> "," "..." }
            exps: u64 { list<exp> }

            exp: u64 {
                ("nil" | "false" | "true" | "...") => NIL,
                NUM,
                SHORT,
                LONG,
                "function" function,
                table,
                #[shift("(")] prefix,
                #[prec(UNARY)] ("-" | "not" | "#" | "~") e:exp => n1(K::Neg, e),
                a:exp ("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>"
                    | ".." | "+" | "-" | "*" | "/" | "//" | "%" | "^") b:exp => n2(K::Add, a, b),
            }
            #[inline]
            prefix: u64 { var, call, "(" exp ")" }
            var: u64 {
                NAME,
                table:prefix "[" key:exp "]" => n2(K::Index, table, key),
                table:prefix "." key:NAME => n2(K::Index, table, key),
            }
            call: u64 {
                callee:prefix args:args => n2(K::Call, callee, args),
                callee:prefix ":" method:NAME args:args => n3(K::Call, callee, method, args),
            }
            args: u64 { "(" ")" => NIL, "(" exps ")", table, SHORT, LONG }
            table: u64 { "{" "}" => NIL, "{" fields _:("," | ";")? "}" }
            fields: u64 { field => |field| push(NIL, field), fields ("," | ";") field => |fields, field| push(fields, field) }
            field: u64 {
                "[" key:exp "]" "=" value:exp => n2(K::Assign, key, value),
                key:NAME "=" value:exp => n2(K::Assign, key, value),
                exp,
            }
            list<X>: u64 { X => |item| push(NIL, item), list<X> "," X => |items, item| push(items, item) }
        }
    };
}

lua_grammar! {
    [] []
    struct Reserved;
}

lua_grammar! {
    [if |at| !at.after().starts_with('$')] []
    struct Guarded;
}

lua_grammar! {
    [] []
    struct Soft;

    #[soft]
    token "and" "break" "do" "else" "elseif" "end" "false" "for" "function" "goto" "if" "in"
        "local" "nil" "not" "or" "repeat" "return" "then" "true" "until" "while";
}

// No Lua has a `@`, so the text never meets this conflict.
lua_grammar! {
    [] ["@" key:one "@" "!" => key, "@" key:other "@" "?" => key,]
    struct Tried;

    #[try] one: u64 { NAME }
    other: u64 { NAME }
}
