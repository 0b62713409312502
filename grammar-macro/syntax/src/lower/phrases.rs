//! The grammar after templates are applied: rules and shorthands alike are typed phrases.

use super::types::{TypeId, Types};
use crate::Location;
use crate::checked::{AlternativeId, Checked, DefinitionId, FieldId};
use crate::rust::{Action, Code};
use crate::tree::Label;
use grammar_core::{IdVec, Level, TokenId};
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeMap;

grammar_core::ids! {
    /// A phrase.
    PhraseId;
    /// An action or a mid-rule block, at one signature.
    FunctionId;
    /// The guard of an alternative, at one signature.
    GuardId;
    /// A place that rustc is to blame if two types differ.
    BlameId;
    /// The labels of one part, under `#![tree]`.
    NamingId;
}

pub(super) struct Phrases {
    pub(super) all: IdVec<PhraseId, Phrase>,
    pub(super) entries: Vec<PhraseId>,
    pub(super) values: Values,
    /// The type of a token's text.
    pub(super) text: TypeId,
    pub(super) span: TypeId,
    pub(super) namings: IdVec<NamingId, Naming>,
}

/// A label on a part. A template may add one to an argument that has some already.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Naming {
    pub(super) field: FieldId,
    pub(super) others: Option<NamingId>,
}

/// What programs refer to.
#[derive(Default)]
pub struct Values {
    /// The types of values.
    pub types: Types,
    /// The user's actions and blocks.
    pub functions: IdVec<FunctionId, Function>,
    /// The guards of alternatives.
    pub guards: IdVec<GuardId, Guard>,
    /// Where types that are written differently must be the same.
    pub blames: IdVec<BlameId, Location>,
    /// For the blame of an alternative with no action, its rule's type as written there.
    pub(crate) blamed_types: BTreeMap<BlameId, TokenStream>,
    /// The type that each token puts on a stack. Text is not stacked: it is read from the input.
    pub tokens: IdVec<TokenId, Option<TypeId>>,
}

/// An action, a mid-rule block or a rule's `#[missing]`, which becomes one function however often it
/// is written out.
pub struct Function {
    /// Where it is written. For `#[missing]`, the rule's first alternative.
    pub alternative: AlternativeId,
    /// The code.
    pub action: Action,
    /// A block takes its parameters by reference.
    pub is_block: bool,
    /// In order.
    pub parameters: Vec<Parameter>,
    /// `None` if it runs only for its effects.
    pub output: Option<TypeId>,
    /// That type as its own rule writes it, for rustc to point at.
    pub(crate) written_output: Option<TokenStream>,
}

impl Function {
    /// Whether it is `{}`, which is in the grammar but needs no code.
    pub fn is_empty_block(&self) -> bool {
        self.is_block && crate::rust::flattened(&self.action.body.tokens).nth(1).is_none()
    }
}

/// The condition after an alternative's symbols. It gets `&self`, and a reference for each parameter.
pub struct Guard {
    /// Where it is written.
    pub alternative: AlternativeId,
    /// The code.
    pub condition: Code,
    /// The labels that it mentions, in order.
    pub parameters: Vec<GuardParameter>,
}

/// A label that a guard looks at.
pub struct GuardParameter {
    /// The label.
    pub name: Ident,
    /// The type of its value.
    pub value_type: TypeId,
    /// Whether that is a token's text, which the condition sees with no further reference.
    pub is_text: bool,
    pub(super) key: LabelKey,
    /// Its first use in the condition.
    pub(super) location: Location,
}

/// A value that a function gets.
pub struct Parameter {
    /// `None` for a closure's.
    pub label: Option<Label>,
    /// Its type.
    pub value_type: TypeId,
    /// Set if a block or a guard mentions the label, which then need not be used.
    pub seen_as: Option<LabelKey>,
}

/// Tells one label in the checked tree from all others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LabelKey(pub(super) usize);

