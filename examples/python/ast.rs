//! The syntax tree. The kinds of node have the names and the spans that Python's `ast` gives them.

#![allow(dead_code, reason = "this example only prints the tree")]

use std::{borrow::Cow, ops::Range};

#[derive(Debug)]
pub struct Located<T> {
    pub span: Range<usize>,
    pub node: T,
}

pub fn at<T>(span: Range<usize>, node: T) -> Located<T> {
    Located { span, node }
}

pub type Stmt<'a> = Located<StmtKind<'a>>;
pub type Expr<'a> = Located<ExprKind<'a>>;
pub type Pattern<'a> = Located<PatternKind<'a>>;
pub type Block<'a> = Vec<Stmt<'a>>;
pub type Child<'a> = Box<Expr<'a>>;

#[derive(Debug)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    Assign { targets: Vec<Expr<'a>>, value: Child<'a> },
    AugAssign { target: Child<'a>, op: BinaryOp, value: Child<'a> },
    AnnAssign { target: Child<'a>, annotation: Child<'a>, value: Option<Child<'a>> },
    Delete(Vec<Expr<'a>>),
    Pass,
    Break,
    Continue,
    Return(Option<Expr<'a>>),
    Raise { exception: Option<Child<'a>>, cause: Option<Child<'a>> },
    Assert { test: Child<'a>, message: Option<Child<'a>> },
    Global(Vec<&'a str>),
    Nonlocal(Vec<&'a str>),
    Import(Vec<Located<Alias<'a>>>),
    ImportFrom { level: usize, module: Vec<&'a str>, names: Vec<Located<Alias<'a>>> },
    If { test: Child<'a>, body: Block<'a>, otherwise: Block<'a> },
    While { test: Child<'a>, body: Block<'a>, otherwise: Block<'a> },
    For(Box<For<'a>>),
    With { is_async: bool, items: Vec<WithItem<'a>>, body: Block<'a> },
    Try(Box<Try<'a>>),
    TryStar(Box<Try<'a>>),
    Match { subject: Child<'a>, cases: Vec<Case<'a>> },
    FunctionDef(Box<Function<'a>>),
    ClassDef(Box<Class<'a>>),
}

#[derive(Debug)]
pub struct Alias<'a> {
    pub path: Vec<&'a str>,
    pub rename: Option<&'a str>,
}

#[derive(Debug)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

#[derive(Debug)]
pub struct WithItem<'a> {
    pub context: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: Vec<Located<ExceptHandler<'a>>>,
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

#[derive(Debug)]
pub struct ExceptHandler<'a> {
    pub class: Option<Expr<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: &'a str,
    pub parameters: Vec<Parameter<'a>>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Class<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: &'a str,
    pub bases: Vec<Argument<'a>>,
    pub body: Block<'a>,
}

/// An item of a parameter list, as it is written.
#[derive(Debug)]
pub enum Parameter<'a> {
    Plain { arg: Located<Arg<'a>>, default: Option<Child<'a>> },
    Slash(Range<usize>),
    BareStar(Range<usize>),
    Star(Located<Arg<'a>>),
    DoubleStar(Located<Arg<'a>>),
}

#[derive(Debug)]
pub struct Arg<'a> {
    pub name: &'a str,
    pub annotation: Option<Child<'a>>,
}

#[derive(Debug)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Named(Located<Keyword<'a>>),
}

/// `name=value`, or with no name `**value`.
#[derive(Debug)]
pub struct Keyword<'a> {
    pub name: Option<&'a str>,
    pub value: Child<'a>,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Name(&'a str),
    Constant(Constant<'a>),
    JoinedStr(Vec<Piece<'a>>),
    Attribute(Child<'a>, &'a str),
    Subscript(Child<'a>, Child<'a>),
    Slice {
        lower: Option<Child<'a>>,
        upper: Option<Child<'a>>,
        step: Option<Child<'a>>,
    },
    Call(Child<'a>, Vec<Argument<'a>>),
    Starred(Child<'a>),
    Await(Child<'a>),
    Yield(Option<Child<'a>>),
    YieldFrom(Child<'a>),
    UnaryOp(UnaryOp, Child<'a>),
    BinOp(Child<'a>, BinaryOp, Child<'a>),
    Compare(Child<'a>, Vec<(CompareOp, Expr<'a>)>),
    BoolOp(BoolOp, Vec<Expr<'a>>),
    IfExp {
        body: Child<'a>,
        test: Child<'a>,
        otherwise: Child<'a>,
    },
    Lambda(Vec<Parameter<'a>>, Child<'a>),
    NamedExpr(Child<'a>, Child<'a>),
    Tuple(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
    Set(Vec<Expr<'a>>),
    /// `**value` has no key.
    Dict(Vec<(Option<Expr<'a>>, Expr<'a>)>),
    GeneratorExp(Child<'a>, Vec<Comprehension<'a>>),
    ListComp(Child<'a>, Vec<Comprehension<'a>>),
    SetComp(Child<'a>, Vec<Comprehension<'a>>),
    DictComp(Box<(Expr<'a>, Expr<'a>)>, Vec<Comprehension<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Constant<'a> {
    None,
    Ellipsis,
    Bool(bool),
    Int(u64),
    /// An integer of more than 64 bits, as it is written.
    BigInt(&'a str),
    Float(f64),
    Imaginary(f64),
    /// A surrogate, which Rust's strings cannot hold, is U+FFFD.
    Str(Cow<'a, str>),
    Bytes(Box<[u8]>),
}

/// A part of an f-string.
#[derive(Debug)]
pub enum Piece<'a> {
    Text(Cow<'a, str>),
    Field(Box<Field<'a>>),
}

/// `{value=!conversion:format}`
#[derive(Debug)]
pub struct Field<'a> {
    pub value: Expr<'a>,
    pub shows_source: bool,
    pub conversion: Option<char>,
    pub format: Option<Vec<Piece<'a>>>,
}

#[derive(Debug)]
pub struct Comprehension<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub conditions: Vec<Expr<'a>>,
}

#[derive(Debug)]
#[expect(clippy::enum_variant_names, reason = "these are Python's names")]
pub enum PatternKind<'a> {
    MatchValue(Expr<'a>),
    MatchSingleton(Constant<'a>),
    MatchSequence(Vec<Pattern<'a>>),
    MatchMapping {
        entries: Vec<(Expr<'a>, Pattern<'a>)>,
        rest: Option<&'a str>,
    },
    MatchClass {
        class: Child<'a>,
        positional: Vec<Pattern<'a>>,
        named: Vec<(&'a str, Pattern<'a>)>,
    },
    /// `*_` has no name.
    MatchStar(Option<&'a str>),
    /// `pattern as name`, or just `name`, or with neither `_`.
    MatchAs(Option<Box<Pattern<'a>>>, Option<&'a str>),
    MatchOr(Vec<Pattern<'a>>),
}

#[derive(Debug)]
pub enum UnaryOp {
    Not,
    Invert,
    UAdd,
    USub,
}

#[derive(Debug)]
pub enum BinaryOp {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    FloorDiv,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
}

#[derive(Debug)]
pub enum CompareOp {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}

#[derive(Debug)]
pub enum BoolOp {
    And,
    Or,
}
