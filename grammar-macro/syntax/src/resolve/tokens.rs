//! Tokens, skips and modes.

use super::{Meaning, Resolved, Resolver};
use crate::checked::{Pattern, Token, TokenValue};
use crate::diagnostic::{counted, listed};
use crate::rust::{self, Code, unraw};
use crate::tree::{Attributes, Matcher, Name, Text, TokenDeclaration};
use crate::{Diagnostic, Location};
use grammar_core::pack::ModeChange;
use grammar_core::{Grammar, TokenId};
use proc_macro2::{Ident, Span};

impl Resolver<'_> {
    pub(super) fn declare_tokens(&mut self, modes: &[Ident], declarations: Vec<TokenDeclaration>) {
        for built_in in Grammar::default().tokens.iter() {
            let token = self.plain_token(built_in.name.clone(), Span::call_site().into());
            self.checked.tokens.push(token);
        }
        for mode in modes.iter().map(unraw) {
            if !self.checked.modes.contains(&mode) {
                self.checked.modes.push(mode);
            }
        }
        if let Some(mode) = modes.first().filter(|_| self.is_external()) {
            self.diagnostics.push(needs_own_lexer(mode.span().into(), "a mode"));
        }
        for declaration in declarations {
            let name = declaration.name.as_ref().map(Name::notation);
            if self.declare(declaration).is_err() {
                self.excused.extend(name);
            }
        }
    }

    /// Whether tokens come from another lexer.
    fn is_external(&self) -> bool {
        self.checked.interface.token_type.is_some()
    }

    fn plain_token(&self, notation: String, location: Location) -> Token {
        Token {
            notation,
            literal: None,
            display_name: None,
            location,
            value: TokenValue::None,
            action: None,
            missing: None,
            rust_pattern: None,
            precedence: None,
            allow: self.checked.interface.options.allow.clone(),
        }
    }

    fn declare(&mut self, declaration: TokenDeclaration) -> Resolved<()> {
        let TokenDeclaration { attributes, modes, name, value_type, matcher, action } = declaration;
        let (text, rust_pattern) = self.matcher(name.as_ref(), matcher, &attributes)?;
        let mut modes: Vec<usize> = modes.iter().filter_map(|mode| self.mode(mode).ok()).collect();
        modes.sort();
        modes.dedup();
        if modes.is_empty() {
            modes.push(0);
        }
        let Some(name) = name else {
            self.add_pattern(None, text, modes, &attributes);
            return Ok(());
        };
        let literal = match (&name, &text) {
            (Name::Literal(literal), _) => Some(literal),
            (_, text) => text.as_ref().filter(|text| !text.raw),
        };
        if let Some(literal) = literal {
            self.require_new_literal(literal, &modes)?;
        }
        let id = self.checked.tokens.next_id();
        if let Name::Ident(word) = &name {
            self.claim(word, Meaning::Token(id))?;
        }
        if let Some(literal) = literal {
            self.literals.entry(self.literal_key(&literal.value)).or_default().push(id);
        }
        let mut token = Token {
            literal: literal.map(|literal| literal.value.clone()),
            display_name: attributes.name.as_ref().map(|name| name.value.clone()),
            missing: attributes.missing.as_ref().map(|missing| missing.value.clone()),
            allow: attributes.allow.clone().within(&self.checked.interface.options.allow),
            rust_pattern,
            action,
            ..self.plain_token(name.notation(), name.span().into())
        };
        token.value = self.value(&token, value_type);
        if let (Some(missing), TokenValue::None) = (&attributes.missing, &token.value) {
            let message = format!("`{}` has no value for `#[missing]` to give", token.notation);
            let error = Diagnostic::error(missing.location, message);
            self.diagnostics.push(error.help("repair can insert it without the attribute"));
        }
        self.checked.tokens.push(token);
        self.add_pattern(Some(id), text, modes, &attributes);
        Ok(())
    }

    /// What a declaration matches: text for our lexer, or a Rust pattern under `type Token`.
    fn matcher(
        &mut self,
        name: Option<&Name>,
        matcher: Option<Matcher>,
        attributes: &Attributes,
    ) -> Resolved<(Option<Text>, Option<Code>)> {
        if self.is_external() {
            let lexical = [
                (attributes.soft, "`#[soft]`"),
                (attributes.pop, "`#[pop]`"),
                (attributes.push.as_ref().map(|push| push.location), "`#[push]`"),
                (attributes.scan.as_ref().map(|scan| scan.location), "`#[scan]`"),
            ];
            for (location, what) in lexical {
                location
                    .inspect(|&location| self.diagnostics.push(needs_own_lexer(location, what)));
            }
        }
        let error = match (name, matcher, self.is_external()) {
            (None, Some(Matcher::Text(_, code) | Matcher::Rust(code)), true) => {
                needs_own_lexer(code.location, "`skip`")
                    .help("filter the iterator of tokens instead")
            }
            (_, Some(Matcher::Text(text, _)), true) if text.raw => {
                needs_own_lexer(text.span.into(), "a regular expression")
            }
            (_, Some(Matcher::Text(_, code) | Matcher::Rust(code)), true) => {
                return Ok((None, Some(code)));
            }
            (Some(Name::Literal(literal)), None, false) => {
                return Ok((Some(literal.clone()), None));
            }
            (Some(Name::Literal(literal)), Some(Matcher::Text(..)), false) => Diagnostic::error(
                literal.span,
                "a literal matches its own text, so it takes no `=`",
            )
            .help("give the token a name, and set what errors call it with `#[name = \"…\"]`"),
            (_, Some(Matcher::Text(text, _)), false) => return Ok((Some(text), None)),
            (_, Some(Matcher::Rust(code)), false) => {
                let error = Diagnostic::error(
                    code.location,
                    "expected one literal or one pattern, in a string",
                )
                .help("for tokens from another lexer, set `type Token = …;`");
                self.excused.extend(name.map(Name::notation));
                return self.fail_once("type Token".to_owned(), |_| error);
            }
            (name, None, _) => {
                let (span, name) = name.map_or((Span::call_site(), String::new()), |name| {
                    (name.span(), name.notation())
                });
                Diagnostic::error(span, "under `type Token`, a token needs a Rust pattern")
                    .help(format!("write it like `token {name} = Token::Variant;`"))
            }
        };
        self.fail(error)
    }

    /// The value of a token, whose type and action must agree.
    fn value(&mut self, token: &Token, value_type: Option<Code>) -> TokenValue {
        let has_text = token.literal.is_none() && !self.is_external();
        if let Some(closure) = token.action.as_ref().and_then(|action| action.closure.as_ref()) {
            let (most, gets) = match self.is_external() {
                true => (1, "only the span: the pattern binds the rest"),
                false => (2, "the text, and perhaps the span"),
            };
            if closure.parameters.len() > most {
                let takes = counted(closure.parameters.len(), "parameter");
                let message =
                    format!("this closure takes {takes}, but a token's action gets {gets}");
                self.diagnostics.push(Diagnostic::error(closure.location, message));
            }
        }
        match value_type {
            Some(written) if written.is_unit() => TokenValue::None,
            Some(written) if token.action.is_some() => TokenValue::Typed(written),
            None if has_text && token.action.is_some() => TokenValue::Typed(Code {
                tokens: quote::quote_spanned!(token.location.first=> &'input str),
                location: token.location,
            }),
            None if has_text => TokenValue::Text,
            None => TokenValue::None,
            Some(written)
                if !self.is_external() && rust::text(&written.tokens) == "&'input str" =>
            {
                TokenValue::Text
            }
            Some(written) => {
                let example =
                    if self.is_external() { "=> value" } else { "=> |text| text.parse()?" };
                let message =
                    format!("`{}` has a type, but no action to make its value", token.notation);
                let error = Diagnostic::error(written.location, message);
                self.diagnostics.push(error.help(format!("add one, such as `{example}`")));
                TokenValue::Typed(written)
            }
        }
    }

    fn add_pattern(
        &mut self,
        token: Option<TokenId>,
        text: Option<Text>,
        modes: Vec<usize>,
        attributes: &Attributes,
    ) {
        let Some(text) = text else { return };
        let pushed = attributes.push.as_ref().and_then(|push| self.mode(&push.value).ok());
        if let (Some(_), Some(pop)) = (&attributes.push, attributes.pop) {
            self.diagnostics
                .push(Diagnostic::error(pop, "a token cannot both push and pop a mode"));
        }
        self.checked.patterns.push(Pattern {
            token,
            source: text.value,
            is_regex: text.raw,
            location: text.span.into(),
            modes,
            soft: attributes.soft.is_some(),
            scan: attributes.scan.as_ref().map(|scan| scan.value.clone()),
            mode_change: pushed.map(ModeChange::Push).or(attributes.pop.map(|_| ModeChange::Pop)),
        });
    }

    fn mode(&mut self, word: &Ident) -> Resolved<usize> {
        let name = unraw(word);
        if let Some(mode) = self.checked.modes.iter().position(|known| *known == name) {
            return Ok(mode);
        }
        self.fail_once(name.clone(), |resolver| {
            let modes = resolver.checked.modes.iter().map(String::as_str);
            let error = Diagnostic::error(word.span(), format!("unknown mode `{name}`"));
            error.suggest(&name, modes, format!("declare it with `mode {name} {{ … }}`"))
        })
    }

    pub(super) fn literal_key(&self, text: &str) -> String {
        match self.checked.interface.options.ignore_case {
            true => text.to_ascii_lowercase(),
            false => text.to_owned(),
        }
    }

    /// The tokens with this text.
    pub(super) fn tokens_with_text(&self, text: &Text) -> &[TokenId] {
        self.literals.get(&self.literal_key(&text.value)).map_or(&[], Vec::as_slice)
    }

    fn require_new_literal(&mut self, literal: &Text, modes: &[usize]) -> Resolved<()> {
        let rivals = self.tokens_with_text(literal);
        let earlier = if rivals.is_empty() || self.is_external() {
            rivals.first().copied()
        } else {
            self.checked.patterns.iter().find_map(|pattern| {
                let shares_a_mode = pattern.modes.iter().any(|mode| modes.contains(mode));
                pattern.token.filter(|token| shares_a_mode && rivals.contains(token))
            })
        };
        let Some(earlier) = earlier else { return Ok(()) };
        let line = self.checked.tokens[earlier].location.line();
        let message = format!("`{:?}` is declared twice: first on line {line}", literal.value);
        self.fail(Diagnostic::error(literal.span, message))
    }

    /// The token that a literal stands for, if there is one yet.
    pub(super) fn declared_literal(&mut self, text: &Text) -> Resolved<Option<TokenId>> {
        let several @ [_, _, ..] = self.tokens_with_text(text) else {
            return Ok(self.tokens_with_text(text).first().copied());
        };
        let tokens = several.iter().map(|&token| &self.checked.tokens[token]);
        let help = match tokens.clone().find(|token| token.notation.starts_with('"')) {
            Some(nameless) => format!(
                "name the one on line {}, as in `token NAME = {};`, and use the names",
                nameless.location.line(),
                nameless.notation
            ),
            None => format!("write {}", listed(tokens.map(|token| &token.notation), "or")),
        };
        let notation = format!("{:?}", text.value);
        let message = format!("`{notation}` is a different token in each of several modes");
        self.fail_once(notation, |_| Diagnostic::error(text.span, message).help(help))
    }

    /// The token for a literal in a rule, which declares it if need be.
    pub(super) fn literal(&mut self, text: &Text) -> Resolved<TokenId> {
        if let Some(token) = self.declared_literal(text)? {
            return Ok(token);
        }
        let notation = format!("{:?}", text.value);
        if self.is_external() {
            let error = Diagnostic::error(text.span, format!("`{notation}` is not declared"));
            let help = format!("under `type Token`, write `token {notation} = Token::Variant;`");
            return self.fail_once(notation, |_| error.help(help));
        }
        let literal = Some(text.value.clone());
        let token = Token { literal, ..self.plain_token(notation, text.span.into()) };
        let id = self.checked.tokens.push(token);
        self.literals.insert(self.literal_key(&text.value), vec![id]);
        self.add_pattern(Some(id), Some(text.clone()), vec![0], &Attributes::default());
        Ok(id)
    }
}

fn needs_own_lexer(location: Location, what: &str) -> Diagnostic {
    let message = format!("{what} needs the built-in lexer, which `type Token` replaces");
    Diagnostic::error(location, message)
}
