//! Applies templates, and gives every symbol its type.
//!
//! Equal shorthands become one phrase. A closure has as many parameters as it gets values, and the
//! branches of a choice all have a value or all have none, or else an error has been reported.

mod actions;
mod mention;
mod scope;
mod shorthands;
mod value_errors;

use super::phrases::{
    Arm, Atom, Cover, FunctionId, Naming, NamingId, Part, Phrase, PhraseId, PhraseKind, Phrases,
    Values,
};
use super::types::{Argument, TypeId};
use crate::checked::{
    AlternativeId, Checked, DefinitionId, FieldId, PrecSource, Symbol, SymbolKind, TokenRef,
    TokenValue,
};
use crate::limits::{MAX_INSTANCES, MAX_NOTATION, MAX_TYPE_TOKENS};
use crate::rust::{self, unraw};
use crate::tree::Label;
use crate::{Diagnostic, Diagnostics, Location};
use actions::FunctionKey;
use grammar_core::{IdVec, Level, TokenId};
use scope::Scope;
use shorthands::Sketch;
use std::collections::BTreeMap;

/// An error has been reported, after which it is no use going on.
struct Stopped;

type Instantiated<T> = Result<T, Stopped>;

struct Instantiator<'a> {
    checked: &'a Checked,
    diagnostics: &'a mut Diagnostics,
    phrases: Phrases,
    /// The phrase of each definition that is not a template.
    rules: IdVec<DefinitionId, Option<PhraseId>>,
    instances: BTreeMap<(DefinitionId, Vec<Part>), PhraseId>,
    /// Named phrases, in the order in which they get their arms.
    queue: Vec<Queued>,
    /// By their arms, where each way to blame a type counts as `Gather`.
    shorthands: BTreeMap<Vec<Sketch>, PhraseId>,
    /// By item and separator. There are several only if `#[prec]` tells them apart.
    repetitions: BTreeMap<(Part, Option<Part>), Vec<PhraseId>>,
    functions: BTreeMap<FunctionKey, FunctionId>,
    namings: BTreeMap<Naming, NamingId>,
    /// The alternatives of the current phrase that lack the value which its type asks for.
    valueless: Vec<AlternativeId>,
}

/// A rule or an instance of a template.
#[derive(Clone)]
struct Queued {
    phrase: PhraseId,
    definition: DefinitionId,
    arguments: Vec<Part>,
}

/// The alternative that symbols are written in.
struct Context<'a> {
    alternative: AlternativeId,
    arguments: &'a [Part],
    /// The arguments' notations.
    names: &'a [String],
    cover: Cover,
}

/// `None` after an error that leaves no grammar.
pub(super) fn instantiate(checked: &Checked, diagnostics: &mut Diagnostics) -> Option<Phrases> {
    let mut values = Values::default();
    let stacked = checked.tokens.iter().map(|token| match &token.value {
        TokenValue::Typed(written) => Some(values.types.written(written)),
        TokenValue::None | TokenValue::Text => None,
    });
    values.tokens = stacked.collect();

    let text = values.types.text(&checked.interface);
    let span = values.types.span();
    let mut instantiator = Instantiator {
        checked,
        diagnostics,
        phrases: Phrases {
            all: IdVec::default(),
            entries: Vec::new(),
            values,
            text,
            span,
            namings: IdVec::default(),
        },
        rules: IdVec::default(),
        instances: BTreeMap::new(),
        queue: Vec::new(),
        shorthands: BTreeMap::new(),
        repetitions: BTreeMap::new(),
        functions: BTreeMap::new(),
        namings: BTreeMap::new(),
        valueless: Vec::new(),
    };
    instantiator.run().ok().map(|()| instantiator.phrases)
}

impl<'a> Instantiator<'a> {
    fn run(&mut self) -> Instantiated<()> {
        for (id, definition) in self.checked.definitions.with_ids() {
            let is_rule = definition.parameters.is_empty();
            let phrase = is_rule.then(|| self.named(id, Vec::new(), definition.name.clone()));
            self.rules.push(phrase);
            self.phrases.entries.extend(phrase.filter(|_| definition.is_entry));
        }
        let mut next = 0;
        while let Some(Queued { phrase, definition, arguments }) = self.queue.get(next).cloned() {
            next += 1;
            let outcome = self.add_arms(phrase, definition, &arguments);
            let valueless = std::mem::take(&mut self.valueless);
            if let Some(wanted) = self.phrases.all[phrase].value.filter(|_| !valueless.is_empty()) {
                self.diagnostics.push(self.missing_values(&valueless, wanted));
            }
            outcome?;
        }
        Ok(())
    }

