//! The syntax tree.

#![allow(dead_code, reason = "this example only prints the tree")]

use std::{borrow::Cow, ops::Range};

#[derive(Debug)]
pub struct Located<T> {
    pub node: T,
    pub span: Range<usize>,
}

pub type Name<'a> = Located<&'a str>;
pub type Stat<'a> = Located<StatKind<'a>>;
pub type Exp<'a> = Located<ExpKind<'a>>;
/// A `Return` can only come last.
pub type Block<'a> = Vec<Stat<'a>>;

#[derive(Debug)]
pub enum StatKind<'a> {
    Empty,
    Assign(Vec<Located<Var<'a>>>, Vec<Exp<'a>>),
    Call(Box<Call<'a>>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Box<Exp<'a>>, Block<'a>),
    Repeat(Block<'a>, Box<Exp<'a>>),
    If { branches: Vec<(Exp<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    ForRange(Name<'a>, Box<Steps<'a>>, Block<'a>),
    ForIn(Vec<Name<'a>>, Vec<Exp<'a>>, Block<'a>),
    Function { path: Vec<Name<'a>>, method: Option<Name<'a>>, function: Box<Function<'a>> },
    LocalFunction(Name<'a>, Box<Function<'a>>),
    Local(Vec<(Name<'a>, Option<Attribute>)>, Vec<Exp<'a>>),
    Return(Vec<Exp<'a>>),
}

#[derive(Debug)]
pub struct Steps<'a> {
    pub first: Exp<'a>,
    pub last: Exp<'a>,
    pub step: Option<Exp<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug)]
pub enum ExpKind<'a> {
    Nil,
    Bool(bool),
    Number(Number),
    /// Lua's strings are bytes.
    String(Cow<'a, [u8]>),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Var(Var<'a>),
    Call(Box<Call<'a>>),
    /// Parentheses are kept because they cut a call's results down to one.
    Parenthesized(Box<Exp<'a>>),
    Unary(UnaryOp, Box<Exp<'a>>),
    Binary(Box<Exp<'a>>, BinaryOp, Box<Exp<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

#[derive(Debug)]
pub enum Var<'a> {
    Name(&'a str),
    Index(Box<Exp<'a>>, Box<Exp<'a>>),
    Field(Box<Exp<'a>>, Name<'a>),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub callee: Exp<'a>,
    pub method: Option<Name<'a>>,
    pub args: Vec<Exp<'a>>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub params: Vec<Name<'a>>,
    pub variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Box<Exp<'a>>, Exp<'a>),
    Named(Name<'a>, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Debug)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Debug)]
#[rustfmt::skip]
pub enum BinaryOp {
    Or, And,
    Less, Greater, LessOrEqual, GreaterOrEqual, NotEqual, Equal,
    BitOr, BitXor, BitAnd, ShiftLeft, ShiftRight,
    Concat, Add, Subtract, Multiply, Divide, FloorDivide, Modulo, Power,
}
