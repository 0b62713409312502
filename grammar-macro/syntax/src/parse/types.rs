//! Reads Rust types and paths. A mistake in one would make the whole expansion unreadable to rustc.
//!
//! `syn` can do this only with a feature that would be a tenth of every user's cold build. Whatever
//! passes here that should not, rustc still reports at the user's tokens.

use super::cursor::{Cursor, Parsed};
use crate::Diagnostic;
use crate::limits::{MAX_NESTING, MAX_TYPE_TOKENS};
use crate::rust::{Code, enclosed, flattened, fragment};
use proc_macro2::{Delimiter, TokenTree};

impl Cursor {
    pub(super) fn rust_type(&mut self) -> Parsed<Code> {
        self.bounded("a type", Self::skip_type)
    }

    pub(super) fn rust_path(&mut self) -> Parsed<Code> {
        self.bounded("a path", Self::skip_path)
    }

    fn bounded(&mut self, what: &str, skip: fn(&mut Self, usize) -> Parsed<()>) -> Parsed<Code> {
        let mark = self.mark();
        skip(self, 0)?;
        let code = Code::new(self.taken_since(mark).to_vec()).ok_or_else(|| self.expected(what))?;
        if flattened(&code.tokens).nth(MAX_TYPE_TOKENS).is_some() {
            let message = format!("this has more than {MAX_TYPE_TOKENS} tokens");
            return Err(Diagnostic::error(code.location, message).help(USE_ALIASES));
        }
        Ok(code)
    }

    fn skip_type(&mut self, depth: usize) -> Parsed<()> {
        let depth = self.deeper(depth)?;
        if let Some(group) = self.group(Delimiter::Parenthesis) {
            let inside = &mut Self::inside(&group);
            while !inside.is_empty() {
                inside.skip_type(depth)?;
                if !inside.eat(",") {
                    inside.expect_end("`,` or `)`")?;
                }
            }
            Ok(())
        } else if let Some(group) = self.group(Delimiter::Bracket) {
            let inside = &mut Self::inside(&group);
            inside.skip_type(depth)?;
            if inside.eat(";") { Ok(()) } else { inside.expect_end("`;` or `]`") }
        } else if self.eat("&") || self.eat("*") {
            self.skip_lifetime();
            self.eat_word("mut").or_else(|| self.eat_word("const"));
            self.skip_type(depth)
        } else if self.eat_word("dyn").or_else(|| self.eat_word("impl")).is_some() {
            self.skip_bounds(depth)
        } else if self.eat("!") || self.group(Delimiter::None).is_some() {
            Ok(())
        } else if self.at("<") || self.at("::") || matches!(self.peek(), Some(TokenTree::Ident(_)))
        {
            self.skip_path(depth)
        } else {
            Err(self.expected("a type"))
        }
    }

    /// Also a function pointer, whose `fn(A) -> B` has the shape of a path.
    fn skip_path(&mut self, depth: usize) -> Parsed<()> {
        let depth = self.deeper(depth)?;
        if self.eat_word("for").is_some() {
            self.expect("<")?;
            self.skip_arguments(depth)?;
        }
        self.eat_word("unsafe");
        if self.eat_word("extern").is_some() {
            self.text();
        }
        if self.eat("<") {
            self.skip_type(depth)?;
            if self.eat_word("as").is_some() {
                self.skip_path(depth)?;
            }
            self.expect(">")?;
        }
        self.eat("::");
        let mut follows_colons = false;
        loop {
            let at_arguments =
                self.at("<") || follows_colons && self.at_group(Delimiter::Parenthesis);
            if !at_arguments {
                self.expect_ident("a name")?;
            }
            if self.eat("<") {
                self.skip_arguments(depth)?;
            } else if self.group(Delimiter::Parenthesis).is_some() {
                return if self.eat("->") { self.skip_type(depth) } else { Ok(()) };
            } else if self.eat("!") {
                return match self.next() {
                    Some(TokenTree::Group(_)) => Ok(()),
                    _ => Err(Diagnostic::error(self.previous, "expected the macro's arguments")),
                };
            }
            follows_colons = self.eat("::");
            if !follows_colons {
                return Ok(());
            }
        }
    }

    /// Generic arguments, and the `>` after them.
    fn skip_arguments(&mut self, depth: usize) -> Parsed<()> {
        loop {
            self.enclose_constant(depth);
            if self.eat(">") {
                return Ok(());
            }
            self.skip_argument(depth)?;
            if self.eat("=") {
                self.skip_argument(depth)?;
            } else if self.eat(":") {
                self.skip_bounds(depth)?;
            }
            if !self.eat(",") && !self.at(">") {
                return Err(self.expected("`,` or `>`"));
            }
        }
    }

    fn skip_argument(&mut self, depth: usize) -> Parsed<()> {
        if self.eat("-") || matches!(self.peek(), Some(TokenTree::Literal(_))) {
            self.next();
        } else if !self.skip_lifetime() && self.group(Delimiter::Brace).is_none() {
            self.skip_type(depth)?;
        }
        Ok(())
    }

    /// Puts braces around a fragment that is an expression, as in `Buffer<$n>` with `1 + 2`.
    pub(super) fn enclose_constant(&mut self, depth: usize) {
        let Some(token) = self.peek_whole(0) else { return };
        let Some(inner) = fragment(token) else { return };
        let mut inside = Self::new(inner.iter().cloned().collect());
        let is_argument = inside.skip_argument(depth).is_ok() && inside.is_empty();
        // What was read has no fragments left to try again, so nesting them takes no exponential time.
        let (delimiter, tokens) = match is_argument {
            true => (Delimiter::None, inside.taken_since(0).to_vec()),
            false => (Delimiter::Brace, inner),
        };
        self.replace_next(enclosed(delimiter, tokens, token.span()));
    }

    fn skip_bounds(&mut self, depth: usize) -> Parsed<()> {
        loop {
            if !self.skip_lifetime() && self.group(Delimiter::Parenthesis).is_none() {
                self.eat("?");
                self.skip_path(depth)?;
            }
            // The last bound may have a `+` too.
            let has_plus = self.eat("+");
            let is_last = self.is_empty()
                || self.at_group(Delimiter::Brace)
                || self.at_word("where")
                || [",", ">", ";", "="].iter().any(|end| self.at(end));
            if !has_plus || is_last {
                return Ok(());
            }
        }
    }

    fn skip_lifetime(&mut self) -> bool {
        self.eat("'") && self.next().is_some()
    }

    /// A path is one step within its type, so there are two for each level that the user sees.
    fn deeper(&mut self, depth: usize) -> Parsed<usize> {
        if depth > 2 * MAX_NESTING + 1 {
            let message = format!("this type nests more than {MAX_NESTING} deep");
            return Err(Diagnostic::error(self.span(), message).help(USE_ALIASES));
        }
        Ok(depth + 1)
    }
}

const USE_ALIASES: &str = "give its parts type aliases";
