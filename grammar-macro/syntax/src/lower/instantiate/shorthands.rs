//! The phrases that groups, choices, suffixes and the built-in templates stand for.
//!
//! | Shorthand | Arms |
//! |---|---|
//! | `x?` | Nothing, or `x` |
//! | `x+` | `x`, or `x+ x` |
//! | `x*` | Nothing, or `x+` |
//! | `sep1<x, s>` | `x`, or `sep1<x, s> s x` |
//! | `sep<x, s>` | Nothing, or `sep1<x, s>` |
//! | `sep_end<x, s>` | Nothing, or `sep1<x, s>`, or `sep1<x, s> s` |
//! | `spanned<x>` | `x @span` |
//!
//! So only `x+` and `sep1` are recursive, and all the others can be written out.

use super::scope::Scope;
use super::{Context, Instantiated, Instantiator};
use crate::checked::{Separated, Symbol, SymbolKind};
use crate::lower::phrases::{Arm, Atom, Build, Cover, Part, Phrase, PhraseId, PhraseKind};
use crate::lower::types::TypeId;
use crate::tree::Suffix;
use crate::{Diagnostic, Location};

/// An arm's parts, and how it builds its value.
pub(super) type Sketch = (Vec<Part>, Build);

impl<'a> Instantiator<'a> {
    pub(super) fn shorthand(
        &mut self,
        symbol: &'a Symbol,
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<Part> {
        let (sketches, value) = match &symbol.kind {
            SymbolKind::Group(branches) => self.choice(branches, symbol, context, scope)?,
            SymbolKind::Spanned(inner) => {
                let parts = vec![self.operand(inner, context, scope)?, Atom::Span.into()];
                let value = self.gathered(&parts);
                (vec![(parts, Build::Gather)], value)
            }
            SymbolKind::Suffixed(inner, Suffix::Optional) => {
                let part = self.operand(inner, context, scope)?;
                let item = self.phrases.kept_value(part);
                let (present, absent) = match item {
                    Some(_) => (Build::Some, Build::None),
                    None => (Build::Bool(true), Build::Bool(false)),
                };
                let value = self.phrases.values.types.optional(item);
                (vec![(Vec::new(), absent), (vec![part], present)], Some(value))
            }
            _ => {
                let (list, sketches) = self.list(symbol, context, scope)?;
                if sketches.is_empty() {
                    return self.within_limits(list, symbol.location);
                }
                (sketches, self.phrases.all[list].value)
            }
        };
        let phrase = self.shared(sketches, |instantiator, sketches| Phrase {
            name: instantiator.checked.notation(symbol, context.names),
            kind: PhraseKind::Shorthand,
            value,
            arms: sketches.into_iter().map(|sketch| arm(sketch, context)).collect(),
            inherits: Vec::new(),
            missing: None,
            location: symbol.location,
        });
        self.within_limits(phrase, symbol.location)
    }

    /// The one phrase with these sketches.
    fn shared(
        &mut self,
        sketches: Vec<Sketch>,
        new: impl FnOnce(&Self, Vec<Sketch>) -> Phrase,
    ) -> PhraseId {
        let blameless = |(parts, build): &Sketch| match build {
            Build::Same(_) => (parts.clone(), Build::Gather),
            _ => (parts.clone(), *build),
        };
        let key: Vec<Sketch> = sketches.iter().map(blameless).collect();
        if let Some(&phrase) = self.shorthands.get(&key) {
            return phrase;
        }
        let phrase = new(self, sketches);
        let phrase = self.phrases.all.push(phrase);
        self.shorthands.insert(key, phrase);
        phrase
    }

    pub(super) fn gathered(&mut self, parts: &[Part]) -> Option<TypeId> {
        let values: Vec<TypeId> =
            parts.iter().filter_map(|&part| self.phrases.kept_value(part)).collect();
        self.phrases.values.types.gathered(&values)
    }

    fn choice(
        &mut self,
        branches: &'a [Vec<Symbol>],
        whole: &Symbol,
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<(Vec<Sketch>, Option<TypeId>)> {
        let mut typed = Vec::new();
        for branch in branches {
            let parts = self.sequence(branch, context, scope)?;
            typed.push((self.gathered(&parts), parts));
        }
        if scope.is_dropped && typed.iter().any(|(value, _)| *value != typed[0].0) {
            for (value, parts) in &mut typed {
                *value = None;
                parts.iter_mut().for_each(|part| part.kept = false);
            }
        }
        let wanted = typed[0].0;
        let mut sketches = Vec::new();
        let mut is_mixed = false;
        for ((value, mut parts), branch) in typed.into_iter().zip(branches) {
            let location = match &branch[..] {
                [first, .., last] => first.location.to(last.location),
                _ => branch.first().unwrap_or(whole).location,
            };
            let mut build = Build::Gather;
            if value.is_some() != wanted.is_some() {
                if !std::mem::replace(&mut is_mixed, true) {
                    self.diagnostics.push(self.mixed_choice(location, wanted, value));
                }
                parts.iter_mut().for_each(|part| part.kept = false);
            } else if value != wanted {
                build = Build::Same(self.phrases.values.blames.push(location));
            }
            sketches.push((parts, build));
        }
        Ok((sketches, wanted))
    }

    fn mixed_choice(
        &self,
        location: Location,
        first: Option<TypeId>,
        this: Option<TypeId>,
    ) -> Diagnostic {
        let gives = |value: Option<TypeId>| match value {
            Some(value) => format!("`{}`", self.phrases.values.types.all[value].text),
            None => "no value".to_owned(),
        };
        let message = format!(
            "the branches of this choice have different types: this gives {}, but the first gives {}",
            gives(this),
            gives(first)
        );
        Diagnostic::error(location, message).help(
            "drop a value with `_:x`, get a literal's text with a label, or give the choice a rule of its own",
        )
    }

    /// The non-empty list, and the sketches of the whole shorthand if it is more than that.
    fn list(
        &mut self,
        symbol: &'a Symbol,
        context: &Context,
        scope: &mut Scope<'a>,
    ) -> Instantiated<(PhraseId, Vec<Sketch>)> {
        let children = symbol.children();
        let mut parts = Vec::new();
        let before = scope.blocks_met();
        for child in &children {
            let is_separator = !parts.is_empty();
            let is_dropped = scope.is_dropped || is_separator;
            parts.push(scope.dropping(is_dropped, |scope| self.operand(child, context, scope))?);
        }
        let item = parts[0];
        // Only a tree tells separators from items.
        let is_separator = self.checked.kinds.is_some();
        let separator = parts.get(1).map(|&part| Part { kept: false, is_separator, ..part });
        let names: Vec<String> =
            children.iter().map(|child| self.checked.notation(child, context.names)).collect();
        let name = match separator {
            Some(_) => format!("sep1<{}>", names.join(", ")),
            None => format!("{}+", names[0]),
        };
        let list = self.repetition(item, separator, name, symbol.location, context);
        self.phrases.all[list].inherits = scope.seen_since(before);

        let empty =
            if self.phrases.kept_value(item).is_some() { Build::List } else { Build::Count(0) };
        let mut sketches =
            vec![(Vec::new(), empty), (vec![Atom::Phrase(list).into()], Build::Gather)];
        match symbol.kind {
            SymbolKind::Suffixed(_, Suffix::Plus)
            | SymbolKind::Separated(Separated::OneOrMore, _) => sketches.clear(),
            SymbolKind::Separated(Separated::Trailing, _) => {
                let parts = [Atom::Phrase(list).into()].into_iter().chain(separator);
                sketches.push((parts.collect(), Build::Gather));
            }
            _ => {}
        }
        Ok((list, sketches))
    }

    /// The left-recursive rule for a list, which takes on the attributes of its alternative.
    fn repetition(
        &mut self,
        item: Part,
        separator: Option<Part>,
        name: String,
        location: Location,
        context: &Context,
    ) -> PhraseId {
        let Cover { prec, shifts, by } = &context.cover;
        let equal = self.repetitions.entry((item, separator)).or_default();
        let agrees = |&&id: &&PhraseId| {
            let known = self.phrases.all[id].arms[0].cover.prec;
            known.is_none() || prec.is_none() || known == *prec
        };
        let id = equal.iter().find(agrees).copied().unwrap_or_else(|| {
            let id = self.phrases.all.next_id();
            equal.push(id);
            let value = self.phrases.kept_value(item);
            let first = (vec![item], if value.is_some() { Build::List } else { Build::Count(1) });
            let more = [Atom::Phrase(id).into()].into_iter().chain(separator).chain([item]);
            let arms = vec![arm(first, context), arm((more.collect(), Build::Extend), context)];
            let value = Some(self.phrases.values.types.list(value));
            self.phrases.all.push(Phrase {
                name,
                kind: PhraseKind::Repetition,
                value,
                arms,
                inherits: Vec::new(),
                missing: None,
                location,
            })
        });
        for Arm { cover, .. } in &mut self.phrases.all[id].arms {
            cover.prec = cover.prec.or(*prec);
            cover.shifts.extend_from_slice(shifts);
            cover.by.extend_from_slice(by);
        }
        id
    }

    /// A literal, or a choice of literals, changed to give its text.
    pub(super) fn as_text(&mut self, part: Part) -> Option<Part> {
        let atom = match part.atom {
            _ if !part.kept || self.phrases.value(part.atom).is_some() => return None,
            Atom::Token(token) if self.checked.tokens[token].literal.is_some() => Atom::Text(token),
            Atom::Phrase(id) if self.phrases.all[id].kind == PhraseKind::Shorthand => {
                let mut arms = self.phrases.all[id].arms.clone();
                for arm in &mut arms {
                    let [only] = &mut arm.parts[..] else { return None };
                    *only = self.as_text(*only)?;
                }
                let sketches: Vec<_> =
                    arms.iter().map(|arm| (arm.parts.clone(), arm.build)).collect();
                Atom::Phrase(self.shared(sketches, |instantiator, _| {
                    let value = Some(instantiator.phrases.text);
                    Phrase { value, arms, ..instantiator.phrases.all[id].clone() }
                }))
            }
            _ => return None,
        };
        Some(Part { atom, ..part })
    }
}

fn arm((parts, build): Sketch, context: &Context) -> Arm {
    Arm {
        parts,
        build,
        alternative: context.alternative,
        cover: Cover::default(),
        guard: None,
        is_tried: false,
        is_mistake: false,
    }
}
