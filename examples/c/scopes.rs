//! What each name means so far, after section 6.2.1 of the standard.
//!
//! Nothing opens a scope. Each name knows where it is written, so the action of a block or of a
//! parameter list closes one by forgetting the names from its own start on. That spares the parser
//! from knowing what a `(` begins when it meets it, and leaves recovery nothing to keep balanced.

use std::{collections::HashMap, ops::Range};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Type,
    Function,
    /// Also a function whose type is all in a typedef name.
    Variable,
    Parameter,
    Enumerator,
}

/// An ordinary identifier. Tags, members and labels have name spaces of their own, and hide no type.
#[derive(Clone, Debug)]
pub struct Declared<'input> {
    pub name: &'input str,
    pub kind: Kind,
    pub span: Range<usize>,
}

#[derive(Default)]
pub struct Scopes<'input> {
    /// Every name, in the order in which they came into scope.
    pub all: Vec<Declared<'input>>,
    /// Those that are still in scope, in the same order.
    open: Vec<Declared<'input>>,
    /// What `open` says of each name. The last hides the others.
    meanings: HashMap<&'input str, Vec<Kind>>,
}

impl<'input> Scopes<'input> {
    pub fn is_type(&self, name: &str) -> bool {
        self.meanings.get(name).and_then(|kinds| kinds.last()) == Some(&Kind::Type)
    }

    pub fn declare(&mut self, declared: Declared<'input>) {
        self.all.push(declared.clone());
        self.reopen([declared]);
    }

    /// Ends the scope of the names that are written at `start` or later, and gives them.
    pub fn close(&mut self, start: usize) -> Vec<Declared<'input>> {
        let outer = self.open.iter().rposition(|declared| declared.span.start < start);
        let closed = self.open.split_off(outer.map_or(0, |last| last + 1));
        for declared in &closed {
            self.meanings.entry(declared.name).or_default().pop();
        }
        closed
    }

    /// Brings names back into scope, as the body of a function does its parameters.
    pub fn reopen(&mut self, names: impl IntoIterator<Item = Declared<'input>>) {
        for declared in names {
            self.meanings.entry(declared.name).or_default().push(declared.kind);
            self.open.push(declared);
        }
    }
}
