//! From the checked tree to [`Ebnf`].

use std::collections::HashMap;
use std::ops::Range;

use grammar_core::IdVec;
use grammar_syntax::Location;
use grammar_syntax::checked::{Checked, DefinitionId, Separated, Symbol, SymbolKind};
use grammar_syntax::tree::Suffix;

use crate::subject::{Ebnf, Term, WrittenId, WrittenRule};

/// The grammar must have been lowered, which shows that its templates have few enough uses.
pub(super) fn ebnf(checked: &Checked, bytes: &dyn Fn(Location) -> Range<usize>) -> Ebnf {
    let mut builder = Builder { checked, ids: HashMap::new(), instances: IdVec::default() };
    let mut ebnf = Ebnf::default();
    for (id, definition) in checked.definitions.with_ids() {
        if definition.parameters.is_empty() {
            let rule = builder.rule(definition.name.clone(), id, |_| Arguments::default());
            ebnf.entries.extend(definition.is_entry.then_some(rule));
        }
    }
    // Reading one instance's alternatives can add others.
    while let Some(instance) = builder.instances.get_mut(ebnf.rules.len()) {
        let definition = &checked.definitions[instance.definition];
        let name = instance.name.clone();
        let arguments = std::mem::take(&mut instance.arguments);
        let written = definition.alternatives.iter().map(|&id| &checked.alternatives[id]);
        let valid = written.filter(|alternative| alternative.mistake.is_none());
        let alternatives = valid.map(|it| builder.sequence(&it.symbols, &arguments)).collect();
        ebnf.rules.push(WrittenRule { name, span: bytes(definition.location), alternatives });
    }
    ebnf
}

/// What a template's parameters stand for.
#[derive(Default)]
struct Arguments {
    names: Vec<String>,
    terms: Vec<Term>,
}

/// A rule, or a template with its arguments.
struct Instance {
    name: String,
    definition: DefinitionId,
    arguments: Arguments,
}

struct Builder<'a> {
    checked: &'a Checked,
    /// By the instance's name.
    ids: HashMap<String, WrittenId>,
    instances: IdVec<WrittenId, Instance>,
}

impl Builder<'_> {
    /// The instance with this name, which is added if it is new.
    fn rule(
        &mut self,
        name: String,
        id: DefinitionId,
        arguments: impl FnOnce(&mut Self) -> Arguments,
    ) -> WrittenId {
        if let Some(&known) = self.ids.get(&name) {
            return known;
        }
        let arguments = arguments(self);
        self.ids.insert(name.clone(), self.instances.next_id());
        self.instances.push(Instance { name, definition: id, arguments })
    }

    fn sequence(&mut self, symbols: &[Symbol], arguments: &Arguments) -> Term {
        let mut parts: Vec<_> = symbols.iter().map(|it| self.term(it, arguments)).collect();
        parts.retain(|part| !matches!(part, Term::Sequence(inner) if inner.is_empty()));
        Term::Sequence(parts)
    }

    fn term(&mut self, symbol: &Symbol, arguments: &Arguments) -> Term {
        let checked = self.checked;
        let optional = |term| Term::Optional(Box::new(term));
        match &symbol.kind {
            SymbolKind::Token(token) => Term::Token(*token),
            SymbolKind::Parameter(index) => arguments.terms[*index].clone(),
            SymbolKind::Rule(id, given) => {
                let name = |symbol| checked.notation(symbol, &arguments.names);
                Term::Rule(self.rule(name(symbol), *id, |builder| Arguments {
                    names: given.iter().map(name).collect(),
                    terms: given.iter().map(|it| builder.term(it, arguments)).collect(),
                }))
            }
            SymbolKind::Group(branches) => match &branches[..] {
                [only] => self.sequence(only, arguments),
                _ => Term::Choice(branches.iter().map(|it| self.sequence(it, arguments)).collect()),
            },
            SymbolKind::Suffixed(inner, Suffix::Optional) => optional(self.term(inner, arguments)),
            SymbolKind::Suffixed(inner, suffix) => {
                let item = Box::new(self.term(inner, arguments));
                let repeat = Term::Repeat { item, separator: None, trailing: false };
                if *suffix == Suffix::Plus { repeat } else { optional(repeat) }
            }
            SymbolKind::Separated(kind, pair) => {
                let [item, separator] =
                    pair.each_ref().map(|it| Box::new(self.term(it, arguments)));
                let trailing = *kind == Separated::Trailing;
                let repeat = Term::Repeat { item, separator: Some(separator), trailing };
                if *kind == Separated::OneOrMore { repeat } else { optional(repeat) }
            }
            SymbolKind::Spanned(inner) => self.term(inner, arguments),
            SymbolKind::Span | SymbolKind::Block(_) => Term::Sequence(Vec::new()),
        }
    }
}
