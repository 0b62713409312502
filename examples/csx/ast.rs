//! The syntax tree.

#![allow(dead_code, reason = "this example only prints the tree")]

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub fields: Vec<Declaration<'a>>,
    pub methods: Vec<Method<'a>>,
}

#[derive(Debug)]
pub enum Type {
    Int,
    Bool,
}

#[derive(Debug)]
pub struct Declaration<'a> {
    pub ty: Type,
    pub name: Name<'a>,
    pub value: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Method<'a> {
    /// `None` for `void`.
    pub result: Option<Type>,
    pub name: Name<'a>,
    pub params: Vec<(Type, Name<'a>)>,
    pub body: Vec<Stmt<'a>>,
}

#[derive(Debug)]
pub enum Stmt<'a> {
    Declare(Declaration<'a>),
    Assign(Variable<'a>, Expr<'a>),
    Call(Call<'a>),
    Block(Vec<Stmt<'a>>),
    If(Expr<'a>, Box<Stmt<'a>>, Option<Box<Stmt<'a>>>),
    While(Expr<'a>, Box<Stmt<'a>>),
    Return(Option<Expr<'a>>),
}

#[derive(Debug)]
pub enum Expr<'a> {
    Int(i32),
    Bool(bool),
    Variable(Variable<'a>),
    Call(Call<'a>),
    Unary(&'a str, Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, &'a str, Box<Expr<'a>>),
}

/// A use of a variable.
#[derive(Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    /// The name in its declaration. `None` only if an error was reported.
    pub declared_at: Option<Range<usize>>,
}

#[derive(Debug)]
pub struct Call<'a> {
    pub method: Name<'a>,
    pub args: Vec<Expr<'a>>,
}
