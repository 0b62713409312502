//! The grammar, after annexes A and B of ECMA-262, 8th edition.
//!
//! | The standard has | Here that is |
//! |---|---|
//! | Automatic semicolons, and "no LineTerminator here" | The empty tokens `AUTO` and `SAME_LINE`. |
//! | A lexical goal for each context, and "lookahead ∉" | `#[soft]` tokens. |
//! | Cover grammars for arrows and destructuring | `#[try]` on the rules for patterns. |
//! | The parameters `[In, Yield, Await]` | The parameters `<I, Y, A>`: each is its keyword, or `NO`. |

use crate::ast::*;
use crate::common::{self, Error};
use crate::lines;
use grammar::grammar;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Script,
    Module,
}

impl Goal {
    pub fn of(path: &Path) -> Goal {
        let name = path.to_string_lossy();
        if name.ends_with(".mjs") || name.ends_with(".module.js") {
            Goal::Module
        } else {
            Goal::Script
        }
    }
}

pub fn parse(source: &str, goal: Goal) -> Result<Block<'_>, Vec<Error>> {
    let parsed = match goal {
        Goal::Script => JavaScript.recover_script(source),
        Goal::Module => JavaScript.recover_module(source),
    };
    common::outcome(parsed, Vec::new())
}

grammar! {
    struct JavaScript;
    type Error = String;

    pattern BREAK = r"[\n\r\u{2028}\u{2029}]";
    pattern IN_LINE = r"[^\n\r\u{2028}\u{2029}]";
    pattern HEX = r"[0-9a-fA-F]";
    pattern UNICODE = r"\\u({HEX}{4}|\{0*(10{HEX}{4}|{HEX}{1,5})\})";
    pattern NAME_START = r"[$_\p{ID_Start}]|{UNICODE}";
    pattern NAME_PART = r"[$\u{200C}\u{200D}\p{ID_Continue}]|{UNICODE}";
    pattern ESCAPE = r"\\[^xu]|\\\r\n|\\x{HEX}{2}|{UNICODE}";
    pattern INTEGER = r"0|[1-9][0-9]*|0[0-9]*[89][0-9]*";
    pattern DECIMAL = r"({INTEGER}(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";
    pattern NUMERAL = r"{DECIMAL}|0[xX]{HEX}+|0[oO]?[0-7]+|0[bB][01]+";
    pattern REGEX_CLASS = r"\[([^\]\\\n\r\u{2028}\u{2029}]|\\{IN_LINE})*\]";
    pattern REGEX_PART = r"[^*/\[\\\n\r\u{2028}\u{2029}]|\\{IN_LINE}|{REGEX_CLASS}";

    skip r"([\t\v\f\u{FEFF}\p{Zs}]|{BREAK})+";
    skip r"//{IN_LINE}*|\A#!{IN_LINE}*";
    skip r"(?s)/\*.*?\*/";
    mode script: main {
        skip r"<!--{IN_LINE}*";
        skip r"-->{IN_LINE}*" if |at| lines::on_new_line(at) || at.previous().is_empty();
    }

    #[name = "a name"]
    #[missing("_")]
    token NAME = r"{NAME_START}{NAME_PART}*";
    #[name = "a number"]
    token NUMBER = r"{NUMERAL}";
    #[name = "a string"]
    token STRING = r#""([^"\\\n\r]|{ESCAPE})*"|'([^'\\\n\r]|{ESCAPE})*'"#;
    // No place can take both this and a division.
    #[soft]
    #[name = "a regular expression"]
    token REGEX = r"/{REGEX_PART}({REGEX_PART}|\*)*/{NAME_PART}*";

    #[error("malformed number")]
    token BAD_NUMBER = r"{NUMERAL}[0-9a-zA-Z_$]+";
    #[error("this string has a malformed escape, or is not closed on its line")]
    token BAD_STRING = r#""([^"\\\n\r]|\\.)*"?|'([^'\\\n\r]|\\.)*'?"#;

    #[push(template)] token OPEN_TEMPLATE = "`";
    #[soft] #[push(template)] token CLOSE_SUBSTITUTION = "}";
    token "}";
    mode template {
            token TEXT = r"([^`$\\]|\$+[^`$\\{]|\$*(\\[^xu0-9]|\\0|\\x{HEX}{2}|{UNICODE}))+|\$";
        #[pop] token "${";
        #[pop] token CLOSE_TEMPLATE = "`";
    }

    // Where a statement can start, these three start a statement and not an expression.
    #[soft] token OPEN_BLOCK = "{";
    #[soft] token DECLARE_FUNCTION = "function";
    #[soft] token DECLARE_CLASS = "class";
    token "{" "function" "class";

    // These are names where the keyword cannot be. With `#[try]`, what follows has a say too.
    #[soft] token "yield" "await" "as" "from" "target";
    #[try] token "let" "of" "get" "set" "static";
    #[try] token ASYNC = "async" if lines::line_goes_on;
    token "enum";

    token AUTO = () if lines::may_end_statement;
    token SAME_LINE = () if |at| !lines::on_new_line(at);
    token NO = () if |_| false;

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=" "===" "!==";
    left "<" ">" "<=" ">=" "instanceof" "in" NO;
    left "<<" ">>" ">>>";
    left "+" "-";
    left "*" "/" "%";

    #[mode(script)]
    pub script: Block<'input> { items<NO, NO> }
    pub module: Block<'input> { node<(item<NO, NO> | import | export)>* }

    #[inline]
    node<X>: Node<X> { kind:X span:@span => Node { kind: Box::new(kind), span } }

    // Modules

    import: StmtKind<'input> {
        "import" names:(imports "from")? from:STRING end
            => StmtKind::Import { names: names.unwrap_or_default(), from },
    }

    imports: Vec<Alias<'input>> {
        named_imports,
        alias:NAME others:("," named_imports)? => {
            let default = Alias { name: "default", alias };
            [default].into_iter().chain(others.unwrap_or_default()).collect()
        },
    }

    named_imports: Vec<Alias<'input>> {
        name:"*" "as" alias:NAME => vec![Alias { name, alias }],
        "{" sep_end<alias<NAME>, ","> "}",
    }

    export: StmtKind<'input> {
        "export" "*" "from" from:STRING end => StmtKind::ExportAll { from },
        "export" "{" names:sep_end<alias<word>, ","> "}" from:("from" STRING)? end
            => StmtKind::ExportNames { names, from },
        "export" declared:node<(declaration<NO, NO> | var<NO, NO> | function_declaration)>
            => StmtKind::Export(declared),
        "export" "default" value:node<default_declaration> => StmtKind::ExportDefault(value),
        "export" "default" value:value<NO, NO> end => StmtKind::ExportDefault(value),
    }

    default_declaration: ExprKind<'input> {
        function:function<DECLARE_FUNCTION, NAME?> => ExprKind::Function(function),
        DECLARE_CLASS class:class<NAME?, NO, NO> => ExprKind::Class(class),
    }

    alias<New>: Alias<'input> {
        name:New => Alias { name, alias: name },
        name:word "as" alias:New => Alias { name, alias },
    }

    // Statements

    end { ";", AUTO }
    block<Y, A>: Block<'input> { OPEN_BLOCK items<Y, A> "}" }
    items<Y, A>: Block<'input> { node<item<Y, A>>* }

    item<Y, A>: StmtKind<'input> { statement<Y, A>, declaration<Y, A>, function_declaration }

    // The body of a loop is no declaration. After `if`, `else` or a label, annex B allows a function.
    body<Y, A>: Stmt<'input> {
        node<statement<Y, A>>,
        node<(class_declaration<Y, A> | function_declaration)> => Err("put this declaration in braces")?,
    }

    branch<Y, A>: Stmt<'input> {
        node<(statement<Y, A> | function_declaration)>,
        node<class_declaration<Y, A>> => Err("put this declaration in braces")?,
    }

    statement<Y, A>: StmtKind<'input> {
        ";" => StmtKind::Empty,
        "debugger" end => StmtKind::Debugger,
        block:block<Y, A> => StmtKind::Block(block),
        expr:expr<Y, A> end => StmtKind::Expr(expr),
        var<Y, A>,
        #[shift("else")]
        "if" "(" test:expr<Y, A> ")" then:branch<Y, A> otherwise:("else" branch<Y, A>)?
            => StmtKind::If { test, then, otherwise },
        "while" "(" test:expr<Y, A> ")" body:body<Y, A> => StmtKind::While(test, body),
        #[shift(";")]
        "do" body:body<Y, A> "while" "(" test:expr<Y, A> ")" ";"? => StmtKind::DoWhile(body, test),
        "for" "(" head:for_head<Y, A> ")" body:body<Y, A> => StmtKind::For(head.into(), body),
        "switch" "(" value:expr<Y, A> ")" "{" cases:case<Y, A>* "}"
            => StmtKind::Switch(value, cases),
        "try" body:block<Y, A> catch:catch<Y, A> finally:("finally" block<Y, A>)?
            => StmtKind::Try { body, catch: Some(catch), finally },
        "try" body:block<Y, A> "finally" finally:block<Y, A>
            => StmtKind::Try { body, catch: None, finally: Some(finally) },
        "with" "(" object:expr<Y, A> ")" body:body<Y, A> => StmtKind::With(object, body),
        label:NAME ":" body:branch<Y, A> => StmtKind::Labelled(label, body),
        "break" label:(SAME_LINE NAME)? end => StmtKind::Break(label),
        "continue" label:(SAME_LINE NAME)? end => StmtKind::Continue(label),
        "return" value:(SAME_LINE expr<Y, A>)? end => StmtKind::Return(value),
        "throw" SAME_LINE value:expr<Y, A> end => StmtKind::Throw(value),
    }

    case<Y, A>: Case<'input> {
        "case" test:expr<Y, A> ":" body:items<Y, A> => Case { test: Some(test), body },
        "default" ":" body:items<Y, A> => Case { test: None, body },
    }

    catch<Y, A>: (Pattern<'input>, Block<'input>) { "catch" "(" binding<Y, A> ")" block<Y, A> }

    for_head<Y, A>: ForHead<'input> {
        first:node<for_first<Y, A>>? ";" test:expr<Y, A>? ";" step:expr<Y, A>?
            => ForHead::Steps { first, test, step },
        each:for_each<Y, A> "in" object:expr<Y, A> => ForHead::In(each, object),
        each:for_each<Y, A> "of" values:value<Y, A> => ForHead::Of(each, values),
        keyword:"var" pattern:node<name> "=" value:node<assignment<NO, Y, A>> "in" object:expr<Y, A>
            => ForHead::In(ForEach::Declare(keyword, Element { pattern, value: Some(value) }), object),
    }

    for_first<Y, A>: StmtKind<'input> {
        keyword:("var" | "let" | "const") declared:sep1<variable<NO, Y, A>, ",">
            => StmtKind::Variables(Variables { keyword, declared }),
        expr:node<sequence<NO, Y, A>> => StmtKind::Expr(expr),
    }

    for_each<Y, A>: ForEach<'input> {
        keyword:("var" | "let" | "const") pattern:binding<Y, A>
            => ForEach::Declare(keyword, Element { pattern, value: None }),
        pattern:assignable<Y, A> => ForEach::Assign(pattern),
    }

    // Declarations

    var<Y, A>: StmtKind<'input> {
        keyword:"var" declared:sep1<variable<"in", Y, A>, ","> end
            => StmtKind::Variables(Variables { keyword, declared }),
    }

    declaration<Y, A>: StmtKind<'input> {
        keyword:("let" | "const") declared:sep1<variable<"in", Y, A>, ","> end
            => StmtKind::Variables(Variables { keyword, declared }),
        class_declaration<Y, A>,
    }

    variable<I, Y, A>: Element<'input> {
        pattern:node<name> => Element { pattern, value: None },
        pattern:node<(name | destructuring<binding<Y, A>, Y, A>)> "=" value:node<assignment<I, Y, A>>
            => Element { pattern, value: Some(value) },
    }

    function_declaration: StmtKind<'input> {
        function:function<DECLARE_FUNCTION, some<NAME>> => StmtKind::Function(function),
    }

    class_declaration<Y, A>: StmtKind<'input> {
        DECLARE_CLASS class:class<some<NAME>, Y, A> => StmtKind::Class(class),
    }

    some<X>: Option<X> { it:X => Some(it) }

    // Functions and classes

    function<Keyword, Name>: Box<Function<'input>> {
        Keyword name:Name rest:plain_function => Box::new(Function { name, ..rest }),
        Keyword "*" name:Name rest:generator => Box::new(Function { name, ..rest }),
        ASYNC Keyword name:Name rest:async_function => Box::new(Function { name, ..rest }),
    }

    plain_function: Function<'input> {
        parameters:parameters<NO, NO> body:block<NO, NO>
            => Function { flavor: Flavor::Plain, name: None, parameters, body },
    }

    generator: Function<'input> {
        parameters:parameters<NO, NO> body:block<"yield", NO>
            => Function { flavor: Flavor::Generator, name: None, parameters, body },
    }

    async_function: Function<'input> {
        parameters:parameters<NO, NO> body:block<NO, "await">
            => Function { flavor: Flavor::Async, name: None, parameters, body },
    }

    parameters<Y, A>: Parameters<'input> {
        "(" each:sep_end<element<binding<Y, A>, Y, A>, ","> ")" => Parameters { each, rest: None },
        "(" each:(sep1<element<binding<Y, A>, Y, A>, ","> ",")? "..." rest:binding<Y, A> ")"
            => Parameters { each: each.unwrap_or_default(), rest: Some(rest) },
    }

    arrow<I, Y, A>: Arrow<'input> {
        parameters:arrow_head<Y, A> body:arrow_body<I, NO>
            => Arrow { flavor: Flavor::Plain, parameters, body },
        ASYNC parameters:arrow_head<Y, A> body:arrow_body<I, "await">
            => Arrow { flavor: Flavor::Async, parameters, body },
    }

    arrow_head<Y, A>: Parameters<'input> {
        parameters<Y, A> SAME_LINE "=>",
        pattern:node<name> SAME_LINE "=>"
            => Parameters { each: vec![Element { pattern, value: None }], rest: None },
    }

    arrow_body<I, A>: ArrowBody<'input> {
        block:block<NO, A> => ArrowBody::Block(block),
        value:node<assignment<I, NO, A>> => ArrowBody::Expr(value),
    }

    class<Name, Y, A>: Box<Class<'input>> {
        name:Name parent:("extends" node<operand<Y, A>>)?
            "{" ";"* members:(class_member<Y, A> _:";"*)* "}"
            => Box::new(Class { name, parent, members }),
    }

    class_member<Y, A>: Member<'input> {
        is_static:"static"? method:method<Y, A> => Member { is_static, method },
    }

    method<Y, A>: Method<'input> {
        key:key<Y, A> function:plain_function => Method::Plain(key, function.into()),
        "*" key:key<Y, A> function:generator => Method::Plain(key, function.into()),
        ASYNC key:key<Y, A> function:async_function => Method::Plain(key, function.into()),
        "get" key:key<Y, A> "(" ")" body:block<NO, NO> => Method::Get(key, body),
        "set" key:key<Y, A> "(" value:element<binding<NO, NO>, NO, NO> ")" body:block<NO, NO>
            => Method::Set(key, value.into(), body),
    }

    key<Y, A>: Key<'input> {
        text:(word | STRING | NUMBER) => Key::Literal(text),
        "[" key:value<Y, A> "]" => Key::Computed(key),
    }

    word: &'input str {
        NAME,
        word:(
            "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default"
            | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for"
            | "function" | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super"
            | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with"
        ) => word,
    }

    // Patterns. `([a, b])` is an expression unless `=>` follows, and `[a, b]` unless `=` does.

    #[try]
    name: PatternKind<'input> { name:NAME => PatternKind::Name(name) }

    #[try]
    binding<Y, A>: Pattern<'input> { node<(name | destructuring<binding<Y, A>, Y, A>)> }

    assignable<Y, A>: Pattern<'input> { node<(place<Y, A> | destructuring<assignable<Y, A>, Y, A>)> }

    #[try]
    place<Y, A>: PatternKind<'input> {
        name,
        (field<Y, A> | call_field<Y, A>) => |(object, key)| PatternKind::Member(object, key),
        "(" place<Y, A> ")",
    }

    #[try]
    destructuring<Inner, Y, A>: PatternKind<'input> {
        "[" mut elements:(element<Inner, Y, A>? ",")* last:element<Inner, Y, A>? "]" => {
            elements.extend(last.map(Some));
            PatternKind::Array { elements, rest: None }
        },
        "[" elements:(element<Inner, Y, A>? ",")* "..." rest:Inner "]"
            => PatternKind::Array { elements, rest: Some(rest) },
        "{" fields:sep_end<keyed_element<Inner, Y, A>, ","> "}"
            => PatternKind::Object { fields, rest: None },
        // This came with ES2018, but test262-parser-tests has it.
        "{" fields:(sep1<keyed_element<Inner, Y, A>, ","> ",")? "..." rest:Inner "}"
            => PatternKind::Object { fields: fields.unwrap_or_default(), rest: Some(rest) },
    }

    #[try]
    keyed_element<Inner, Y, A>: (Key<'input>, Element<'input>) {
        key<Y, A> ":" element<Inner, Y, A>,
        name:spanned<NAME> value:("=" value<Y, A>)? => {
            let (name, span) = name;
            let pattern = Node { kind: Box::new(PatternKind::Name(name)), span };
            (Key::Literal(name), Element { pattern, value })
        },
    }

    #[try]
    element<Inner, Y, A>: Element<'input> {
        pattern:Inner value:("=" value<Y, A>)? => Element { pattern, value },
    }

    // Expressions

    #[inline]
    expr<Y, A>: Expr<'input> { node<sequence<"in", Y, A>> }
    #[inline]
    value<Y, A>: Expr<'input> { node<assignment<"in", Y, A>> }

    sequence<I, Y, A>: ExprKind<'input> {
        assignment<I, Y, A>,
        first:node<assignment<I, Y, A>> others:("," node<assignment<I, Y, A>>)+
            => ExprKind::Sequence([first].into_iter().chain(others).collect()),
    }

    assignment<I, Y, A>: ExprKind<'input> {
        binary<I, Y, A>,
        test:node<binary<I, Y, A>> "?" then:value<Y, A> ":" otherwise:node<assignment<I, Y, A>>
            => ExprKind::Conditional { test, then, otherwise },
        target:assignable<Y, A> op:"=" value:node<assignment<I, Y, A>>
            => ExprKind::Assign(target, op, value),
        target:node<place<Y, A>> op:compound_assign value:node<assignment<I, Y, A>>
            => ExprKind::Assign(target, op, value),
        arrow:arrow<I, Y, A> => ExprKind::Arrow(arrow.into()),
        Y value:(SAME_LINE node<assignment<I, Y, A>>)? => ExprKind::Yield(value),
        Y SAME_LINE "*" values:node<assignment<I, Y, A>> => ExprKind::YieldAll(values),
    }

    compound_assign: &'input str {
        op:("+=" | "-=" | "*=" | "/=" | "%=" | "**=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=") => op,
    }

    binary<I, Y, A>: ExprKind<'input> {
        power<Y, A>,
        left:node<binary<I, Y, A>> op:(
            "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "===" | "!==" | "<" | ">" | "<=" | ">="
            | "instanceof" | "<<" | ">>" | ">>>" | "+" | "-" | "*" | "/" | "%"
        ) right:node<binary<I, Y, A>> => ExprKind::Binary(left, op, right),
        left:node<binary<I, Y, A>> I right:node<binary<I, Y, A>> => ExprKind::Binary(left, "in", right),
    }

    // Not by precedence, since `-a ** b` is an error.
    power<Y, A>: ExprKind<'input> {
        unary<Y, A>,
        base:node<update<Y, A>> op:"**" exponent:node<power<Y, A>> => ExprKind::Binary(base, op, exponent),
    }

    unary<Y, A>: ExprKind<'input> {
        update<Y, A>,
        op:("delete" | "void" | "typeof" | "+" | "-" | "~" | "!") operand:node<unary<Y, A>>
            => ExprKind::Unary(op, operand),
        A operand:node<unary<Y, A>> => ExprKind::Await(operand),
    }

    update<Y, A>: ExprKind<'input> {
        operand<Y, A>,
        op:("++" | "--") place:node<place<Y, A>> => ExprKind::PrefixUpdate(op, place),
        place:node<place<Y, A>> SAME_LINE op:("++" | "--") => ExprKind::PostfixUpdate(place, op),
    }

    operand<Y, A>: ExprKind<'input> { bare_new<Y, A>, call<Y, A> }

    bare_new<Y, A>: ExprKind<'input> {
        member<Y, A>,
        "new" class:node<bare_new<Y, A>> => ExprKind::New(class, Vec::new()),
    }

    call<Y, A>: ExprKind<'input> {
        callee:node<(member<Y, A> | call<Y, A> | parent)> arguments:arguments<Y, A>
            => ExprKind::Call(callee, arguments),
        call_field<Y, A> => |(object, key)| ExprKind::Member(object, key),
        tag:node<call<Y, A>> parts:template<Y, A> => ExprKind::Template { tag: Some(tag), parts },
    }

    // What `new` can take: nothing in it is called.
    member<Y, A>: ExprKind<'input> {
        primary<Y, A>,
        field<Y, A> => |(object, key)| ExprKind::Member(object, key),
        tag:node<member<Y, A>>? parts:template<Y, A> => ExprKind::Template { tag, parts },
        "new" class:node<member<Y, A>> arguments:arguments<Y, A> => ExprKind::New(class, arguments),
        "new" "." "target" => ExprKind::NewTarget,
    }

    field<Y, A>: (Expr<'input>, Key<'input>) { node<(member<Y, A> | parent)> selector<Y, A> }
    call_field<Y, A>: (Expr<'input>, Key<'input>) { node<call<Y, A>> selector<Y, A> }
    parent: ExprKind<'input> { "super" => ExprKind::Super }

    selector<Y, A>: Key<'input> {
        "." name:word => Key::Literal(name),
        "[" key:expr<Y, A> "]" => Key::Computed(key),
    }

    arguments<Y, A>: Vec<Expr<'input>> { "(" sep_end<argument<Y, A>, ","> ")" }

    argument<Y, A>: Expr<'input> {
        value<Y, A>,
        "..." values:value<Y, A> span:@span => Node { kind: Box::new(ExprKind::Spread(values)), span },
    }

    primary<Y, A>: ExprKind<'input> {
        name:NAME => ExprKind::Name(name),
        literal,
        "(" inner:expr<Y, A> ")" => ExprKind::Parenthesized(inner),
        "[" mut elements:(argument<Y, A>? ",")* last:argument<Y, A>? "]" => {
            elements.extend(last.map(Some));
            ExprKind::Array(elements)
        },
        "{" properties:sep_end<property<Y, A>, ","> "}" => ExprKind::Object(properties),
        function:function<"function", NAME?> => ExprKind::Function(function),
        "class" class:class<NAME?, Y, A> => ExprKind::Class(class),
    }

    literal: ExprKind<'input> {
        "this" => ExprKind::This,
        "null" => ExprKind::Null,
        "true" => ExprKind::Bool(true),
        "false" => ExprKind::Bool(false),
        text:NUMBER => ExprKind::Number(text),
        text:STRING => ExprKind::String(text),
        text:REGEX => ExprKind::Regex(text),
    }

    property<Y, A>: Property<'input> {
        name:NAME => Property::Shorthand(name),
        key:key<Y, A> ":" value:value<Y, A> => Property::Value(key, value),
        method:method<Y, A> => Property::Method(method),
    }

    template<Y, A>: Vec<TemplatePart<'input>> { OPEN_TEMPLATE template_part<Y, A>* CLOSE_TEMPLATE }

    template_part<Y, A>: TemplatePart<'input> {
        text:TEXT => TemplatePart::Text(text),
        "${" expr:expr<Y, A> CLOSE_SUBSTITUTION => TemplatePart::Expr(expr),
    }
}
