//! An alternative's symbols, and the guard that may follow them.

use super::cursor::{Cursor, Parsed};
use super::names::pattern_in_place_of_token;
use crate::Diagnostic;
use crate::limits::MAX_NESTING;
use crate::rust::{Code, is_keyword, is_punct};
use crate::tree::{Label, Suffix, Symbol, SymbolKind};
use proc_macro2::{Delimiter, TokenTree};

impl Cursor {
    pub(super) fn at_guard(&mut self) -> bool {
        let is_label = |cursor: &Self| cursor.has_punct(1, ":") && !cursor.has_punct(1, "::");
        self.reads_guards && self.at_word("if") && !is_label(self)
    }

    /// `if` and its condition.
    pub(super) fn guard(&mut self) -> Parsed<Code> {
        let keyword = self.span();
        self.next();
        if matches!(self.peek_whole(0), Some(TokenTree::Ident(word)) if word == "let") {
            let error = Diagnostic::error(self.span(), "a guard cannot bind variables");
            return Err(error.help("write `if matches!(value, pattern)`"));
        }
        if self.has_punct(0, "|") {
            let error = Diagnostic::error(
                self.span(),
                "the guard of an alternative is a condition, not a closure",
            );
            return Err(error
                .help("it sees `self` and the labels, as in `name:NAME if self.is_type(name)`"));
        }
        let condition = self.expression();
        if reads_as_symbols(&condition) {
            let error = Diagnostic::error(keyword, "`if` starts a guard, but symbols follow it");
            return Err(
                error.help("write `\"if\"` to match this text; a guard goes after all the symbols")
            );
        }
        Code::new(condition).ok_or_else(|| self.expected("a condition"))
    }

    /// One or more symbols.
    pub(super) fn sequence(&mut self, depth: usize) -> Parsed<Vec<Symbol>> {
        let ends = |cursor: &mut Self| {
            cursor.is_empty()
                || matches!(cursor.peek(), Some(TokenTree::Punct(punct)) if punct.as_char() != '@')
        };
        if self.is_empty() || ["=>", ",", "|"].iter().any(|operator| self.at(operator)) {
            return Err(self.expected("a symbol").help("to match the empty input, write `()`"));
        }
        let mut symbols = vec![self.symbol(depth)?];
        while !ends(self) && !self.at_guard() {
            symbols.push(self.symbol(depth)?);
        }
        Ok(symbols)
    }

    fn symbol(&mut self, mut depth: usize) -> Parsed<Symbol> {
        let label = self.label();
        let first = self.span();
        let kind = self.primary(deeper(&mut depth, first)?)?;
        let mut symbol = Symbol { label: None, kind, location: self.since(first) };
        depth += height(&symbol) - 1;
        let suffixes = [("?", Suffix::Optional), ("*", Suffix::Star), ("+", Suffix::Plus)];
        while let Some((_, suffix)) = suffixes.into_iter().find(|(text, _)| self.eat(text)) {
            deeper(&mut depth, self.previous)?;
            let kind = SymbolKind::Suffixed(Box::new(symbol), suffix);
            symbol = Symbol { label: None, kind, location: self.since(first) };
        }
        Ok(Symbol { label, ..symbol })
    }

    fn label(&mut self) -> Option<Label> {
        let is_mutable = self.at_word("mut") && self.has_punct(2, ":");
        let colon = 1 + usize::from(is_mutable);
        if !self.has_punct(colon, ":")
            || !matches!(self.peek_whole(colon - 1), Some(TokenTree::Ident(_)))
        {
            return None;
        }
        let mutable = if is_mutable { self.ident() } else { None };
        let name = self.ident()?;
        self.next_whole();
        Some(if name == "_" { Label::Drop } else { Label::Name { name, mutable } })
    }

