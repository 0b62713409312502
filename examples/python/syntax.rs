//! The grammar, after the Python 3.11 Language Reference.

use crate::ast::*;
use crate::common::{self, Error};
use crate::lexical::{self, Opening, Problem};
use crate::lists;
use grammar::grammar;
use std::ops::Range;

pub fn parse(source: &str) -> Result<Block<'_>, Vec<Error>> {
    // `parse_module` is the faster, and most files have no error.
    if let Some(module) = parse_if_valid(source) {
        return Ok(module);
    }
    let mut python = Python::new(source);
    common::outcome(python.recover_module(source), python.errors)
}

pub fn parse_if_valid(source: &str) -> Option<Block<'_>> {
    let mut python = Python::new(source);
    python.parse_module(source).ok().filter(|_| python.errors.is_empty())
}

struct Python<'input> {
    source: &'input str,
    /// The f-strings that the parser is in, the innermost last.
    f_strings: Vec<Opening<'input>>,
    errors: Vec<Error>,
}

impl<'input> Python<'input> {
    fn new(source: &'input str) -> Self {
        Self { source, f_strings: Vec::new(), errors: Vec::new() }
    }

    fn report(&mut self, problem: Problem, span: Range<usize>) {
        self.errors.push(Error::action(problem.to_owned(), span));
    }

    fn check<T>(&mut self, result: Result<T, Problem>, span: Range<usize>) -> Option<T> {
        result.map_err(|problem| self.report(problem, span)).ok()
    }
}

fn prepend<T>(first: T, mut rest: Vec<T>) -> Vec<T> {
    rest.insert(0, first);
    rest
}

fn pushed<T>(mut list: Vec<T>, last: T) -> Vec<T> {
    list.push(last);
    list
}

/// In a pattern, `_` binds nothing.
fn binding(name: &str) -> Option<&str> {
    (name != "_").then_some(name)
}

