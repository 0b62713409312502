//! Precedence lines, `#[prec]` and `#[shift]`.

use super::{Meaning, Resolved, Resolver};
use crate::Diagnostic;
use crate::checked::{
    AlternativeId, Prec, PrecSource, PrecedenceLine, PrecedenceName, Shift, TokenRef,
};
use crate::rust::unraw;
use crate::tree::{self, Attribute, Attributes, Name};
use grammar_core::{Level, Precedence, TokenId};
use proc_macro2::Ident;

impl Resolver<'_> {
    /// Gives tokens their levels. Literals that only rules declare must be known by now.
    pub(super) fn declare_levels(&mut self, lines: &[tree::PrecedenceLine]) {
        for (level, line) in (0..).map(Level).zip(lines) {
            let precedence = Precedence { level, associativity: line.associativity };
            let names = line.names.iter().filter_map(|name| self.rank(name, precedence).ok());
            let line = PrecedenceLine {
                associativity: line.associativity,
                names: names.collect(),
                location: line.location,
                allow: line.allow.clone().within(&self.checked.interface.options.allow),
            };
            self.checked.precedence.push(line);
        }
    }

    fn rank(&mut self, name: &Name, precedence: Precedence) -> Resolved<PrecedenceName> {
        let token = self.token_named(name)?;
        let earlier = match token {
            Some(token) => {
                self.checked.tokens[token].precedence.replace(precedence).map(|old| old.level)
            }
            None => self.levels.insert(self.level_key(name), precedence.level),
        };
        let notation = name.notation();
        let location = name.span().into();
        let Some(Level(earlier)) = earlier else {
            return Ok(PrecedenceName { notation, token, location });
        };
        let place = match self.checked.precedence.get(earlier as usize) {
            Some(line) => format!("line {}", line.location.line()),
            None => "this line".to_owned(),
        };
        let message = format!("`{notation}` already has a precedence, from {place}");
        let help = "for a second meaning, list a new name such as `NEG`, and put `#[prec(NEG)]` on the alternative";
        self.fail(Diagnostic::error(location, message).help(help))
    }

    fn level_key(&self, name: &Name) -> String {
        match name {
            Name::Literal(text) => tree::literal_notation(&self.literal_key(&text.bytes)),
            _ => name.notation(),
        }
    }

    /// `None` if the name means nothing.
    pub(super) fn token_named(&mut self, name: &Name) -> Resolved<Option<TokenId>> {
        let word = match name {
            Name::Literal(text) => return self.declared_literal(text),
            &Name::BuiltIn(token, span) => return self.built_in(token, span.into()).map(Some),
            Name::Ident(word) => unraw(word),
        };
        match self.names.get(&word) {
            Some(&Meaning::Token(token)) => Ok(Some(token)),
            Some(Meaning::Definition(_)) => {
                let message = format!("`{word}` is a rule, but a token is needed here");
                self.fail(Diagnostic::error(name.span(), message))
            }
            None => Ok((word == "error").then_some(TokenId::ERROR)),
        }
    }

    fn token_or_parameter(
        &mut self,
        name: &Name,
        parameters: &[Ident],
    ) -> Resolved<Option<TokenRef>> {
        if let Name::Ident(word) = name
            && let Some(index) = parameters.iter().position(|parameter| parameter == word)
        {
            return Ok(Some(TokenRef::Parameter(index)));
        }
        Ok(self.token_named(name)?.map(TokenRef::Token))
    }

    /// Looks up the names in an alternative's `#[prec]` and `#[shift]`.
    pub(super) fn apply_attributes(
        &mut self,
        id: AlternativeId,
        attributes: &Attributes,
        parameters: &[Ident],
    ) {
        let prec = attributes.prec.as_ref().and_then(|prec| self.prec(prec, parameters).ok());
        let shifts = attributes.shift.iter().filter_map(|name| {
            let token = self.shifted(name, parameters).ok()?;
            Some(Shift { token, location: name.span().into() })
        });
        let shifts = shifts.collect();
        let alternative = &mut self.checked.alternatives[id];
        alternative.prec = prec;
        alternative.shifts = shifts;
    }

    fn prec(&mut self, attribute: &Attribute<Name>, parameters: &[Ident]) -> Resolved<Prec> {
        let name = &attribute.value;
        let location = attribute.location;
        let level = self.levels.get(&self.level_key(name)).copied();
        let source = self.token_or_parameter(name, parameters)?.map(PrecSource::Token);
        let notation = name.notation();
        if let Some(source) = source.or(level.map(PrecSource::Level)) {
            return Ok(Prec { source, notation, location });
        }
        self.fail_once(notation.clone(), |resolver| {
            let listed = resolver.checked.precedence.iter().flat_map(|line| &line.names);
            let advice =
                format!("add a line such as `right {notation};`: later lines bind tighter");
            Diagnostic::error(name.span(), format!("`{notation}` is in no precedence line"))
                .suggest(&notation, listed.map(|name| name.notation.as_str()), advice)
        })
    }

    fn shifted(&mut self, name: &Name, parameters: &[Ident]) -> Resolved<TokenRef> {
        if let Some(token) = self.token_or_parameter(name, parameters)? {
            return Ok(token);
        }
        let notation = name.notation();
        if !self.checked.complete && matches!(name, Name::Literal(_)) {
            // An alternative that was left out may have declared it.
            return Err(super::Reported);
        }
        self.fail_once(notation.clone(), |resolver| {
            let tokens = resolver.checked.tokens.iter().map(|token| token.notation.as_str());
            Diagnostic::error(name.span(), format!("the grammar has no token `{notation}`"))
                .suggest(
                    &notation,
                    tokens,
                    "`#[shift]` takes the token that follows the alternative",
                )
        })
    }
}
