//! `token` and `skip` declarations, and the tokens that are built in.

use super::{Meaning, Reported, Resolved, Resolver, missing_value, needs_own_lexer};
use crate::checked::{Token, TokenKind, TokenValue};
use crate::diagnostic::counted;
use crate::rust::{self, Action, Closure, Code};
use crate::tree::{
    Attributes, BuiltIn, GuardForm, LayoutLine, Matcher, MatcherKind, Name, Text, TokenDeclaration,
};
use crate::{Diagnostic, Location};
use grammar_core::{Grammar, TokenId};
use proc_macro2::{Ident, Span};

/// What a declaration matches, once it is known which lexer the grammar has.
enum Source {
    Text {
        text: Text,
        guard: Option<Code>,
    },
    Empty {
        guard: Option<Code>,
    },
    /// Under `type Token`: a Rust pattern, with its guard.
    Rust(Code),
}

impl Source {
    fn literal(&self) -> Option<&Text> {
        match self {
            Self::Text { text, .. } if !text.raw => Some(text),
            _ => None,
        }
    }
}

const IN_YOUR_LEXER: &str = "do this in the lexer that makes the tokens";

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
        let source = match self.is_external() {
            true => self.rust_pattern(declaration)?,
            false => self.own_source(declaration)?,
        };
        let modes = self.modes_of(declaration);
        if let Some(action) = &declaration.action {
            self.check_closure(action);
        }
        // The literal that stands for the token in rules.
        let literal = match (&declaration.name, &source) {
            (None, _) | (_, Source::Text { guard: Some(_), .. }) => None,
            (Some(Name::Literal(literal)), _) => Some(literal),
            _ => source.literal(),
        };
        if let Some(literal) = literal {
            self.require_encoding(literal)?;
            self.claim_literal(literal, &modes)?;
        }
        let mut action = declaration.action.clone();
        let token = match (&declaration.name, declaration.attributes.continued) {
            (None, _) => None,
            (Some(name), None) => Some(self.new_token(name, declaration, &source)?),
            (Some(name), Some(attribute)) => {
                let token = self.continued_token(name, declaration, attribute)?;
                self.agree_on_value(token, &mut action, name);
                Some(token)
            }
        };
        if let Some((literal, token)) = literal.zip(token) {
            self.add_literal(literal, token);
        }
        if let Source::Text { text, guard } = source {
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
        source: &Source,
    ) -> Resolved<TokenId> {
        let TokenDeclaration { attributes, value_type, action, .. } = declaration;
        if let Name::Ident(word) = name {
            self.claim(word, Meaning::Token(self.checked.tokens.next_id()))?;
        }
        let literal =
            if let Name::Literal(literal) = name { Some(literal) } else { source.literal() };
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
        match source {
            Source::Text { .. } => {}
            Source::Empty { guard } => {
                token.kind = TokenKind::Empty { guard: guard.clone() };
                return Ok(self.checked.tokens.push(token));
            }
            Source::Rust(pattern) => token.rust_pattern = Some(pattern.clone()),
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

    /// Sees to it that a further pattern, with this action, gives its token's type of value.
    fn agree_on_value(&mut self, id: TokenId, action: &mut Option<Action>, name: &Name) {
        let text_type = self.text_type(self.checked.tokens[id].location);
        let token = &mut self.checked.tokens[id];
        match (&token.value, &action) {
            // Text is read from the input. Once an action makes it, it has to be stacked.
            (TokenValue::Text, Some(_)) => {
                token.value = TokenValue::Typed(text_type);
                token.action = Some(identity(token.location));
                for pattern in self.checked.patterns.iter_mut().filter(|it| it.token == Some(id)) {
                    pattern.action.clone_from(&token.action);
                }
            }
            (TokenValue::Typed(written), None) => {
                *action = Some(identity(name.span().into()));
                if !self.checked.interface.is_text_type(&rust::text(&written.tokens)) {
                    let message = format!(
                        "`{}` has a type, but this pattern has no action to make its value",
                        token.notation
                    );
                    let help =
                        "each pattern has its own: add one, such as `=> |text| text.parse()?`";
                    self.diagnostics.push(Diagnostic::error(name.span(), message).help(help));
                }
            }
            _ => {}
        }
    }

    /// What a declaration matches with the built-in lexer.
    fn own_source(&mut self, declaration: &TokenDeclaration) -> Resolved<Source> {
        let name = declaration.name.as_ref();
        let Some(Matcher { kind, guard, code }) = &declaration.matcher else {
            let Some(Name::Literal(literal)) = name else { return Err(Reported) };
            return Ok(Source::Text { text: literal.clone(), guard: None });
        };
        let text = match (kind, name) {
            (MatcherKind::Other, _) => {
                let error = Diagnostic::error(
                    code.location,
                    "expected one literal or one pattern, in a string",
                );
                let help = "for tokens from another lexer, set `type Token = …;`";
                return self.fail_once("type Token".to_owned(), |_| error.help(help));
            }
            (_, Some(Name::Literal(literal))) => {
                let error = Diagnostic::error(
                    literal.span,
                    "a literal matches its own text, so it takes no `=`",
                );
                let help =
                    "give the token a name, and set what errors call it with `#[name = \"…\"]`";
                return self.fail(error.help(help));
            }
            (MatcherKind::Text(text), _) => Some(text),
            (MatcherKind::Empty, _) => None,
        };
        if let Some(guard) = guard {
            if let Some(span) = guard.code.use_of_self() {
                self.diagnostics.push(guard_uses_self(span).help(
                    "the lexer depends only on the text, which `At` gives; to ask `self`, put a guard on an \
                     alternative, as in `name:NAME if self.is_type(name)`",
                ));
            } else if guard.form == GuardForm::Condition {
                let error = Diagnostic::error(
                    guard.code.location,
                    "a token's guard is a closure or a function's path",
                );
                self.diagnostics.push(error.help("write it like `if |at| at.previous() == \")\"`"));
            }
        }
        let guard = guard.as_ref().map(|guard| guard.code.clone());
        let Some(text) = text else {
            self.require_bare(declaration, code.location)?;
            return Ok(Source::Empty { guard });
        };
        self.require_encoding(text)?;
        Ok(Source::Text { text: text.clone(), guard })
    }

    /// Refuses what an empty token cannot have. `unit` is its `()`.
    fn require_bare(&mut self, declaration: &TokenDeclaration, unit: Location) -> Resolved<()> {
        let TokenDeclaration { attributes, modes, name, value_type, action, .. } = declaration;
        if name.is_none() {
            let error = Diagnostic::error(unit.first, "a `skip` must match some text");
            return self.fail(error.help("for a token with no text, write `token NAME = ();`"));
        }
        if let Some(continued) = attributes.continued {
            let error = Diagnostic::error(continued, "an empty token cannot continue another");
            return self.fail(error.help(TWO_TOKENS));
        }
        let repair = [
            attributes.missing.as_ref().map(|it| (it.location, "`#[missing]`")),
            attributes.error.as_ref().map(|it| (it.location, "`#[error]`")),
        ];
        let code = value_type.as_ref().or(action.as_ref().map(|action| &action.body));
        let error = if let Some(code) = code {
            Diagnostic::error(code.location, "an empty token has no value and no action")
                .help("give them to an alternative that uses it")
        } else if let Some((location, what)) =
            lexical_attributes(attributes).chain(repair.into_iter().flatten()).next()
        {
            Diagnostic::error(
                location,
                format!("an empty token takes no {}", what.trim_end_matches(" on a token")),
            )
            .help("remove it")
        } else if !modes.is_empty() {
            Diagnostic::error(unit.first, "an empty token is in no mode: the parser asks for it")
                .help("declare it outside the `mode`")
        } else {
            return Ok(());
        };
        self.fail(error)
    }

    /// What a declaration matches under `type Token`.
    fn rust_pattern(&mut self, declaration: &TokenDeclaration) -> Resolved<Source> {
        let TokenDeclaration { attributes, name, matcher, .. } = declaration;
        let Some(name) = name else {
            let Some(Matcher { code, .. }) = matcher else { return Err(Reported) };
            let error = needs_own_lexer(code.location, "`skip`");
            return self.fail(error.help("filter the iterator of tokens instead"));
        };
        if let Some(continued) = attributes.continued {
            let error = needs_own_lexer(continued, "`#[continued]` on a token");
            return self.fail(error.help("join the Rust patterns with `|`"));
        }
        for (location, what) in lexical_attributes(attributes) {
            _ = self.require_own_lexer(location, what, IN_YOUR_LEXER);
        }
        let form = format!("write it like `token {} = Token::Variant;`", name.notation());
        let Some(Matcher { kind, guard, code }) = matcher else {
            let error =
                Diagnostic::error(name.span(), "under `type Token`, a token needs a Rust pattern");
            return self.fail(error.help(form));
        };
        // Strings and `()` are Rust patterns too, and right if the tokens are of such a type.
        let token_type = self.checked.interface.token_type.as_ref();
        let may_be_unit =
            token_type.is_some_and(|written| rust::text(&written.tokens).ends_with("()"));
        let error = match (kind, guard) {
            (MatcherKind::Text(text), None) if text.raw && !text.is_byte_string => {
                needs_own_lexer(code.location, "a regular expression").help(form)
            }
            (MatcherKind::Empty, _) if !may_be_unit => {
                needs_own_lexer(code.location, "an empty token").help("have your lexer make the token")
            }
            (_, Some(guard)) if guard.form == GuardForm::Closure => {
                needs_own_lexer(guard.code.location, "a guard that takes an `At`")
                    .help("here a guard is a condition on what the pattern binds, as in a `match`")
            }
            _ => match guard.as_ref().and_then(|guard| guard.code.use_of_self()) {
                Some(span) => guard_uses_self(span).help(
                    "decide in the iterator that makes the tokens, or put a guard on an alternative, which has `self`",
                ),
                None => return Ok(Source::Rust(code.clone())),
            },
        };
        self.fail(error)
    }

    fn check_closure(&mut self, action: &Action) {
        let (most, gets) = match self.is_external() {
            true => (1, "only the span: the pattern binds the rest"),
            false => (2, "the text, and perhaps the span"),
        };
        if let Some(closure) = action.closure.as_ref().filter(|it| it.parameters.len() > most) {
            let takes = counted(closure.parameters.len(), "parameter");
            let message = format!("this closure takes {takes}, but a token's action gets {gets}");
            self.diagnostics.push(Diagnostic::error(closure.location, message));
        }
    }

    /// The type of a token's text, as if it were written at `location`.
    fn text_type(&self, location: Location) -> Code {
        let tokens = match self.checked.interface.byte_input {
            Some(_) => quote::quote_spanned!(location.first=> &'input [u8]),
            None => quote::quote_spanned!(location.first=> &'input str),
        };
        Code { tokens, location }
    }

    /// The value of a token, whose type and action must agree.
    fn value(&mut self, token: &Token, value_type: Option<Code>) -> TokenValue {
        let has_text = token.literal.is_none() && !self.is_external();
        let is_text =
            |written: &Code| self.checked.interface.is_text_type(&rust::text(&written.tokens));
        match value_type {
            Some(written) if written.is_unit() => TokenValue::None,
            Some(written) if token.action.is_some() => TokenValue::Typed(written),
            None if has_text && token.action.is_some() => {
                TokenValue::Typed(self.text_type(token.location))
            }
            None if has_text => TokenValue::Text,
            None => TokenValue::None,
            Some(written) if !self.is_external() && is_text(&written) => TokenValue::Text,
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
}

const TWO_TOKENS: &str = "declare two tokens, and a rule that takes either";

/// Tokens are told apart without the parser's type, so that repair can do it ahead of the actions.
fn guard_uses_self(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a token's guard cannot use `self`")
}

/// The attributes that say how text is matched.
fn lexical_attributes(
    attributes: &Attributes,
) -> impl Iterator<Item = (Location, &'static str)> + use<> {
    let all = [
        (attributes.soft, "`#[soft]`"),
        (attributes.try_mark, "`#[try]` on a token"),
        (attributes.pop, "`#[pop]`"),
        (attributes.push.as_ref().map(|it| it.location), "`#[push]`"),
        (attributes.switch.as_ref().map(|it| it.location), "`#[switch]`"),
        (attributes.scan.as_ref().map(|it| it.location), "`#[scan]`"),
        (attributes.scan_at.as_ref().map(|it| it.location), "`#[scan_at]`"),
    ];
    all.into_iter().filter_map(|(location, what)| Some((location?, what)))
}

/// `|text| text`.
fn identity(location: Location) -> Action {
    let text = Ident::new("__text", Span::mixed_site());
    let body = Code { tokens: quote::quote!(#text), location };
    Action {
        closure: Some(Closure { parameters: vec![body.clone()], output: None, location }),
        body,
    }
}
