//! The grammar, after annex A of ISO/IEC 9899:2011.
//!
//! `a * b;` declares `b` if `a` is a type, and multiplies if not. The lexer makes a `NAME` of both,
//! and the guards of `typedef_name` and `variable` ask the scopes. Jourdan and Pottier's "A simple,
//! possibly correct LR parser for C11" (2017) lists the traps.

use crate::common::{self, Error};
use crate::scopes::{Declared, Kind, Scopes};
use grammar::grammar;

pub fn parse(source: &str) -> Result<Vec<Declared<'_>>, Vec<Error>> {
    let mut c = C::default();
    common::outcome(c.recover_translation_unit(source), Vec::new())?;
    Ok(c.scopes.all)
}

#[derive(Default)]
struct C<'input> {
    scopes: Scopes<'input>,
}

struct Declarator<'input> {
    declared: Declared<'input>,
    /// If it is a function, what its parameter list declares.
    parameters: Vec<Declared<'input>>,
}

impl<'input> C<'input> {
    fn declare(&mut self, declarator: &Declarator<'input>, kind: Option<Kind>) {
        let kind = kind.unwrap_or(declarator.declared.kind);
        self.scopes.declare(Declared { kind, ..declarator.declared.clone() });
    }
}

grammar! {
    impl<'input> C<'input>;
    type Error = String;

    skip r"[ \t\v\f]+|[\r\n]+";
    skip r"//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    skip r"^[ \t]*(#|%:)([^\r\n]|\\\r?\n)*";

    pattern HEX = r"[0-9a-fA-F]";
    pattern UNIVERSAL = r"\\u{HEX}{4}|\\U{HEX}{8}";
    pattern ESCAPE = r#"\\['"?\\abfnrtv0-7]|\\x{HEX}|{UNIVERSAL}"#;
    pattern INTEGER = r"([1-9][0-9]*|0[0-7]*|0[xX]{HEX}+)([uU]?(l|L|ll|LL)?|(l|L|ll|LL)[uU])";
    pattern EXPONENT = r"[+-]?[0-9]+";
    pattern DECIMAL = r"([0-9]+\.[0-9]*|\.[0-9]+)([eE]{EXPONENT})?|[0-9]+[eE]{EXPONENT}";
    pattern HEXADECIMAL = r"0[xX]({HEX}+\.?{HEX}*|\.{HEX}+)[pP]{EXPONENT}";

    #[name = "a name"]
    #[missing("_")]
    token NAME = r"([_\p{XID_Start}]|{UNIVERSAL})(\p{XID_Continue}|{UNIVERSAL})*";
    #[name = "a number"]
    token NUMBER: () = r"{INTEGER}|({DECIMAL}|{HEXADECIMAL})[fFlL]?";
    #[name = "a character"]
    token CHARACTER: () = r"[LuU]?'([^'\\\r\n]|{ESCAPE})+'";
    #[name = "a string"]
    token STRING: () = r#"(u8|[LuU])?"([^"\\\r\n]|{ESCAPE})*""#;

    #[error("malformed number")]
    token BAD_NUMBER = r"\.?[0-9]([0-9a-zA-Z_.]|[eEpP][+-])*";
    #[error("this string has an unknown escape, or is not closed on its line")]
    token BAD_STRING = r#""([^"\\\r\n]|\\.)*"?"#;

    // The digraphs.
    token OPEN_BRACKET = "[";  #[continued] token OPEN_BRACKET = "<:";
    token CLOSE_BRACKET = "]"; #[continued] token CLOSE_BRACKET = ":>";
    token OPEN_BRACE = "{";    #[continued] token OPEN_BRACE = "<%";
    token CLOSE_BRACE = "}";   #[continued] token CLOSE_BRACE = "%>";

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";

    pub translation_unit { (declaration | function_definition)+ }

    // Names and scopes

    typedef_name { name:NAME if self.scopes.is_type(name) }
    variable { name:NAME if !self.scopes.is_type(name) }

    scope<X> { _:X span:@span => _ = self.scopes.close(span.start) }

    // Declarations

    declaration {
        // A name is in scope from the end of its declarator, and so in its own initializer.
        kind:specifiers
            sep<(name:declarator { self.declare(name, *kind) } ("=" initializer)?), ","> ";",
        static_assertion,
    }

    static_assertion { "_Static_assert" "(" conditional "," STRING+ ")" ";" }

    function_definition {
        head:function_head<prototype> block => _ = self.scopes.close(head),
        head:function_head<old_parameters> declaration* block => _ = self.scopes.close(head),
    }

    // Gives the start of the scope that the body shares with the parameters.
    function_head<Parameters>: usize {
        kind:specifiers function:function<Parameters> => {
            self.declare(&function, kind);
            self.scopes.reopen(function.parameters);
            function.declared.span.end
        },
    }

    specifiers: Option<Kind> {
        is_typedef:type_among<storage> => is_typedef.then_some(Kind::Type),
    }

    // After one type, a name can only be what is being declared, even if it is a type so far:
    // `unsigned T` declares `T`, and `const T` does not. Gives whether any `Other` was `typedef`.
    type_among<Other>: bool {
        before:Other* whole_type after:Other* => before.contains(&true) || after.contains(&true),
        before:Other* _:type_word after:(Other | type_word)*
            => before.contains(&true) || after.contains(&true),
    }

    storage: bool {
        "typedef" => true,
        ("extern" | "static" | "_Thread_local" | "auto" | "register") => false,
        ("inline" | "_Noreturn") => false,
        attribute,
    }

    attribute: bool {
        qualifier => false,
        "_Alignas" "(" (type_name | conditional) ")" => false,
    }

    qualifier { "const", "restrict", "volatile", "_Atomic" }

    type_word: bool {
        ("char" | "short" | "int" | "long" | "signed" | "unsigned") => false,
        ("float" | "double" | "_Complex" | "_Imaginary") => false,
    }

    whole_type {
        "void",
        "_Bool",
        "_Atomic" "(" type_name ")",
        ("struct" | "union" | "enum") NAME,
        ("struct" | "union") NAME? "{" member+ "}",
        "enum" NAME? "{" sep1<enumerator, ","> ","? "}",
        typedef_name,
    }

    member {
        type_among<attribute> sep<(_:declarator | _:declarator? ":" conditional), ","> ";",
        static_assertion,
    }

    enumerator {
        name:spanned<NAME> ("=" conditional)? => {
            let (name, span) = name;
            self.scopes.declare(Declared { name, kind: Kind::Enumerator, span });
        },
    }

    initializer {
        assignment,
        initializers,
    }

    initializers { "{" sep1<((designator+ "=")? initializer), ","> ","? "}" }
    designator { "[" conditional "]", "." NAME }

    // Declarators. What is applied to the name first says what it is: `*f(void)` is a function, and
    // `(*f)(void)` is not. Only a function can have a body, so `int x int y;` lacks just a `;`.

    declarator: Declarator<'input> { bare, object, function<prototype>, function<old_parameters> }

    bare: Declarator<'input> {
        name:NAME span:@span => Declarator {
            declared: Declared { name, kind: Kind::Variable, span },
            parameters: Vec::new(),
        },
        "(" bare ")",
    }

    object: Declarator<'input> { pointer (bare | object), direct_object }
    direct_object: Declarator<'input> { bare array, "(" object ")", direct_object suffix }

    function<Parameters>: Declarator<'input> {
        pointer function<Parameters>,
        direct_function<Parameters>,
    }

    direct_function<Parameters>: Declarator<'input> {
        name:bare parameters:Parameters => Declarator {
            declared: Declared { kind: Kind::Function, ..name.declared },
            parameters,
        },
        "(" function<Parameters> ")",
        direct_function<Parameters> suffix,
    }

    pointer { "*" qualifier* }
    suffix { array, prototype }

    array {
        "[" qualifier* (assignment | "*")? "]",
        "[" ("static" qualifier* | qualifier+ "static") assignment "]",
    }

    prototype: Vec<Declared<'input>> {
        "(" _:(sep1<parameter, ","> ("," "...")?)? ")" span:@span => self.scopes.close(span.start),
    }

    old_parameters: Vec<Declared<'input>> { "(" _:sep1<variable, ","> ")" => Vec::new() }

    // In `void f(int (T))`, the guard makes `T` a type if it can be one, as 6.7.6.3 asks.
    parameter {
        _:specifiers name:declarator => self.declare(&name, Some(Kind::Parameter)),
        specifiers abstract_declarator?,
    }

    type_name { type_among<attribute> abstract_declarator? }
    abstract_declarator { pointer abstract_declarator?, direct_abstract }
    direct_abstract { "(" abstract_declarator ")", direct_abstract? suffix }

    // Statements

    block { "{" (declaration | statement)* "}" }

    statement {
        (_:NAME | "case" conditional | "default") ":" statement,
        expression? ";",
        ("goto" _:NAME | "continue" | "break" | "return" expression?) ";",
        scope<(block | control)>,
    }

    // Each of these is a scope, and so is each statement in it.
    control {
        #[shift("else")] "if" "(" expression ")" scope<statement> ("else" scope<statement>)?,
        ("switch" | "while") "(" expression ")" scope<statement>,
        "do" scope<statement> "while" "(" expression ")" ";",
        "for" "(" (declaration | expression? ";") expression? ";" expression? ")" scope<statement>,
    }

    // Expressions

    expression { assignment, expression "," assignment }

    assignment {
        conditional,
        unary ("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=") assignment,
    }

    conditional { binary ("?" expression ":" conditional)? }

    binary {
        cast,
        binary ("||" | "&&" | "|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "%") binary,
        binary ("==" | "!=" | "<" | ">" | "<=" | ">=") binary,
    }

    cast { unary, "(" type_name ")" cast }

    unary {
        postfix,
        ("++" | "--" | "sizeof") unary,
        ("&" | "*" | "+" | "-" | "~" | "!") cast,
        ("sizeof" | "_Alignof") "(" type_name ")",
    }

    postfix {
        variable,
        NUMBER,
        CHARACTER,
        STRING+,
        "(" expression ")",
        "(" type_name ")" initializers,
        "_Generic" "(" assignment ("," (type_name | "default") ":" assignment)+ ")",
        postfix "[" expression "]",
        postfix "(" sep<assignment, ","> ")",
        postfix ("." | "->") NAME,
        postfix ("++" | "--"),
    }
}
