//! `token` and `skip` declarations, and the tokens that are built in.

use super::matchers::{Matched, TWO_TOKENS};
use super::{Meaning, Resolved, Resolver, missing_value, needs_own_lexer};
use crate::checked::{Token, TokenKind, TokenValue};
use crate::tree::{Attributes, BuiltIn, LayoutLine, Name, TokenDeclaration};
use crate::{Diagnostic, Location};
use grammar_core::{Grammar, TokenId};
use proc_macro2::Span;

impl Resolver<'_> {
    pub(super) fn declare_tokens(
        &mut self,
        layouts: &[LayoutLine],
        declarations: Vec<TokenDeclaration>,
    ) {
        for built_in in Grammar::default().tokens.iter() {
            let token = self.plain_token(built_in.name.clone(), Span::call_site().into());
            self.checked.tokens.push(token);
        }
        if let Some(location) = self.checked.interface.byte_input {
            _ = self.require_own_lexer(location, "`type Input`", "remove one of the two");
        }
        for declaration in &declarations {
            if self.declare(declaration).is_err() {
                self.excused.extend(declaration.name.as_ref().map(Name::notation));
            }
        }
        self.declare_layout(layouts, &declarations);
    }

    pub(super) fn plain_token(&self, notation: String, location: Location) -> Token {
        Token {
            notation,
            kind: TokenKind::Ordinary,
            literal: None,
            bytes: Vec::new(),
            display_name: None,
            location,
            value: TokenValue::None,
            action: None,
            missing: None,
            mistake: None,
            node: None,
            rust_pattern: None,
            precedence: None,
            allow: self.checked.interface.options.allow.clone(),
        }
    }

    /// `@end` or `@rest`, which its first use declares.
    pub(super) fn built_in(&mut self, which: BuiltIn, location: Location) -> Resolved<TokenId> {
        let notation = which.notation().to_owned();
        if let Some(&Meaning::Token(token)) = self.names.get(&notation) {
            return Ok(token);
        }
        let (kind, value, way_out) = match which {
            BuiltIn::End => {
                (TokenKind::End, TokenValue::None, "have your lexer make a token at the end")
            }
            BuiltIn::Rest => (
                TokenKind::Rest,
                TokenValue::Text,
                "feed a `TokenParser` until it can take no more",
            ),
        };
        if self.is_external() {
            let error = needs_own_lexer(location, &format!("`{notation}`")).help(way_out);
            return self.fail_once(notation, |_| error);
        }
        let token = Token { kind, value, ..self.plain_token(notation.clone(), location) };
        let id = self.checked.tokens.push(token);
        self.names.insert(notation, Meaning::Token(id));
        Ok(id)
    }

    fn declare(&mut self, declaration: &TokenDeclaration) -> Resolved<()> {
        let matched = self.matched(declaration)?;
        let modes = self.modes_of(declaration);
        if let Some(action) = &declaration.action {
            self.check_closure(action);
        }
        // The literal that stands for the token in rules.
        let literal = match (&declaration.name, &matched) {
            (None, _) | (_, Matched::Text { guard: Some(_), .. }) => None,
            (Some(Name::Literal(literal)), _) => Some(literal),
            _ => matched.literal(),
        };
        if let Some(literal) = literal {
            self.require_encoding(literal)?;
            self.claim_literal(literal, &modes)?;
        }
        let mut action = declaration.action.clone();
        let token = match (&declaration.name, declaration.attributes.continued) {
            (None, _) => None,
            (Some(name), None) => Some(self.new_token(name, declaration, &matched)?),
            (Some(name), Some(attribute)) => {
                let token = self.continued_token(name, declaration, attribute)?;
                self.agree_on_value(token, &mut action, name);
                Some(token)
            }
        };
        if let Some((literal, token)) = literal.zip(token) {
            self.add_literal(literal, token);
        }
        if let Matched::Text { text, guard } = matched {
            let mut pattern = self.pattern(token, &text, &declaration.attributes);
            pattern.guard = guard;
            pattern.action = action;
            self.add_pattern(pattern, &modes);
        }
        Ok(())
    }

    fn new_token(
        &mut self,
        name: &Name,
        declaration: &TokenDeclaration,
        matched: &Matched,
    ) -> Resolved<TokenId> {
        let TokenDeclaration { attributes, value_type, action, .. } = declaration;
        if let Name::Ident(word) = name {
            self.claim(word, Meaning::Token(self.checked.tokens.next_id()))?;
        }
        let literal =
            if let Name::Literal(literal) = name { Some(literal) } else { matched.literal() };
        let mut token = Token {
            literal: literal.map(|literal| literal.value.clone()),
            bytes: literal.map(|literal| literal.bytes.clone()).unwrap_or_default(),
            display_name: attributes.name.as_ref().map(|name| name.value.clone()),
            missing: attributes.missing.as_ref().map(missing_value),
            node: attributes.node_name(),
            mistake: attributes.error.as_ref().map(|error| error.value.clone()),
            allow: attributes.allow.clone().within(&self.checked.interface.options.allow),
            action: action.clone(),
            ..self.plain_token(name.notation(), name.span().into())
        };
        match matched {
            Matched::Text { .. } => {}
            Matched::Empty { guard } => {
                token.kind = TokenKind::Empty { guard: guard.clone() };
                return Ok(self.checked.tokens.push(token));
            }
            Matched::Rust(pattern) => token.rust_pattern = Some(pattern.clone()),
        }
        token.value = self.value(&token, value_type.clone());
        if let (Some(missing), Some(_)) = (&attributes.missing, &attributes.error) {
            let message = "no rule uses a token with `#[error]`, so it is never missing";
            self.diagnostics
                .push(Diagnostic::error(missing.location, message).help("remove `#[missing]`"));
            return Ok(self.checked.tokens.push(token));
        }
        // With no expression, it can still stand in for a token whose action fails.
        if let (Some(missing), TokenValue::None) = (&attributes.missing, &token.value)
            && (missing.value.is_some() || !token.can_fail())
        {
            let message = format!("`{}` has no value for `#[missing]` to give", token.notation);
            let error = Diagnostic::error(missing.location, message);
            self.diagnostics.push(error.help("repair can insert it without the attribute"));
        }
        Ok(self.checked.tokens.push(token))
    }

    /// The earlier token that a `#[continued]` one is another pattern for.
    fn continued_token(
        &mut self,
        name: &Name,
        declaration: &TokenDeclaration,
        attribute: Location,
    ) -> Resolved<TokenId> {
        let notation = name.notation();
        let Some(token) = self.token_named(name)?.filter(|&token| token != TokenId::ERROR) else {
            let message = format!("there is no earlier token `{notation}` to continue");
            let error = Diagnostic::error(attribute.to(name.span()), message);
            let help = "declare it above, and leave `#[continued]` off that first declaration";
            return self.fail_once(notation, |_| error.help(help));
        };
        let Attributes { name: display_name, missing, error, node, .. } = &declaration.attributes;
        let repeated = [
            declaration.value_type.as_ref().map(|it| (it.location, "the type")),
            display_name.as_ref().map(|it| (it.location, "`#[name]`")),
            missing.as_ref().map(|it| (it.location, "`#[missing]`")),
            error.as_ref().map(|it| (it.location, "`#[error]`")),
            node.as_ref().map(|it| (it.location, "`#[node]`")),
        ];
        if let Some((location, what)) = repeated.into_iter().flatten().next() {
            let message = format!("{what} belongs to the whole token, not to one of its patterns");
            let help = format!("write it only on the first declaration of `{notation}`");
            self.diagnostics.push(Diagnostic::error(location, message).help(help));
        }
        if !matches!(self.checked.tokens[token].kind, TokenKind::Ordinary) {
            let message = format!("`{notation}` is an empty token, so it can have no pattern");
            return self.fail(Diagnostic::error(name.span(), message).help(TWO_TOKENS));
        }
        Ok(token)
    }
}
