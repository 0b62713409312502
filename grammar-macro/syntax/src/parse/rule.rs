//! Rules, alternatives and symbols.

use super::attributes::{RawAttribute, Target, pattern_in_place_of_token};
use super::blocks::idle_blocks;
use super::cfg::Configured;
use super::cursor::{Cursor, Parsed};
use super::snippets::snippets;
use super::{KEYWORDS, Parser};
use crate::Diagnostic;
use crate::diagnostic::spelling;
use crate::limits::MAX_NESTING;
use crate::rust::{Action, Code, is_keyword, is_punct, unraw};
use crate::tree::{Alternative, Entry, Label, Rule, Suffix, Symbol, SymbolKind};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

impl Parser<'_> {
    pub(super) fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[RawAttribute],
        visibility: TokenStream,
    ) -> Parsed<()> {
        let name = cursor.expect_ident("a rule or a declaration")?;
        let mut parameters = Vec::new();
        if cursor.eat("<") {
            while parameters.is_empty() || cursor.eat(",") && !cursor.at(">") {
                parameters.push(cursor.expect_ident("a parameter's name")?);
            }
            cursor.expect(">")?;
        }
        let value_type = cursor.eat(":").then(|| cursor.value_type()).transpose();
        let attributes = self.attributes_of_rule(cursor, &name, attributes, &value_type)?;
        let is_entry = !visibility.is_empty();
        if is_entry && parameters.is_empty() {
            // Its methods are declared whatever else is wrong, for the code that calls them.
            let unknown =
                || Some(Code { tokens: TokenStream::new(), location: name.span().into() });
            let value_type = value_type.clone().unwrap_or_else(|_| unknown());
            let docs = attributes.docs.clone();
            self.tree.interface.entries.push(Entry {
                name: name.clone(),
                visibility,
                docs,
                value_type,
            });
        }
        let value_type = value_type?;
        let Some(body) = cursor.group(Delimiter::Brace) else {
            return Err(cursor.expected("`{`").help(RULE_FORM));
        };
        let mut body = Cursor::inside(&body);
        body.reads_guards = self.reads_guards && !parameters.iter().any(|it| unraw(it) == "if");
        let alternatives = self.alternatives(&mut body, &name, &parameters);
        let rule = Rule { attributes, is_entry, name, parameters, value_type, alternatives };
        self.tree.rules.push(rule);
        Ok(())
    }

    /// Fails if what was taken for a rule's name is more likely a misspelt keyword.
    fn attributes_of_rule(
        &mut self,
        cursor: &mut Cursor,
        name: &Ident,
        attributes: &[RawAttribute],
        value_type: &Parsed<Option<Code>>,
    ) -> Parsed<crate::tree::Attributes> {
        let goes_on = matches!(cursor.peek(), Some(TokenTree::Ident(_) | TokenTree::Literal(_)));
        if goes_on && matches!(value_type, Ok(None)) {
            let word = name.to_string();
            let error = Diagnostic::error(name.span(), format!("unknown keyword `{word}`"));
            let is_rust = ["fn", "use", "enum", "const", "static", "let"].contains(&word.as_str());
            return Err(
                match spelling::nearest(&word, &[&KEYWORDS[..], &["pub", "struct"]].concat()) {
                    _ if is_rust => {
                        error.help("Rust items go outside the macro, where actions can see them")
                    }
                    Some(keyword) => error.help(format!("did you mean `{keyword}`?")),
                    None => cursor.expected("`:` or `{`").help(RULE_FORM),
                },
            );
        }
        Ok(self.attributes(attributes, Target::RULE))
    }

    fn alternatives(
        &mut self,
        cursor: &mut Cursor,
        rule: &Ident,
        parameters: &[Ident],
    ) -> Vec<Alternative> {
        if cursor.is_empty() {
            let error = Diagnostic::error(rule.span(), format!("`{rule}` has no alternatives"));
            self.report(error.help("to match the empty input, write `()`"));
        }
        let mut alternatives = Vec::new();
        while !cursor.is_empty() {
            let (start, mut is_kept) = (cursor.mark(), true);
            let read = cursor.raw_attributes().and_then(|written| {
                let Configured { is_on, attributes } = self.configure(written);
                is_kept = is_on;
                self.alternative(cursor, &attributes)
            });
            match read {
                Ok(alternative) => alternatives.extend(is_kept.then_some(alternative)),
                Err(error) => {
                    self.report(error);
                    cursor.skip_alternative();
                }
            }
            if is_kept {
                let written = cursor.taken_since(start);
                self.tree.snippets.extend(snippets(written, parameters, cursor.reads_guards));
            }
        }
        alternatives
    }

    fn alternative(
        &mut self,
        cursor: &mut Cursor,
        written: &[RawAttribute],
    ) -> Parsed<Alternative> {
        let attributes = self.attributes(written, Target::ALTERNATIVE);
        let first = cursor.span();
        if cursor.at_guard() {
            let error = Diagnostic::error(
                first,
                "`if` starts a guard, which follows an alternative's symbols",
            );
            return Err(error
                .help("write `\"if\"` to match this text, or `() if condition` to match nothing"));
        }
        let symbols = cursor.sequence(0)?;
        let location = cursor.since(first);
        idle_blocks(&symbols).into_iter().for_each(|error| self.report(error));
        let guard = cursor.at_guard().then(|| cursor.guard()).transpose()?;
        let action = cursor.eat("=>").then(|| self.action(cursor)).transpose()?;
        if cursor.is_empty() || cursor.eat(",") {
            return Ok(Alternative { attributes, symbols, guard, action, location });
        }
        if action.is_some() && cursor.at_new_line() {
            let error = Diagnostic::error(cursor.previous, "expected `,` after this action");
            self.diagnostics.push(error.help(END_WITH_COMMA));
            return Ok(Alternative { attributes, symbols, guard, action, location });
        }
        if guard.is_some() && cursor.at_new_line() {
            // An editor completes in a guard that is being typed only if its alternative is kept.
            self.report(cursor.expected(AFTER_GUARD));
            return Ok(Alternative { attributes, symbols, guard, action, location });
        }
        Err(match action {
            Some(action) if cursor.at("=>") => Diagnostic::error(
                action.body.location,
                "this action runs on into the next alternative",
            )
            .help(END_WITH_COMMA),
            Some(_) if cursor.at(";") => cursor
                .expected("`,`")
                .help("a comma ends an alternative; for several statements, use a block"),
            _ if cursor.at("|") || cursor.at(";") => cursor
                .expected("`,`")
                .help("commas separate alternatives; a choice within one is `(a | b)`"),
            _ if guard.is_some() => cursor.expected(AFTER_GUARD),
            _ => cursor.expected("a symbol, `=>` or `,`"),
        })
    }

    /// One that is not begun yet is kept as an empty one, where an editor can offer the labels.
    fn action(&mut self, cursor: &mut Cursor) -> Parsed<Action> {
        if cursor.peek_whole(0).is_some() && !cursor.has_punct(0, ",") {
            return cursor.action();
        }
        self.report(cursor.expected("an expression"));
        let body = Code { tokens: TokenStream::new(), location: cursor.previous.into() };
        Ok(Action { closure: None, body })
    }
}

const AFTER_GUARD: &str = "`=>` or `,` after the guard";

const END_WITH_COMMA: &str = "end it with a comma, which is needed after a block too";

const RULE_FORM: &str = "a rule is written `name: Type { alternative, alternative }`";

impl Cursor {
    /// Goes past the comma that ends a broken alternative, but not one among `<…>` or `|…|`.
    fn skip_alternative(&mut self) {
        while !self.is_empty() {
            if self.eat("=>") {
                let _ = self.action();
            } else if self.eat(",") {
                if self.at_new_line() && !self.closes_arguments() {
                    break;
                }
            } else {
                self.next();
            }
        }
    }

    /// Whether the next few tokens are the rest of a template's arguments.
    fn closes_arguments(&self) -> bool {
        const NEAR: usize = 16;
        let mut ahead = (0..NEAR).map_while(|ahead| self.peek_whole(ahead));
        ahead.find(|token| is_punct(token, "<>=")).is_some_and(|token| is_punct(token, ">"))
    }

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
    fn sequence(&mut self, depth: usize) -> Parsed<Vec<Symbol>> {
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