    fn add_arms(
        &mut self,
        phrase: PhraseId,
        definition: DefinitionId,
        arguments: &[Part],
    ) -> Instantiated<()> {
        let name = |part: &Part| self.phrases.name(part.atom, self.checked).to_owned();
        let names: Vec<String> = arguments.iter().map(name).collect();
        for &alternative in &self.checked.definitions[definition].alternatives {
            let cover = self.cover(alternative, arguments);
            let context = Context { alternative, arguments, names: &names, cover };
            let arm = self.alternative(context, self.phrases.all[phrase].value)?;
            self.phrases.all[phrase].arms.push(arm);
        }
        self.phrases.all[phrase].missing =
            self.missing(definition, arguments, self.phrases.all[phrase].value);
        Ok(())
    }

    /// Adds the phrase for a rule or a template's instance, and queues its alternatives.
    fn named(&mut self, id: DefinitionId, arguments: Vec<Part>, name: String) -> PhraseId {
        let definition = &self.checked.definitions[id];
        let types = self.argument_types(id, &arguments);
        let value = definition.value_type.as_ref().and_then(|written| {
            // A template that only passes its argument on has a value just if that has.
            let text = rust::text(&written.tokens);
            match types.iter().find(|(parameter, _)| **parameter == text) {
                Some(&(_, value)) => value,
                None => Some(self.phrases.values.types.applied(written, &types)),
            }
        });
        let kind = if definition.inline { PhraseKind::Inline(id) } else { PhraseKind::Named(id) };
        let phrase = Phrase {
            name,
            kind,
            value,
            arms: Vec::new(),
            inherits: Vec::new(),
            missing: None,
            location: definition.location,
        };
        let phrase = self.phrases.all.push(phrase);
        self.queue.push(Queued { phrase, definition: id, arguments });
        phrase
    }

