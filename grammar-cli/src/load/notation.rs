//! From the checked tree to [`Notation`].

use std::collections::HashMap;

use grammar_syntax::checked::{Checked, DefinitionId, Separated, Symbol, SymbolKind};
use grammar_syntax::tree::Suffix;

use crate::subject::{Notation, Phrase, WrittenRule};

/// The grammar must have been lowered, which shows that its templates have few enough uses.
pub(super) fn notation(checked: &Checked) -> Notation {
    let mut builder = Builder { checked, numbers: HashMap::new(), instances: Vec::new() };
    let mut notation = Notation::default();
    for (id, definition) in checked.definitions.with_ids() {
        if definition.parameters.is_empty() {
            let rule = builder.rule(definition.name.clone(), id, |_| Arguments::default());
            notation.entries.extend(definition.is_entry.then_some(rule));
        }
    }
    while let Some((name, id, arguments)) = builder.instances.get_mut(notation.rules.len()) {
        let (name, id, arguments) = (name.clone(), *id, std::mem::take(arguments));
        let alternatives = (checked.definitions[id].alternatives.iter())
            .map(|&id| builder.sequence(&checked.alternatives[id].symbols, &arguments));
        notation.rules.push(WrittenRule { name, alternatives: alternatives.collect() });
    }
    notation
}

/// What a template's parameters stand for.
#[derive(Default)]
struct Arguments {
    names: Vec<String>,
    phrases: Vec<Phrase>,
}

struct Builder<'a> {
    checked: &'a Checked,
    numbers: HashMap<String, usize>,
    instances: Vec<(String, DefinitionId, Arguments)>,
}

impl Builder<'_> {
    fn rule(
        &mut self,
        name: String,
        id: DefinitionId,
        arguments: impl FnOnce(&mut Self) -> Arguments,
    ) -> usize {
        if let Some(&number) = self.numbers.get(&name) {
            return number;
        }
        let arguments = arguments(self);
        self.numbers.insert(name.clone(), self.instances.len());
        self.instances.push((name, id, arguments));
        self.instances.len() - 1
    }

    fn sequence(&mut self, symbols: &[Symbol], arguments: &Arguments) -> Phrase {
        let mut parts: Vec<_> = symbols.iter().map(|it| self.phrase(it, arguments)).collect();
        parts.retain(|part| !matches!(part, Phrase::Sequence(inner) if inner.is_empty()));
        Phrase::Sequence(parts)
    }

    fn phrase(&mut self, symbol: &Symbol, arguments: &Arguments) -> Phrase {
        let checked = self.checked;
        let optional = |phrase| Phrase::Optional(Box::new(phrase));
        match &symbol.kind {
            SymbolKind::Token(token) => Phrase::Token(*token),
            SymbolKind::Parameter(index) => arguments.phrases[*index].clone(),
            SymbolKind::Rule(id, given) => {
                let name = |symbol| checked.notation(symbol, &arguments.names);
                Phrase::Rule(self.rule(name(symbol), *id, |builder| Arguments {
                    names: given.iter().map(name).collect(),
                    phrases: given.iter().map(|it| builder.phrase(it, arguments)).collect(),
                }))
            }
            SymbolKind::Group(branches) => match &branches[..] {
                [only] => self.sequence(only, arguments),
                _ => {
                    Phrase::Choice(branches.iter().map(|it| self.sequence(it, arguments)).collect())
                }
            },
            SymbolKind::Suffixed(inner, Suffix::Optional) => {
                optional(self.phrase(inner, arguments))
            }
            SymbolKind::Suffixed(inner, suffix) => {
                let item = Box::new(self.phrase(inner, arguments));
                let repeat = Phrase::Repeat { item, separator: None, trailing: false };
                if *suffix == Suffix::Plus { repeat } else { optional(repeat) }
            }
            SymbolKind::Separated(kind, pair) => {
                let [item, separator] =
                    pair.each_ref().map(|it| Box::new(self.phrase(it, arguments)));
                let trailing = *kind == Separated::Trailing;
                let repeat = Phrase::Repeat { item, separator: Some(separator), trailing };
                if *kind == Separated::OneOrMore { repeat } else { optional(repeat) }
            }
            SymbolKind::Spanned(inner) => self.phrase(inner, arguments),
            SymbolKind::Span | SymbolKind::Block(_) => Phrase::Sequence(Vec::new()),
        }
    }
}