grammar! {
    impl<'input> Python<'input>;
    type Error = String;

    // ---- Tokens

    skip r"[ \t\f\r\n]+";
    skip r"#[^\r\n\x00]*";
    #[joins] skip r"\\{BREAK}(?=[\s\S])";
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")", "[" "]", "{" "}", FIELD_START FORMAT_END;

    pattern BREAK = r"\r\n|\r|\n";
    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern EXPONENT = r"[eE][+-]?{DIGITS}";
    pattern FLOAT = r"({DIGITS}\.{DIGITS}?|\.{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}";
    pattern ESCAPE = r"\\([^\x00]|\r\n)";
    pattern PREFIX = r"(?i-u)(u|r|b|br|rb)?";
    pattern RAW_F = r"(?i-u)fr|rf";

    #[name = "a name"]
    #[missing("_")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";

    // `match (x):` starts a statement, but `match (x)` is a call. Where `case` can be, a name cannot.
    #[try] token "match";
    #[soft] token "case";
    // In `f"{x:=5}"` the format is `=5`.
    #[soft] token ":=";

    #[name = "a number"]
    token REAL: Constant<'input> =
        r"[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+"
        => |text| lexical::integer(text);
    #[continued]
    token REAL = r"{FLOAT}" => |text| Constant::Float(lexical::float(text));
    #[name = "an imaginary number"]
    token IMAGINARY: Constant<'input> = r"({FLOAT}|{DIGITS})[jJ]"
        => |text| Constant::Imaginary(lexical::float(&text[..text.len() - 1]));

    #[name = "a string"]
    token STRING: Constant<'input> = r#"(?x)
          {PREFIX} ' ([^'\\\r\n\x00] | {ESCAPE})+ '   |   {PREFIX} '' (?!')
        | {PREFIX} " ([^"\\\r\n\x00] | {ESCAPE})+ "   |   {PREFIX} "" (?!")
        | {PREFIX} ''' ('{0,2} ([^'\\\x00] | {ESCAPE}))* '''
        | {PREFIX} """ ("{0,2} ([^"\\\x00] | {ESCAPE}))* """
    "# => |text, span| self.check(lexical::string(text), span).unwrap_or(Constant::Str("".into()));

    // An f-string is lexed in a mode for its quotes, and each of its fields in the mode `field`.
    #[name = "an f-string"]
    #[push(single)] token F_START = r"[fF]'";
    #[continued] #[push(double)] token F_START = r#"[fF]""#;
    #[continued] #[push(long_single)] token F_START = r"[fF]'''";
    #[continued] #[push(long_double)] token F_START = r#"[fF]""""#;
    #[continued] #[push(raw_single)] token F_START = r"{RAW_F}'";
    #[continued] #[push(raw_double)] token F_START = r#"{RAW_F}""#;
    #[continued] #[push(raw_long_single)] token F_START = r"{RAW_F}'''";
    #[continued] #[push(raw_long_double)] token F_START = r#"{RAW_F}""""#;
    #[push(main)] token "{";
    #[pop] token "}";

    mode single, raw_single {
        #[name = "the end of the f-string"]
        #[pop] token F_END: () = r"'";
    }
    mode double, raw_double { #[continued] #[pop] token F_END = r#"""#; }
    mode long_single, raw_long_single { #[continued] #[pop] token F_END = r"'''"; }
    mode long_double, raw_long_double { #[continued] #[pop] token F_END = r#"""""#; }
    mode single, double, long_single, long_double, format {
        #[name = "text"]
        token F_TEXT = r"\\N\{[^{}'\x22\r\n]*\}";
    }
    mode single, double, long_single, long_double,
        raw_single, raw_double, raw_long_single, raw_long_double
    {
        #[continued] token F_TEXT = r"\{\{|\}\}";
    }
    mode single, double, long_single, long_double,
        raw_single, raw_double, raw_long_single, raw_long_double, format
    {
        #[continued] token F_TEXT = r#"([^{}'"\\\r\n\x00]|\\[^{}N\x00]|\\\r\n)+|\\N?|['"]"#;
        #[push(field)] token FIELD_START: () = r"\{";
    }
    mode long_single, long_double, raw_long_single, raw_long_double, format {
        #[continued] token F_TEXT = r"{BREAK}";
    }
    mode field: main {
        #[name = "`!r`, `!s` or `!a`"]
        token CONVERSION: char = r"![rsa](?=[:}])" => |text| char::from(text.as_bytes()[1]);
        #[name = "`:`"]
        #[soft] #[switch(format)] token FORMAT_START: () = r":";
    }
    mode format { #[pop] token FORMAT_END: () = r"\}"; }

    // ---- Statements

    pub module: Block<'input> { body:statements? => body.unwrap_or_default() }

    block: Block<'input> {
        ":" NEWLINE INDENT statements DEDENT,
        ":" sep1<located<simple>, ";"> _:";"? NEWLINE,
    }

    // One list grows through both rules, so that a line needs no list of its own.
    #[name = "a statement"]
    statements: Block<'input> {
        before:statements? last:compound => pushed(before.unwrap_or_default(), last),
        open_line _:";"? NEWLINE,
    }
    open_line: Block<'input> {
        before:statements? last:located<simple> => pushed(before.unwrap_or_default(), last),
        before:open_line ";" last:located<simple> => pushed(before, last),
    }

    #[inline]
    simple: StmtKind<'input> {
        value:values => StmtKind::Expr(value),
        targets:(targets "=")+ value:values => StmtKind::Assign { targets, value: value.into() },
        target:single_target op:augmented_assignment value:values
            => StmtKind::AugAssign { target: target.into(), op, value: value.into() },
        target:single_target ":" annotation:child value:("=" values)?
            => StmtKind::AnnAssign { target: target.into(), annotation, value: value.map(Box::new) },
        "del" targets:items<deleted> => StmtKind::Delete(targets),
        "pass" => StmtKind::Pass,
        "break" => StmtKind::Break,
        "continue" => StmtKind::Continue,
        "return" value:expressions? => StmtKind::Return(value),
        "raise" => StmtKind::Raise { exception: None, cause: None },
        "raise" exception:child cause:("from" child)?
            => StmtKind::Raise { exception: Some(exception), cause },
        "assert" test:child message:("," child)? => StmtKind::Assert { test, message },
        "global" names:sep1<NAME, ","> => StmtKind::Global(names),
        "nonlocal" names:sep1<NAME, ","> => StmtKind::Nonlocal(names),
        "import" names:sep1<located<module_alias>, ","> => StmtKind::Import(names),
        "from" origin "import" imported
            => |(level, module), names| StmtKind::ImportFrom { level, module, names },
    }

    augmented_assignment: BinaryOp {
        "+=" => BinaryOp::Add,
        "-=" => BinaryOp::Sub,
        "*=" => BinaryOp::Mult,
        "@=" => BinaryOp::MatMult,
        "/=" => BinaryOp::Div,
        "//=" => BinaryOp::FloorDiv,
        "%=" => BinaryOp::Mod,
        "**=" => BinaryOp::Pow,
        "<<=" => BinaryOp::LShift,
        ">>=" => BinaryOp::RShift,
        "|=" => BinaryOp::BitOr,
        "^=" => BinaryOp::BitXor,
        "&=" => BinaryOp::BitAnd,
    }

    origin: (usize, Vec<&'input str>) {
        level:dots? module:sep1<NAME, "."> => (level.unwrap_or(0), module),
        level:dots => (level, Vec::new()),
    }
    dots: usize { before:dots? more:("." | "...") => before.unwrap_or(0) + more.len() }
    imported: Vec<Located<Alias<'input>>> {
        sep1<located<alias>, ",">,
        "(" items<located<alias>> ")",
        "*" span:@span => vec![at(span, Alias { path: vec!["*"], rename: None })],
    }
    alias: Alias<'input> { name:NAME rename:("as" NAME)? => Alias { path: vec![name], rename } }
    module_alias: Alias<'input> { path:sep1<NAME, "."> rename:("as" NAME)? => Alias { path, rename } }

    compound: Stmt<'input> {
        located<conditional<"if">>,
        located<control>,
        decorators:decorator* function:located<function> => {
            let node = Function { decorators, ..function.node };
            at(function.span, StmtKind::FunctionDef(node.into()))
        },
        decorators:decorator* class:located<class>
            => at(class.span, StmtKind::ClassDef(Class { decorators, ..class.node }.into())),
    }

    conditional<Keyword>: StmtKind<'input> {
        Keyword test:named body:block otherwise:(elif | else_block)
            => StmtKind::If { test: test.into(), body, otherwise },
    }
    elif: Block<'input> { only:located<conditional<"elif">> => vec![only] }
    else_block: Block<'input> { "else" block, () => Vec::new() }

    control: StmtKind<'input> {
        "while" test:named body:block otherwise:else_block
            => StmtKind::While { test: test.into(), body, otherwise },
        is_async:"async"? "for" target:targets "in" iterable:expressions body:block otherwise:else_block
            => StmtKind::For(For { is_async, target, iterable, body, otherwise }.into()),
        is_async:"async"? "with" items:with_items body:block
            => StmtKind::With { is_async, items, body },
        "try" body:block "finally" finally:block => {
            StmtKind::Try(Try { body, handlers: Vec::new(), otherwise: Vec::new(), finally }.into())
        },
        parts:attempt<handler> => StmtKind::Try(parts),
        parts:attempt<star_handler> => StmtKind::TryStar(parts),
        "match" subject:(named | located<tuple<star_named>>) ":" NEWLINE INDENT cases:case+ DEDENT
            => StmtKind::Match { subject: subject.into(), cases },
    }

    with_items: Vec<WithItem<'input>> { "(" items<with_item> ")", sep1<with_item, ","> }
    // `with (a, b) as c:` has one item, a tuple. `with (a, b):` could too, but the marked reading wins.
    #[try]
    with_item: WithItem<'input> {
        context:expression target:("as" stored)? => WithItem { context, target },
    }

    attempt<Handler>: Box<Try<'input>> {
        "try" body:block handlers:located<Handler>+ otherwise:else_block finally:("finally" block)?
            => Try { body, handlers, otherwise, finally: finally.unwrap_or_default() }.into(),
    }
    handler: ExceptHandler<'input> {
        "except" body:block => ExceptHandler { class: None, name: None, body },
        "except" caught,
    }
    star_handler: ExceptHandler<'input> { "except" "*" caught }
    caught: ExceptHandler<'input> {
        class:expression name:("as" NAME)? body:block => ExceptHandler { class: Some(class), name, body },
    }

    decorator: Expr<'input> { "@" named NEWLINE }

    function: Function<'input> {
        is_async:"async"? "def" name:NAME "(" parameters:parameters<annotated<child>, star_annotated> ")"
        returns:("->" expression)? body:block
            => Function { decorators: Vec::new(), is_async, name, parameters, returns, body },
    }

    class: Class<'input> {
        "class" name:NAME bases:arguments? body:block
            => Class { decorators: Vec::new(), name, bases: bases.unwrap_or_default(), body },
    }

    parameters<A, StarA>: Vec<Parameter<'input>> {
        list:sep_end<parameter<A, StarA>, ","> => {
            lists::check_parameters(&list, &mut self.errors);
            list
        },
    }
    parameter<A, StarA>: Parameter<'input> {
        arg:located<A> default:("=" child)? => Parameter::Plain { arg, default },
        "/" span:@span => Parameter::Slash(span),
        "*" span:@span => Parameter::BareStar(span),
        "*" arg:located<StarA> => Parameter::Star(arg),
        "**" arg:located<A> => Parameter::DoubleStar(arg),
    }
    unannotated: Arg<'input> { name:NAME => Arg { name, annotation: None } }
    #[inline]
    annotated<X>: Arg<'input> { name:NAME annotation:(":" X)? => Arg { name, annotation } }
    star_annotated: Arg<'input> { annotated<boxed<star_expression>> }

    // ---- Targets. `a, b` is a tuple of targets or of values: only what comes after it can tell.

    targets: Expr<'input> { stored, located<tuple<stored>> }
    stored: Expr<'input> { target<stored>, located<starred<target<stored>>> }
    deleted: Expr<'input> { target<deleted> }

    #[try]
    target<Item>: Expr<'input> {
        variable,
        "(" target<Item> ")",
        "(" ")" span:@span => at(span, ExprKind::Tuple(Vec::new())),
        "(" tuple<Item> ")" @span => |node, span| at(span, node),
        "[" items:sep_end<Item, ","> "]" span:@span => at(span, ExprKind::List(items)),
    }
    #[try]
    single_target: Expr<'input> { variable, "(" single_target ")" }

    // ---- Expressions, from the loosest to the tightest

    values: Expr<'input> { expressions, located<yield> }
    yield: ExprKind<'input> {
        "yield" value:boxed<expressions>? => ExprKind::Yield(value),
        "yield" "from" value:child => ExprKind::YieldFrom(value),
    }

    expressions: Expr<'input> { star_expression, located<tuple<star_expression>> }
    star_expression: Expr<'input> { expression, located<starred<operand>> }
    star_named: Expr<'input> { named, located<starred<operand>> }

    named: Expr<'input> {
        expression,
        target:boxed<name> ":=" value:child span:@span => at(span, ExprKind::NamedExpr(target, value)),
    }

    #[inline]
    child: Child<'input> { boxed<expression> }

    #[name = "an expression"]
    expression: Expr<'input> {
        disjunction,
        body:disjunction "if" test:disjunction "else" otherwise:child span:@span
            => at(span, ExprKind::IfExp { body: body.into(), test: test.into(), otherwise }),
        "lambda" parameters:parameters<unannotated, unannotated> ":" body:child span:@span
            => at(span, ExprKind::Lambda(parameters, body)),
    }

    disjunction: Expr<'input> {
        conjunction,
        all:several<conjunction, "or"> span:@span => at(span, ExprKind::BoolOp(BoolOp::Or, all)),
    }
    conjunction: Expr<'input> {
        inversion,
        all:several<inversion, "and"> span:@span => at(span, ExprKind::BoolOp(BoolOp::And, all)),
    }
    inversion: Expr<'input> {
        operand,
        first:operand rest:(comparison operand)+ span:@span
            => at(span, ExprKind::Compare(first.into(), rest)),
        "not" value:inversion span:@span => at(span, ExprKind::UnaryOp(UnaryOp::Not, value.into())),
    }

    comparison: CompareOp {
        "==" => CompareOp::Eq,
        "!=" => CompareOp::NotEq,
        "<" => CompareOp::Lt,
        "<=" => CompareOp::LtE,
        ">" => CompareOp::Gt,
        ">=" => CompareOp::GtE,
        "is" => CompareOp::Is,
        "is" "not" => CompareOp::IsNot,
        "in" => CompareOp::In,
        "not" "in" => CompareOp::NotIn,
    }

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    precedence UNARY;
    right "**";

    operand: Expr<'input> {
        primary,
        "await" value:primary span:@span => at(span, ExprKind::Await(value.into())),
        #[prec(UNARY)] op:unary value:operand span:@span => at(span, ExprKind::UnaryOp(op, value.into())),
        left:operand op:binary right:operand span:@span
            => at(span, ExprKind::BinOp(left.into(), op, right.into())),
    }

    unary: UnaryOp { "+" => UnaryOp::UAdd, "-" => UnaryOp::USub, "~" => UnaryOp::Invert }

    // Inlined, so that each operator brings its precedence to `operand binary operand`.
    #[inline]
    binary: BinaryOp {
        "|" => BinaryOp::BitOr,
        "^" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::LShift,
        ">>" => BinaryOp::RShift,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Sub,
        "*" => BinaryOp::Mult,
        "@" => BinaryOp::MatMult,
        "/" => BinaryOp::Div,
        "//" => BinaryOp::FloorDiv,
        "%" => BinaryOp::Mod,
        "**" => BinaryOp::Pow,
    }

    // Inlined, so that a variable stays one until the parser sees whether it is a target.
    #[inline]
    primary: Expr<'input> { variable, call, atom }

    variable: Expr<'input> {
        name,
        value:primary "." name:NAME span:@span => at(span, ExprKind::Attribute(value.into(), name)),
        value:primary "[" index:index "]" span:@span
            => at(span, ExprKind::Subscript(value.into(), index.into())),
    }
    #[inline]
    name: Expr<'input> { name:NAME span:@span => at(span, ExprKind::Name(name)) }

    index: Expr<'input> {
        slice,
        located<tuple<slice_or_starred>>,
        only:located<starred<expression>> span:@span => at(span, ExprKind::Tuple(vec![only])),
    }
    slice: Expr<'input> {
        named,
        lower:child? ":" upper:child? step:(":" child?)? span:@span
            => at(span, ExprKind::Slice { lower, upper, step: step.flatten() }),
    }
    slice_or_starred: Expr<'input> { slice, located<starred<expression>> }

    call: Expr<'input> {
        callee:primary arguments:arguments span:@span => at(span, ExprKind::Call(callee.into(), arguments)),
        callee:primary only:located<generator> span:@span
            => at(span, ExprKind::Call(callee.into(), vec![Argument::Positional(only)])),
    }
    arguments: Vec<Argument<'input>> {
        "(" list:sep_end<argument, ","> ")" => {
            lists::check_arguments(&list, &mut self.errors);
            list
        },
    }
    argument: Argument<'input> {
        value:(named | located<starred<expression>>) => Argument::Positional(value),
        name:NAME "=" value:child span:@span => Argument::Named(at(span, Keyword { name: Some(name), value })),
        "**" value:child span:@span => Argument::Named(at(span, Keyword { name: None, value })),
    }

    atom: Expr<'input> {
        "(" (named | located<yield>) ")",
        value:(singleton | REAL | IMAGINARY) span:@span => at(span, ExprKind::Constant(value)),
        "..." span:@span => at(span, ExprKind::Constant(Constant::Ellipsis)),
        located<strings>,
        located<generator>,
        located<display>,
    }

    singleton: Constant<'input> {
        "None" => Constant::None,
        "True" => Constant::Bool(true),
        "False" => Constant::Bool(false),
    }

    display: ExprKind<'input> {
        "(" ")" => ExprKind::Tuple(Vec::new()),
        "(" tuple<star_named> ")",
        "[" items:sep_end<star_named, ","> "]" => ExprKind::List(items),
        "{" items:items<star_named> "}" => ExprKind::Set(items),
        "{" entries:sep_end<entry, ","> "}" => ExprKind::Dict(entries),
        "[" item:named loops:comprehension+ "]" => ExprKind::ListComp(item.into(), loops),
        "{" item:named loops:comprehension+ "}" => ExprKind::SetComp(item.into(), loops),
        "{" entry:(expression ":" expression) loops:comprehension+ "}"
            => ExprKind::DictComp(entry.into(), loops),
    }
    generator: ExprKind<'input> {
        "(" item:named loops:comprehension+ ")" => ExprKind::GeneratorExp(item.into(), loops),
    }
    entry: (Option<Expr<'input>>, Expr<'input>) {
        key:expression ":" value:expression => (Some(key), value),
        "**" value:operand => (None, value),
    }
    comprehension: Comprehension<'input> {
        is_async:"async"? "for" target:targets "in" iterable:disjunction conditions:("if" disjunction)*
            => Comprehension { is_async, target, iterable, conditions },
    }

    // ---- Strings

    strings: ExprKind<'input> {
        string,
        mut joined:strings next:located<string> => {
            self.check(lexical::append(&mut joined, next.node), next.span);
            joined
        },
    }
    #[inline]
    string: ExprKind<'input> {
        value:STRING => ExprKind::Constant(value),
        start:f_start pieces:piece* F_END span:@span => {
            self.f_strings.pop();
            self.check(start.check_end(&self.source[span.clone()]), span);
            ExprKind::JoinedStr(pieces)
        },
    }
    f_start: Opening<'input> {
        text:F_START => {
            let opening = Opening::of(text);
            self.f_strings.push(opening);
            opening
        },
    }
    piece: Piece<'input> {
        text:F_TEXT span:@span => {
            let opening = self.f_strings.last().expect("text comes after `f_start`");
            Piece::Text(self.check(opening.decode(text), span).unwrap_or_default())
        },
        FIELD_START value:field_value shows_source:"="? conversion:CONVERSION? format:field_end
            => Piece::Field(Field { value, shows_source, conversion, format }.into()),
    }
    field_value: Expr<'input> {
        value:values span:@span => {
            if self.source[span.clone()].contains('\\') {
                self.report("a field of an f-string cannot contain a backslash", span);
            } else if let ExprKind::Starred(_) = value.node {
                self.report("a starred field needs a comma after it", span);
            }
            value
        },
        item:expression loops:comprehension+ span:@span
            => at(span, ExprKind::GeneratorExp(item.into(), loops)),
    }
    field_end: Option<Vec<Piece<'input>>> {
        "}" => None,
        FORMAT_START pieces:piece* FORMAT_END => Some(pieces),
    }

    // ---- Patterns

    case: Case<'input> {
        "case" pattern:(pattern | located<sequence>) guard:("if" named)? body:block
            => Case { pattern, guard, body },
    }
    sequence: PatternKind<'input> {
        first:star_pattern "," rest:sep_end<star_pattern, ","> => PatternKind::MatchSequence(prepend(first, rest)),
    }
    star_pattern: Pattern<'input> {
        pattern,
        "*" name:NAME span:@span => at(span, PatternKind::MatchStar(binding(name))),
    }

    pattern: Pattern<'input> {
        or_pattern,
        inner:or_pattern "as" name:capture span:@span
            => at(span, PatternKind::MatchAs(Some(inner.into()), Some(name))),
    }
    or_pattern: Pattern<'input> {
        closed_pattern,
        all:several<closed_pattern, "|"> span:@span => at(span, PatternKind::MatchOr(all)),
    }
    closed_pattern: Pattern<'input> { "(" pattern ")", located<pattern_kind> }

    pattern_kind: PatternKind<'input> {
        name:NAME => PatternKind::MatchAs(None, binding(name)),
        value:singleton => PatternKind::MatchSingleton(value),
        value:(literal | dotted) => PatternKind::MatchValue(value),
        "(" ")" => PatternKind::MatchSequence(Vec::new()),
        "(" sequence ")",
        "[" items:sep_end<star_pattern, ","> "]" => PatternKind::MatchSequence(items),
        "{" entries:sep_end<entry_pattern, ","> "}" => PatternKind::MatchMapping { entries, rest: None },
        "{" entries:(sep1<entry_pattern, ","> ",")? "**" rest:capture ","? "}"
            => PatternKind::MatchMapping { entries: entries.unwrap_or_default(), rest: Some(rest) },
        class:boxed<(name | dotted)> "(" positional:sep_end<pattern, ","> ")"
            => PatternKind::MatchClass { class, positional, named: Vec::new() },
        class:boxed<(name | dotted)> "(" positional:(sep1<pattern, ","> ",")? named:items<(NAME "=" pattern)> ")"
            => PatternKind::MatchClass { class, positional: positional.unwrap_or_default(), named },
    }
    entry_pattern: (Expr<'input>, Pattern<'input>) {
        (literal | dotted | constant<singleton>) ":" pattern,
    }
    capture: &'input str {
        name:NAME span:@span => {
            self.check(binding(name).ok_or("`_` cannot be bound here"), span);
            name
        },
    }
    dotted: Expr<'input> {
        value:(name | dotted) "." name:NAME span:@span => at(span, ExprKind::Attribute(value.into(), name)),
    }
    literal: Expr<'input> {
        located<strings>,
        signed<REAL>,
        signed<IMAGINARY>,
        real:signed<REAL> sign:("+" | "-") imaginary:constant<IMAGINARY> span:@span => {
            let op = if sign == "+" { BinaryOp::Add } else { BinaryOp::Sub };
            at(span, ExprKind::BinOp(real.into(), op, imaginary.into()))
        },
    }
    signed<X>: Expr<'input> {
        constant<X>,
        "-" value:constant<X> span:@span => at(span, ExprKind::UnaryOp(UnaryOp::USub, value.into())),
    }
    constant<X>: Expr<'input> { value:X span:@span => at(span, ExprKind::Constant(value)) }

    // ---- Templates

    // At least one comma.
    tuple<X>: ExprKind<'input> {
        only:X "," => ExprKind::Tuple(vec![only]),
        all:several<X, ","> ","? => ExprKind::Tuple(all),
    }
    starred<X>: ExprKind<'input> { "*" value:X => ExprKind::Starred(value.into()) }
    // At least two.
    several<X, Separator>: Vec<X> {
        first:X Separator second:X => vec![first, second],
        before:several<X, Separator> Separator last:X => pushed(before, last),
    }
    #[inline] items<X>: Vec<X> { sep1<X, ","> _:","? }
    #[inline] boxed<X>: Box<X> { value:X => Box::new(value) }
    #[inline] located<X>: Located<X> { node:X span:@span => at(span, node) }
}
