//! A block-structured symbol table, which the grammar's actions drive.
//!
//! A variable is known from the end of its declaration to the end of its block, and hides any
//! outer one of its name. Methods have names of their own, known throughout the class.

use crate::ast::{Name, Variable};
use crate::common::Error;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

type Scope<'input> = HashMap<&'input str, Range<usize>>;

#[derive(Default)]
pub struct Checker<'input> {
    innermost: Scope<'input>,
    outer: Vec<Scope<'input>>,
    methods: HashSet<&'input str>,
    calls: Vec<Name<'input>>,
    pub errors: Vec<Error>,
}

impl<'input> Checker<'input> {
    pub fn open_scope(&mut self) {
        self.outer.push(std::mem::take(&mut self.innermost));
    }

    pub fn close_scope(&mut self) {
        self.innermost = self.outer.pop().unwrap_or_default();
    }

    pub fn declare_variable(&mut self, name: &Name<'input>) {
        if self.innermost.insert(name.text, name.span.clone()).is_some() {
            self.report(name, "is already declared in this scope");
        }
    }

    pub fn use_variable(&mut self, name: Name<'input>) -> Variable<'input> {
        let scopes = self.outer.iter().chain([&self.innermost]);
        let declared_at = scopes.rev().find_map(|scope| scope.get(name.text).cloned());
        if declared_at.is_none() {
            self.report(&name, "is not declared");
        }
        Variable { name, declared_at }
    }

    pub fn declare_method(&mut self, name: &Name<'input>) {
        if !self.methods.insert(name.text) {
            self.report(name, "is already a method of this class");
        }
    }

    /// The method may be declared further on, so the call waits for `check_calls`.
    pub fn use_method(&mut self, name: &Name<'input>) {
        self.calls.push(name.clone());
    }

    pub fn check_calls(&mut self) {
        for name in std::mem::take(&mut self.calls) {
            if !self.methods.contains(name.text) {
                self.report(&name, "is not a method of this class");
            }
        }
    }

    pub fn report(&mut self, name: &Name, problem: &str) {
        self.errors.push(Error::action(format!("`{}` {problem}", name.text), name.span.clone()));
    }
}
