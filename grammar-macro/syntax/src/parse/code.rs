//! The Rust inside a grammar: actions, their closures, and generics.

use super::cursor::{Cursor, Parsed};
use super::fragments::with_whole_fragments;
use crate::Diagnostic;
use crate::rust::{Action, Closure, Code, is_punct};
use proc_macro2::{Delimiter, TokenTree};

impl Cursor {
    /// Takes tokens until `stop` holds outside all angle brackets. `;` and `=>` stop it anywhere.
    pub(super) fn angled_until(&mut self, stop: impl Fn(&Self) -> bool) -> Vec<TokenTree> {
        let mut tokens = Vec::new();
        let mut depth = 0_usize;
        while !(depth == 0 && stop(self) || self.has_punct(0, ";") || self.has_punct(0, "=>")) {
            if depth > 0 && tokens.last().is_some_and(|last| is_punct(last, "<,")) {
                self.enclose_constant(0);
            }
            if self.has_punct(0, "->") {
                tokens.extend(self.next_whole());
            } else if self.has_punct(0, "<") {
                depth += 1;
            } else if self.has_punct(0, ">") {
                depth = depth.saturating_sub(1);
            } else if self.at_braces() && !is_part_of_type(&tokens) {
                break;
            }
            let Some(token) = self.next_whole() else { break };
            tokens.push(token);
        }
        tokens
    }

    fn at_braces(&self) -> bool {
        let mut token = self.peek_whole(0).cloned();
        while let Some(TokenTree::Group(group)) = token {
            if group.delimiter() != Delimiter::None {
                return group.delimiter() == Delimiter::Brace;
            }
            token = group.stream().into_iter().next();
        }
        false
    }

    /// Everything up to the end.
    pub(super) fn remaining(&mut self, what: &str) -> Parsed<Code> {
        Code::new(with_whole_fragments(std::iter::from_fn(|| self.next_whole()).collect()))
            .ok_or_else(|| self.expected(what))
    }

    /// What follows `=>`, up to a comma, a semicolon or the end.
    pub(super) fn action(&mut self) -> Parsed<Action> {
        // A fragment of `macro_rules!` that is the whole action may be a closure.
        if self.peek_whole(1).is_none() || self.has_punct(1, ",") || self.has_punct(1, ";") {
            self.peek();
        }
        let is_move = matches!(self.peek_whole(0), Some(TokenTree::Ident(word)) if word == "move");
        if is_move && self.has_punct(1, "|") {
            self.next_whole();
        }
        let closure = if self.has_punct(0, "|") { Some(self.closure_head()?) } else { None };
        let body = Code::new(self.expression()).ok_or_else(|| self.expected("an expression"))?;
        Ok(Action { closure, body })
    }

    fn closure_head(&mut self) -> Parsed<Closure> {
        let first = self.span();
        self.next_whole();
        let mut parameters = Vec::new();
        while !self.has_punct(0, "|") {
            parameters.push(self.parameter()?);
            if !self.has_punct(0, "|") && !self.eat(",") {
                let location = self.since(first);
                return Err(Diagnostic::error(location, "these parameters have no closing `|`"));
            }
        }
        self.next_whole();
        let location = self.since(first);
        let typed = self.has_punct(0, "->") && self.eat("->");
        let output = if typed { Some(self.rust_type()?) } else { None };
        Ok(Closure { parameters, output, location })
    }

    fn parameter(&mut self) -> Parsed<Code> {
        let stop = |cursor: &Self| cursor.has_punct(0, ",") || cursor.has_punct(0, "|");
        let mut tokens = self.angled_until(stop);
        // The fields of a struct pattern.
        while self.at_braces() {
            tokens.extend(self.next_whole());
            tokens.extend(self.angled_until(stop));
        }
        Code::new(with_whole_fragments(tokens)).ok_or_else(|| self.expected("a parameter"))
    }
}

/// Whether braces after these tokens are a constant argument, or a macro's input.
fn is_part_of_type(before: &[TokenTree]) -> bool {
    before.last().is_some_and(|last| is_punct(last, "<,=!"))
}