    fn primary(&mut self, depth: usize) -> Parsed<SymbolKind> {
        if let Some(text) = self.text() {
            return match text.raw {
                true => Err(pattern_in_place_of_token(text.span)),
                false => Ok(SymbolKind::Literal(text)),
            };
        }
        if let Some(name) = self.ident() {
            let mut arguments = Vec::new();
            if self.eat("<") {
                while arguments.is_empty() || self.eat(",") && !self.at(">") {
                    arguments.push(self.symbol(depth)?);
                }
                if !self.eat(">") {
                    let error = self.expected("`,` or `>`");
                    return Err(error.help("an argument is one symbol: put several in parentheses"));
                }
            }
            return Ok(SymbolKind::Name(name, arguments));
        }
        if let Some(group) = self.group(Delimiter::Parenthesis) {
            let mut inside = Self::inside(&group);
            inside.reads_guards = self.reads_guards;
            return inside.branches(depth).map(SymbolKind::Group);
        }
        if let Some(block) = self.group(Delimiter::Brace) {
            let location = block.span().into();
            return Ok(SymbolKind::Block(Code { tokens: TokenTree::from(block).into(), location }));
        }
        if self.eat("@") {
            let span = self.eat_word("span").map(|_| SymbolKind::Span);
            let kind = span.or_else(|| self.built_in().map(SymbolKind::BuiltIn));
            return kind.ok_or_else(|| self.expected("`span`, `end` or `rest`"));
        }
        let error = self.expected("a symbol");
        Err(match self.peek() {
            Some(TokenTree::Literal(_)) => error.help("a literal is written in double quotes"),
            Some(TokenTree::Group(_)) => error.help("an optional part is written `(a b)?`"),
            Some(TokenTree::Punct(punct)) if punct.as_char() == '<' => {
                error.help("a label is written `name:symbol`, with no angle brackets")
            }
            _ => error,
        })
    }

    fn branches(&mut self, depth: usize) -> Parsed<Vec<Vec<Symbol>>> {
        if self.is_empty() {
            return Ok(vec![Vec::new()]);
        }
        let mut branches = vec![self.sequence(depth)?];
        while self.eat("|") {
            branches.push(self.sequence(depth)?);
        }
        if self.at("=>") {
            let error = Diagnostic::error(self.span(), "a group has no action");
            return Err(error.help("give it a rule of its own, perhaps with `#[inline]`"));
        }
        if self.at_guard() {
            let error = Diagnostic::error(self.span(), "a group has no guard");
            return Err(
                error.help("give it a rule of its own, or write `\"if\"` to match this text")
            );
        }
        self.expect_end("a symbol, `|` or `)`")?;
        Ok(branches)
    }
}

/// Whether two names or literals stand side by side, as they do in no Rust expression.
fn reads_as_symbols(tokens: &[TokenTree]) -> bool {
    let is_operand = |index: usize| match &tokens[index] {
        TokenTree::Ident(word) => {
            !is_keyword(word) && (index == 0 || !is_punct(&tokens[index - 1], "'"))
        }
        other => matches!(other, TokenTree::Literal(_)),
    };
    (1..tokens.len()).any(|index| is_operand(index - 1) && is_operand(index))
}

/// `depth` counts the innermost symbol too, which is nested in one fewer.
fn deeper(depth: &mut usize, span: proc_macro2::Span) -> Parsed<usize> {
    *depth += 1;
    if *depth > MAX_NESTING + 1 {
        let error = Diagnostic::error(span, format!("symbols nest more than {MAX_NESTING} deep"));
        return Err(error.help("move a part into a rule of its own"));
    }
    Ok(*depth)
}

fn height(symbol: &Symbol) -> usize {
    let below = match &symbol.kind {
        SymbolKind::Name(_, arguments) => arguments.iter().map(height).max(),
        SymbolKind::Group(branches) => branches.iter().flatten().map(height).max(),
        SymbolKind::Suffixed(inner, _) => Some(height(inner)),
        _ => None,
    };
    1 + below.unwrap_or(0)
}
