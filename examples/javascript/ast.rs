//! The syntax tree. Names, literals and operators are their text in the source.

#![allow(dead_code, reason = "this example only prints the tree")]

use std::ops::Range;

#[derive(Debug)]
pub struct Node<T> {
    pub kind: Box<T>,
    pub span: Range<usize>,
}

pub type Stmt<'a> = Node<StmtKind<'a>>;
pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Pattern<'a> = Node<PatternKind<'a>>;
pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Debug)]
pub enum StmtKind<'a> {
    Empty,
    Debugger,
    Block(Block<'a>),
    Expr(Expr<'a>),
    Variables(Variables<'a>),
    Function(Box<Function<'a>>),
    Class(Box<Class<'a>>),
    If { test: Expr<'a>, then: Stmt<'a>, otherwise: Option<Stmt<'a>> },
    While(Expr<'a>, Stmt<'a>),
    DoWhile(Stmt<'a>, Expr<'a>),
    For(Box<ForHead<'a>>, Stmt<'a>),
    Switch(Expr<'a>, Vec<Case<'a>>),
    Try { body: Block<'a>, catch: Option<(Pattern<'a>, Block<'a>)>, finally: Option<Block<'a>> },
    With(Expr<'a>, Stmt<'a>),
    Labelled(&'a str, Stmt<'a>),
    Break(Option<&'a str>),
    Continue(Option<&'a str>),
    Return(Option<Expr<'a>>),
    Throw(Expr<'a>),
    Import { names: Vec<Alias<'a>>, from: &'a str },
    ExportNames { names: Vec<Alias<'a>>, from: Option<&'a str> },
    ExportAll { from: &'a str },
    Export(Stmt<'a>),
    ExportDefault(Expr<'a>),
}

/// `name as alias`. The `name` of a default import is `default`, and that of a whole module is `*`.
#[derive(Debug)]
pub struct Alias<'a> {
    pub name: &'a str,
    pub alias: &'a str,
}

#[derive(Debug)]
pub struct Variables<'a> {
    pub keyword: &'a str,
    pub declared: Vec<Element<'a>>,
}

#[derive(Debug)]
pub enum ForHead<'a> {
    Steps { first: Option<Stmt<'a>>, test: Option<Expr<'a>>, step: Option<Expr<'a>> },
    In(ForEach<'a>, Expr<'a>),
    Of(ForEach<'a>, Expr<'a>),
}

#[derive(Debug)]
pub enum ForEach<'a> {
    Declare(&'a str, Element<'a>),
    Assign(Pattern<'a>),
}

#[derive(Debug)]
pub struct Case<'a> {
    /// `None` is `default`.
    pub test: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    This,
    Super,
    NewTarget,
    Null,
    Bool(bool),
    Name(&'a str),
    Number(&'a str),
    String(&'a str),
    Regex(&'a str),
    Template {
        tag: Option<Expr<'a>>,
        parts: Vec<TemplatePart<'a>>,
    },
    /// `None` is a hole.
    Array(Vec<Option<Expr<'a>>>),
    Object(Vec<Property<'a>>),
    Function(Box<Function<'a>>),
    Arrow(Box<Arrow<'a>>),
    Class(Box<Class<'a>>),
    Parenthesized(Expr<'a>),
    Member(Expr<'a>, Key<'a>),
    Call(Expr<'a>, Vec<Expr<'a>>),
    New(Expr<'a>, Vec<Expr<'a>>),
    /// Only in an array or among arguments.
    Spread(Expr<'a>),
    PrefixUpdate(&'a str, Pattern<'a>),
    PostfixUpdate(Pattern<'a>, &'a str),
    Unary(&'a str, Expr<'a>),
    Binary(Expr<'a>, &'a str, Expr<'a>),
    Conditional {
        test: Expr<'a>,
        then: Expr<'a>,
        otherwise: Expr<'a>,
    },
    Assign(Pattern<'a>, &'a str, Expr<'a>),
    Await(Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldAll(Expr<'a>),
    Sequence(Vec<Expr<'a>>),
}

#[derive(Debug)]
pub enum TemplatePart<'a> {
    Text(&'a str),
    Expr(Expr<'a>),
}

#[derive(Debug)]
pub enum Key<'a> {
    /// A name, a string or a number.
    Literal(&'a str),
    Computed(Expr<'a>),
}

#[derive(Debug)]
pub enum Property<'a> {
    Shorthand(&'a str),
    Value(Key<'a>, Expr<'a>),
    Method(Method<'a>),
}

#[derive(Debug)]
pub enum Method<'a> {
    Plain(Key<'a>, Box<Function<'a>>),
    Get(Key<'a>, Block<'a>),
    Set(Key<'a>, Box<Element<'a>>, Block<'a>),
}

/// What is declared or assigned to.
#[derive(Debug)]
pub enum PatternKind<'a> {
    Name(&'a str),
    /// Only in an assignment.
    Member(Expr<'a>, Key<'a>),
    Array {
        elements: Vec<Option<Element<'a>>>,
        rest: Option<Pattern<'a>>,
    },
    Object {
        fields: Vec<(Key<'a>, Element<'a>)>,
        rest: Option<Pattern<'a>>,
    },
}

/// A pattern, perhaps with `= value`.
#[derive(Debug)]
pub struct Element<'a> {
    pub pattern: Pattern<'a>,
    pub value: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Parameters<'a> {
    pub each: Vec<Element<'a>>,
    pub rest: Option<Pattern<'a>>,
}

#[derive(Debug)]
pub enum Flavor {
    Plain,
    Generator,
    Async,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub flavor: Flavor,
    pub name: Option<&'a str>,
    pub parameters: Parameters<'a>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Arrow<'a> {
    pub flavor: Flavor,
    pub parameters: Parameters<'a>,
    pub body: ArrowBody<'a>,
}

#[derive(Debug)]
pub enum ArrowBody<'a> {
    Block(Block<'a>),
    Expr(Expr<'a>),
}

#[derive(Debug)]
pub struct Class<'a> {
    pub name: Option<&'a str>,
    pub parent: Option<Expr<'a>>,
    pub members: Vec<Member<'a>>,
}

#[derive(Debug)]
pub struct Member<'a> {
    pub is_static: bool,
    pub method: Method<'a>,
}