#[derive(Clone)]
pub(super) struct Phrase {
    /// In the user's notation.
    pub(super) name: String,
    pub(super) kind: PhraseKind,
    pub(super) value: Option<TypeId>,
    pub(super) arms: Vec<Arm>,
    /// For a repetition, the labels outside it that its blocks look at, each with one such block.
    pub(super) inherits: Vec<(LabelKey, FunctionId)>,
    /// What gives the value in its `#[missing]`, if it has both.
    pub(super) missing: Option<FunctionId>,
    /// The definition's name, or the shorthand's first use.
    pub(super) location: Location,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PhraseKind {
    /// Always a rule.
    Named(DefinitionId),
    /// Always written out.
    Inline(DefinitionId),
    /// Written out, or a helper rule where that makes no difference.
    Shorthand,
    /// Always a helper rule, since it is recursive.
    Repetition,
}

/// One way to match a phrase.
#[derive(Clone)]
pub(super) struct Arm {
    pub(super) parts: Vec<Part>,
    pub(super) build: Build,
    /// The alternative that it is, or that it is first used in.
    pub(super) alternative: AlternativeId,
    pub(super) cover: Cover,
    pub(super) guard: Option<GuardId>,
    /// Whether it is an alternative with `#[try]`. The table spreads that to its shorthands.
    pub(super) is_tried: bool,
    /// Whether it is an alternative with `#[error]`.
    pub(super) is_mistake: bool,
}

/// The `#[prec]` and `#[shift]` that apply to an arm.
#[derive(Clone, Default)]
pub(super) struct Cover {
    /// `Some(None)` is a `#[prec]` that names a token with no precedence.
    pub(super) prec: Option<Option<Level>>,
    pub(super) shifts: Vec<TokenId>,
    /// The alternatives with those attributes.
    pub(super) by: Vec<AlternativeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub(super) atom: Atom,
    /// Whether the arm's build gets its value, if it has one.
    pub(super) kept: bool,
    /// Set if a block or a guard mentions its label.
    pub(super) seen_as: Option<LabelKey>,
    /// Set only under `#![tree]`, since it keeps lists apart that could else be one rule.
    pub(super) naming: Option<NamingId>,
    /// Whether it stands between a list's items. This too is set only under `#![tree]`.
    pub(super) is_separator: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// A token with a stacked value, or none.
    Token(TokenId),
    /// A token whose value is its text.
    Text(TokenId),
    Phrase(PhraseId),
    Span,
    Block(FunctionId),
}

/// How an arm makes its value from those of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Build {
    Call(FunctionId),
    /// Nothing, the one value, or a tuple.
    Gather,
    /// `Gather`, coerced to the rule's type.
    Convert(BlameId),
    /// `Gather`, which must be the type of the choice's first branch.
    Same(BlameId),
    Some,
    None,
    Bool(bool),
    Count(usize),
    /// A list of the one value, or of none.
    List,
    /// The first value is a list or a count, which takes in the item that follows.
    Extend,
}

impl From<Atom> for Part {
    fn from(atom: Atom) -> Self {
        Self { atom, kept: true, seen_as: None, naming: None, is_separator: false }
    }
}

impl Phrases {
    pub(super) fn value(&self, atom: Atom) -> Option<TypeId> {
        match atom {
            Atom::Token(token) => self.values.tokens[token],
            Atom::Text(_) => Some(self.text),
            Atom::Phrase(phrase) => self.all[phrase].value,
            Atom::Span => Some(self.span),
            Atom::Block(_) => None,
        }
    }

    /// The labels that name the part's children in a tree.
    pub(super) fn fields(&self, part: Part) -> impl Iterator<Item = FieldId> {
        let chain = std::iter::successors(part.naming, |&id| self.namings[id].others);
        chain.map(|id| self.namings[id].field)
    }

    /// Whether the atom is a repetition that looks at values to its left.
    pub(super) fn inherits(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Phrase(id) if !self.all[id].inherits.is_empty())
    }

    /// The type of what the part gives to its arm.
    pub(super) fn kept_value(&self, part: Part) -> Option<TypeId> {
        self.value(part.atom).filter(|_| part.kept)
    }

    pub(super) fn name<'a>(&'a self, atom: Atom, checked: &'a Checked) -> &'a str {
        match atom {
            Atom::Token(token) | Atom::Text(token) => &checked.tokens[token].notation,
            Atom::Phrase(phrase) => &self.all[phrase].name,
            Atom::Span => "@span",
            Atom::Block(_) => "{…}",
        }
    }
}
