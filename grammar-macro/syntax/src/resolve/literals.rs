//! Which token a literal stands for.

use super::modes::MAIN;
use super::{Resolved, Resolver};
use crate::Diagnostic;
use crate::checked::{Pattern, Token};
use crate::diagnostic::listed;
use crate::tree::Text;
use grammar_core::TokenId;
use grammar_core::lexer::fold_case;

impl Resolver<'_> {
    /// Refuses `b"…"` and `br"…"` unless the input is bytes.
    pub(super) fn require_encoding(&mut self, text: &Text) -> Resolved<()> {
        if !text.is_byte_string || self.checked.interface.byte_input.is_some() {
            return Ok(());
        }
        let help = match self.is_external() {
            true => "leave out the `b`: under `type Token`, a literal only names a token",
            false => "to parse bytes, set `type Input = [u8];`",
        };
        let error =
            Diagnostic::error(text.span, "this is a byte string, but the input is not bytes");
        self.fail_once("type Input".to_owned(), |_| error.help(help))
    }

    pub(super) fn literal_key(&self, text: &[u8]) -> Vec<u8> {
        match self.checked.interface.options.ignore_case {
            true => fold_case(text, self.checked.interface.encoding()),
            false => text.to_owned(),
        }
    }

    /// The tokens with this text.
    pub(super) fn tokens_with_text(&self, text: &Text) -> &[TokenId] {
        self.literals.get(&self.literal_key(&text.bytes)).map_or(&[], Vec::as_slice)
    }

    /// Makes the literal stand for the token, in rules.
    pub(super) fn add_literal(&mut self, literal: &Text, token: TokenId) {
        let tokens = self.literals.entry(self.literal_key(&literal.bytes)).or_default();
        if !tokens.contains(&token) {
            tokens.push(token);
        }
    }

    /// Frees the literal for a new token in these modes. A soft token with a name gives it up: it
    /// leaves the text to later tokens wherever the parser cannot take it, and rules can name it.
    pub(super) fn claim_literal(&mut self, literal: &Text, modes: &[usize]) -> Resolved<()> {
        let key = self.literal_key(&literal.bytes);
        let mut holders = self.tokens_with_text(literal).to_vec();
        let earlier = if holders.is_empty() || self.is_external() {
            holders.first().map(|&token| self.checked.tokens[token].location)
        } else {
            let is_rival = |pattern: &&Pattern| {
                !pattern.is_regex
                    && pattern.guard.is_none()
                    && self.literal_key(&pattern.bytes) == key
                    && pattern.modes.iter().any(|mode| modes.contains(mode))
            };
            let mut earlier = None;
            for rival in self.checked.patterns.iter().filter(is_rival) {
                let Some(token) = rival.token.filter(|it| holders.contains(it)) else { continue };
                if rival.soft && self.checked.tokens[token].has_name() {
                    holders.retain(|&holder| holder != token);
                } else {
                    earlier.get_or_insert(rival.location);
                }
            }
            earlier
        };
        let Some(earlier) = earlier else {
            self.literals.entry(key).and_modify(|tokens| *tokens = holders);
            return Ok(());
        };
        let message =
            format!("`{}` is declared twice: first on line {}", literal.notation(), earlier.line());
        self.fail(Diagnostic::error(literal.span, message))
    }

    /// The token that a literal stands for, if there is one yet.
    pub(super) fn declared_literal(&mut self, text: &Text) -> Resolved<Option<TokenId>> {
        self.require_encoding(text)?;
        let several @ [_, _, ..] = self.tokens_with_text(text) else {
            return Ok(self.tokens_with_text(text).first().copied());
        };
        let tokens = several.iter().map(|&token| &self.checked.tokens[token]);
        let help = match tokens.clone().find(|token| !token.has_name()) {
            Some(nameless) => format!(
                "name the one on line {}, as in `token NAME = {};`, and use the names",
                nameless.location.line(),
                nameless.notation
            ),
            None => format!("write {}", listed(tokens.map(|token| &token.notation), "or")),
        };
        let notation = text.notation();
        // That yet another is turned off is beside the point.
        self.turned_off.remove(&notation);
        let message = format!("`{notation}` is a different token in each of several modes");
        self.fail_once(notation, |_| Diagnostic::error(text.span, message).help(help))
    }

    /// The token for a literal in a rule, which declares it if need be.
    pub(super) fn literal(&mut self, text: &Text) -> Resolved<TokenId> {
        if let Some(token) = self.declared_literal(text)? {
            return Ok(token);
        }
        let notation = text.notation();
        if self.is_external() {
            let error = Diagnostic::error(text.span, format!("`{notation}` is not declared"));
            let help = format!("under `type Token`, write `token {notation} = Token::Variant;`");
            return self.fail_once(notation, |_| error.help(help));
        }
        let literal = Some(text.value.clone());
        let token = Token {
            literal,
            bytes: text.bytes.clone(),
            ..self.plain_token(notation, text.span.into())
        };
        let id = self.checked.tokens.push(token);
        self.add_literal(text, id);
        self.add_pattern(self.plain_pattern(Some(id), text), &[MAIN]);
        Ok(id)
    }
}
