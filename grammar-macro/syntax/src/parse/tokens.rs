//! `token` and `skip` declarations.

use super::Parser;
use super::attributes::Target;
use super::cursor::{self, Cursor, Parsed};
use super::fragments::with_whole_fragments;
use super::raw_attribute::RawAttribute;
use crate::Diagnostic;
use crate::rust::{Code, fragment, is_punct, is_word};
use crate::tree::{GuardForm, Matcher, MatcherKind, Name, Text, TokenDeclaration, TokenGuard};
use proc_macro2::{Ident, TokenTree};

impl Parser<'_> {
    pub(super) fn token_or_skip(
        &mut self,
        cursor: &mut Cursor,
        keyword: &Ident,
        attributes: &[RawAttribute],
        modes: &[Ident],
    ) -> Parsed<()> {
        let target = if keyword == "skip" { Target::SKIP } else { Target::TOKEN };
        let attributes = self.attributes(attributes, target);
        let declare = |name| TokenDeclaration {
            attributes: attributes.clone(),
            modes: modes.to_vec(),
            name,
            value_type: None,
            matcher: None,
            action: None,
        };
        if keyword == "skip" {
            let matcher = Some(cursor.matcher()?);
            let action = cursor.eat("=>").then(|| cursor.action()).transpose()?;
            self.tree.tokens.push(TokenDeclaration { matcher, action, ..declare(None) });
            return self.semicolon(cursor);
        }
        let name = cursor.declared_name()?;
        if let Name::Literal(literal) = &name
            && cursor.at_word("if")
        {
            let message =
                "a token with a guard needs a name, since a literal in a rule never means it";
            let help = format!("write `token NAME = {} if …;`", literal.notation());
            return Err(Diagnostic::error(literal.span, message).help(help));
        }
        if matches!(name, Name::Literal(_)) && !cursor.at(":") && !cursor.at("=") {
            self.tree.tokens.push(declare(Some(name)));
            while matches!(cursor.peek(), Some(TokenTree::Literal(_))) {
                self.tree.tokens.push(declare(Some(cursor.declared_name()?)));
            }
            return self.semicolon(cursor);
        }
        let mut token = declare(Some(name));
        if cursor.eat(":") {
            token.value_type = Some(cursor.value_type()?);
        }
        if !cursor.at("=>") || matches!(token.name, Some(Name::Ident(_))) {
            if cursor.at("=>") || !cursor.eat("=") {
                return Err(cursor.expected("`=`").help("write it like `token ID = r\"[a-z]+\";`"));
            }
            token.matcher = Some(cursor.matcher()?);
        }
        if cursor.eat("=>") {
            token.action = Some(cursor.action()?);
        }
        self.tree.tokens.push(token);
        self.semicolon(cursor)
    }
}

impl Cursor {
    /// A string, `()` or a Rust pattern, with its guard.
    fn matcher(&mut self) -> Parsed<Matcher> {
        let start = self.mark();
        while !self.ends_pattern(self.taken_since(start)) {
            self.next_whole();
        }
        let pattern = self.taken_since(start).to_vec();
        let kind = match (only_text(&pattern), Code::new(pattern.clone())) {
            (Some(text), _) => MatcherKind::Text(text),
            (_, Some(code)) if code.is_unit() => MatcherKind::Empty,
            _ => MatcherKind::Other,
        };
        let mut tokens = with_whole_fragments(pattern);
        let mut guard = None;
        if let Some(keyword) = self.eat_word("if") {
            let written = self.expression();
            let form = guard_form(&written);
            tokens.push(keyword.into());
            tokens.extend_from_slice(&written);
            let code = Code::new(written).ok_or_else(|| self.expected("a guard"))?;
            guard = Some(TokenGuard { code, form });
        }
        let code = Code::new(tokens).ok_or_else(|| self.expected("a literal or a pattern"))?;
        Ok(Matcher { kind, guard, code })
    }

    fn ends_pattern(&self, taken: &[TokenTree]) -> bool {
        let Some(next) = self.peek_whole(0) else { return true };
        if self.has_punct(0, ";") || self.has_punct(0, "=>") {
            return true;
        }
        match taken {
            [] => false,
            _ if is_word(next, &["if"]) => true,
            [.., TokenTree::Punct(_)] => false,
            [.., last] if is_word(last, &["mut", "ref"]) => false,
            _ if only_text(taken).is_some() => !self.has_punct(0, "|"),
            _ => self.looks_like_item(),
        }
    }
}

/// The string, if the tokens are just one.
fn only_text(tokens: &[TokenTree]) -> Option<Text> {
    let [only] = tokens else { return None };
    match fragment(only).as_deref() {
        Some([inner]) => cursor::text(inner),
        _ => cursor::text(only),
    }
}

fn guard_form(guard: &[TokenTree]) -> GuardForm {
    let mut cursor = Cursor::new(guard.iter().cloned().collect());
    match guard {
        [first, ..] if is_punct(first, "|") || is_word(first, &["move"]) => GuardForm::Closure,
        [TokenTree::Group(_)] => GuardForm::Either,
        [TokenTree::Ident(_), bang, TokenTree::Group(_)] if is_punct(bang, "!") => {
            GuardForm::Either
        }
        // `f(x)` would pass for the path of a type.
        [.., TokenTree::Group(_)] => GuardForm::Condition,
        _ if cursor.rust_path().is_ok() && cursor.is_empty() => GuardForm::Either,
        _ => GuardForm::Condition,
    }
}