    fn argument_types(&self, id: DefinitionId, arguments: &[Part]) -> Vec<Argument<'a>> {
        let types = arguments.iter().map(|&argument| self.phrases.kept_value(argument));
        self.checked.definitions[id].parameters.iter().zip(types).collect()
    }

    fn cover(&mut self, id: AlternativeId, arguments: &[Part]) -> Cover {
        let alternative = &self.checked.alternatives[id];
        let mut token = |reference, location: Location| match reference {
            TokenRef::Token(token) => Some(token),
            TokenRef::Parameter(index) => match arguments[index].atom {
                Atom::Token(token) | Atom::Text(token) => Some(token),
                other => {
                    let parameter =
                        unraw(&self.checked.definitions[alternative.definition].parameters[index]);
                    let given = self.phrases.name(other, self.checked);
                    let message =
                        format!("`{parameter}` must be a token here, but is given `{given}`");
                    self.diagnostics.push(Diagnostic::error(location, message));
                    None
                }
            },
        };
        let level = |token: TokenId| Some(self.checked.tokens[token].precedence?.level);
        let prec: Option<Option<Level>> = alternative.prec.as_ref().map(|prec| match prec.source {
            PrecSource::Level(level) => Some(level),
            PrecSource::Token(reference) => token(reference, prec.location).and_then(level),
        });
        let shifts =
            alternative.shifts.iter().filter_map(|shift| token(shift.token, shift.location));
        let shifts: Vec<TokenId> = shifts.collect();
        let by = if prec.is_some() || !shifts.is_empty() { vec![id] } else { Vec::new() };
        Cover { prec, shifts, by }
    }

    fn alternative(&mut self, context: Context, value: Option<TypeId>) -> Instantiated<Arm> {
        let written = &self.checked.alternatives[context.alternative];
        let drops_unlabelled = match &written.action {
            Some(action) => action.closure.is_none(),
            None => value.is_none(),
        };
        let mut parts = Scope::default()
            .dropping(drops_unlabelled, |scope| self.sequence(&written.symbols, &context, scope))?;
        let guard = self.guard(&mut parts, context.alternative);
        let build = self.build(&mut parts, &context, value);
        let Context { alternative, cover, .. } = context;
        Ok(Arm {
            parts,
            build,
            alternative,
            cover,
            guard,
            is_tried: self.checked.is_tried(alternative),
            is_mistake: written.mistake.is_some(),
        })
    }

    /// One part for each symbol. The labels are in scope only to the end of the sequence.
    fn sequence(
        &mut self,
        symbols: &'a [Symbol],
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<Vec<Part>> {
        let outer = scope.depth();
        let mut parts = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            let part = self.symbol(symbol, context, scope)?;
            scope.declare(symbol, parts.len(), self.phrases.kept_value(part));
            parts.push(part);
        }
        scope.close(outer, &mut parts);
        Ok(parts)
    }

    fn symbol(
        &mut self,
        symbol: &'a Symbol,
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<Part> {
        let part = match &symbol.kind {
            &SymbolKind::Token(token) => match self.checked.tokens[token].value {
                TokenValue::Text => Atom::Text(token).into(),
                _ => Atom::Token(token).into(),
            },
            SymbolKind::Parameter(index) => context.arguments[*index],
            SymbolKind::Span => Atom::Span.into(),
            SymbolKind::Block(code) => Atom::Block(self.block(code, context, scope)).into(),
            SymbolKind::Rule(id, arguments) => match self.rules[*id] {
                Some(phrase) => Atom::Phrase(phrase).into(),
                None => self.instance(*id, arguments, symbol, context, scope)?,
            },
            _ => {
                let is_dropped = match &symbol.label {
                    None => scope.is_dropped,
                    Some(Label::Drop) => true,
                    Some(Label::Name { name, .. }) => {
                        scope.is_dropped && self.is_only_for_tree(name, context.alternative)
                    }
                };
                scope.dropping(is_dropped, |scope| self.shorthand(symbol, context, scope))?
            }
        };
        Ok(match &symbol.label {
            None => part,
            Some(Label::Drop) => Part { kept: false, ..part },
            Some(Label::Name { name, .. }) => {
                let part = self.as_text(part).unwrap_or(part);
                if let Some(field) = self.checked.kinds.as_ref().and_then(|kinds| kinds.field(name))
                {
                    return Ok(self.with_field(part, field));
                }
                if self.phrases.kept_value(part).is_none() {
                    let shown = self.phrases.name(part.atom, self.checked);
                    let message = format!("`{shown}` has no value for the label `{name}` to name");
                    let location = Location::from(name.span()).to(symbol.location);
                    let help = "remove the label, or give the symbol a type";
                    self.diagnostics.push(Diagnostic::error(location, message).help(help));
                }
                part
            }
        })
    }

    /// A label that is there already is not added again, or a template that labels its argument and
    /// passes it to itself would have instances without end.
    fn with_field(&mut self, part: Part, field: FieldId) -> Part {
        if self.phrases.fields(part).any(|known| known == field) {
            return part;
        }
        let naming = Naming { field, others: part.naming };
        let id = self.namings.entry(naming).or_insert_with(|| self.phrases.namings.push(naming));
        Part { naming: Some(*id), ..part }
    }

    /// A symbol that is an argument or has a suffix, rather than standing in a sequence.
    fn operand(
        &mut self,
        symbol: &'a Symbol,
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<Part> {
        if matches!(symbol.kind, SymbolKind::Span) {
            let message =
                "`@span` matches nothing, so it takes no suffix and cannot be an argument";
            self.diagnostics.push(Diagnostic::error(symbol.location, message));
            return Err(Stopped);
        }
        self.symbol(symbol, context, scope)
    }

    fn instance(
        &mut self,
        id: DefinitionId,
        arguments: &'a [Symbol],
        call: &Symbol,
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<Part> {
        let is_dropped = self.ignores_values(id);
        let arguments = arguments.iter().map(|argument| {
            scope.apart(|scope| {
                scope.dropping(is_dropped, |scope| self.operand(argument, context, scope))
            })
        });
        let key = (id, arguments.collect::<Instantiated<Vec<Part>>>()?);
        if let Some(&phrase) = self.instances.get(&key) {
            return Ok(Atom::Phrase(phrase).into());
        }
        if self.instances.len() == MAX_INSTANCES {
            let message =
                format!("templates are used with more than {MAX_INSTANCES} different arguments");
            self.diagnostics.push(Diagnostic::error(call.location, message));
            return Err(Stopped);
        }
        let phrase = self.named(id, key.1.clone(), self.checked.notation(call, context.names));
        self.instances.insert(key, phrase);
        self.within_limits(phrase, call.location)
    }

    /// Whether a template is sure to do nothing with its arguments' values.
    fn ignores_values(&self, id: DefinitionId) -> bool {
        let definition = &self.checked.definitions[id];
        let mut uses_values = definition.value_type.is_some();
        for &alternative in &definition.alternatives {
            let alternative = &self.checked.alternatives[alternative];
            uses_values |= alternative.action.is_some();
            for symbol in &alternative.symbols {
                symbol.walk(&mut |inner| {
                    let passes_on = matches!(&inner.kind, SymbolKind::Rule(other, arguments)
                        if *other != id && !arguments.is_empty());
                    uses_values |= passes_on || matches!(inner.label, Some(Label::Name { .. }));
                });
            }
        }
        !uses_values
    }

    /// Templates that double their arguments would make names and types of any size.
    fn within_limits(&mut self, id: PhraseId, location: Location) -> Instantiated<Part> {
        let phrase = &self.phrases.all[id];
        let size = phrase.value.map_or(0, |value| self.phrases.values.types.all[value].size);
        let message = if phrase.name.len() > MAX_NOTATION {
            format!("with templates applied, this symbol is over {MAX_NOTATION} bytes long")
        } else if size > MAX_TYPE_TOKENS {
            format!("the type of this symbol has more than {MAX_TYPE_TOKENS} tokens")
        } else {
            return Ok(Atom::Phrase(id).into());
        };
        self.diagnostics
            .push(Diagnostic::error(location, message).help("move a part into a rule of its own"));
        Err(Stopped)
    }
}
