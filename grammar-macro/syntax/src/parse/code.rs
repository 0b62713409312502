//! Finds where the Rust inside a grammar ends: generics, patterns and actions.
//!
//! Expressions are only delimited, never parsed. So rustc reports their mistakes, new Rust syntax
//! works at once, and users do not compile the half of `syn` that reads expressions.

use super::cursor::{Cursor, Parsed};
use crate::Diagnostic;
use crate::rust::{Action, Closure, Code, with_whole_operands};
use proc_macro2::{Delimiter, TokenTree};

impl Cursor {
    /// Takes tokens until `stop` holds outside all angle brackets. `;` and `=>` stop it anywhere.
    pub(super) fn angled_until(&mut self, stop: impl Fn(&Self) -> bool) -> Vec<TokenTree> {
        let (mut tokens, mut depth) = (Vec::new(), 0_usize);
        while !(depth == 0 && stop(self) || self.has_punct(0, ";") || self.has_punct(0, "=>")) {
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
        Code::new(with_whole_operands(std::iter::from_fn(|| self.next_whole()).collect()))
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
        Code::new(tokens).ok_or_else(|| self.expected("a parameter"))
    }

    /// Takes an expression. Outside brackets, a comma is part of one only among generic arguments
    /// or a closure's parameters.
    pub(super) fn expression(&mut self) -> Vec<TokenTree> {
        let mut tokens = Vec::new();
        let mut place = Place::Operand;
        while !(self.has_punct(0, ",") || self.has_punct(0, ";") || self.has_punct(0, "=>")) {
            if matches!(place, Place::Operator) && self.starts_something_else() {
                break;
            }
            let Some(token) = self.next_whole() else { break };
            tokens.push(token.clone());
            place = match (&token, place) {
                (TokenTree::Punct(punct), _) => match (punct.as_char(), place) {
                    ('<', Place::Operand | Place::Type) => {
                        tokens.extend(self.angled_until(|cursor| cursor.has_punct(0, ">")));
                        tokens.extend(self.has_punct(0, ">").then(|| self.next_whole()).flatten());
                        Place::Operator
                    }
                    ('|', Place::Operand) => {
                        while !self.has_punct(0, "|") && !self.has_punct(0, "=>") {
                            let Some(token) = self.next_whole() else { break };
                            tokens.push(token);
                        }
                        tokens.extend(self.has_punct(0, "|").then(|| self.next_whole()).flatten());
                        Place::Operand
                    }
                    (twice @ ('<' | '|'), _) => {
                        if self.has_punct(0, if twice == '<' { "<" } else { "|" })
                            && punct.spacing() == proc_macro2::Spacing::Joint
                        {
                            tokens.extend(self.next_whole());
                        }
                        Place::Operand
                    }
                    ('-', _) if self.has_punct(0, ">") => {
                        tokens.extend(self.next_whole());
                        Place::Type
                    }
                    (':' | '\'', Place::Type) => Place::Type,
                    ('?', _) => Place::Operator,
                    _ => Place::Operand,
                },
                (TokenTree::Ident(word), _) if word == "as" => Place::Type,
                (TokenTree::Ident(_), Place::Type) => Place::Type,
                (TokenTree::Ident(word), _) if BEFORE_OPERAND.iter().any(|known| word == known) => {
                    Place::Operand
                }
                _ => Place::Operator,
            };
        }
        with_whole_operands(tokens)
    }

    /// Whether a new line opens with what cannot follow an operand: a `,` or `;` has been forgotten.
    fn starts_something_else(&self) -> bool {
        let is_operator = match self.peek_whole(0) {
            Some(TokenTree::Ident(word)) => ["as", "else", "in"].iter().any(|known| word == known),
            Some(TokenTree::Literal(_)) => false,
            _ => !self.has_punct(0, "#"),
        };
        !is_operator && self.at_new_line()
    }
}

/// What comes next in an expression, which decides what `<` and `|` mean.
#[derive(Clone, Copy)]
enum Place {
    Operand,
    Operator,
    Type,
}

const BEFORE_OPERAND: [&str; 14] = [
    "async", "break", "const", "else", "for", "if", "in", "let", "match", "move", "mut", "ref",
    "return", "while",
];

/// Whether braces after these tokens are a constant argument.
fn is_part_of_type(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Punct(punct)] if matches!(punct.as_char(), '<' | ','))
}
