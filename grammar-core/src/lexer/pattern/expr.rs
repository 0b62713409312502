//! Regular expressions over sets of characters.
//!
//! The uses of a named pattern share one expression, and each expression knows its own size. So
//! forty names that each double the last are measured, and refused, without being written out.

use std::rc::Rc;

use regex_syntax::hir::{Class, HirKind};

use super::syntax::ExtensionId;

/// A sorted list of `first, last, first, last, …`.
#[derive(Clone, Debug)]
pub(in crate::lexer) struct CharSet(pub(in crate::lexer) Rc<[u32]>);

impl CharSet {
    /// `chars` must be in order.
    pub(super) fn of(chars: &[char]) -> Self {
        Self::of_ranges(chars.iter().map(|&char| [char as u32; 2]))
    }

    pub(super) fn of_ranges(ranges: impl IntoIterator<Item = [u32; 2]>) -> Self {
        Self(ranges.into_iter().flatten().collect())
    }

    pub(super) fn of_class(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => Self::of_ranges(
                class.iter().map(|range| [range.start().into(), range.end().into()]),
            ),
            Class::Bytes(class) => Self::of_ranges(
                class.iter().map(|range| [range.start().into(), range.end().into()]),
            ),
        }
    }
}

/// Something that may be true of the text before a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lexer) enum Behind {
    CarriageReturn,
    AsciiWord,
    UnicodeWord,
    LineStart,
    InputStart,
}

impl Behind {
    /// The characters after which it is true. `None` if it is only asked where a token starts.
    pub(in crate::lexer) fn characters(self) -> Option<CharSet> {
        let class = match self {
            Self::CarriageReturn => return Some(CharSet::of(&['\r'])),
            Self::AsciiWord => r"(?-u:\w)",
            Self::UnicodeWord => r"\w",
            Self::LineStart | Self::InputStart => return None,
        };
        match regex_syntax::parse(class).ok()?.kind() {
            HirKind::Class(class) => Some(CharSet::of_class(class)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::lexer) struct Expr {
    pub(in crate::lexer) kind: Rc<Kind>,
    pub(super) facts: Facts,
}

#[derive(Debug)]
pub(in crate::lexer) enum Kind {
    /// One character out of a set.
    Set(CharSet),
    Sequence(Vec<Expr>),
    /// In order of preference, and never empty.
    Choice(Vec<Expr>),
    Repeat {
        body: Expr,
        min: u32,
        max: Option<u32>,
        greedy: bool,
    },
    /// Reads nothing, and asks about the text before.
    Behind {
        fact: Behind,
        negated: bool,
    },
    /// Reads nothing, and asks whether `body` matches next. Nothing is read after it either.
    Ahead {
        body: Expr,
        negated: bool,
    },
}

/// What is known of an expression without walking it. Counts saturate.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Facts {
    /// The number of parts, written out.
    pub(super) size: usize,
    /// Like the size, but a set counts once more for each bound that it has outside ASCII.
    pub(super) unicode_weight: usize,
    /// At least the most characters that it reads or looks at. `usize::MAX` if there is no bound.
    pub(super) reach: usize,
    /// Whether a match can have characters.
    pub(super) reads: bool,
    /// Whether it matches the empty string, if every anchor and lookahead holds.
    pub(super) can_be_empty: bool,
    /// Whether it matches anything, on the same terms.
    pub(super) can_match: bool,
    pub(super) is_lazy: bool,
    pub(super) folds_case: bool,
    /// Whether its source has an exotic letter.
    pub(super) writes_exotic: bool,
    /// A part of it that nothing may be read before, such as `^`.
    pub(super) opening: Option<ExtensionId>,
    /// A part of it that nothing may be read after, such as `$`.
    pub(super) closing: Option<ExtensionId>,
}

impl Facts {
    /// Those of the empty sequence.
    fn empty() -> Self {
        Self { size: 1, unicode_weight: 1, can_be_empty: true, can_match: true, ..Self::default() }
    }

    /// Those of a sequence.
    fn then(self, next: Self) -> Self {
        Self {
            size: self.size.saturating_add(next.size),
            unicode_weight: self.unicode_weight.saturating_add(next.unicode_weight),
            reach: self.reach.saturating_add(next.reach),
            reads: self.reads || next.reads,
            can_be_empty: self.can_be_empty && next.can_be_empty,
            can_match: self.can_match && next.can_match,
            is_lazy: self.is_lazy || next.is_lazy,
            folds_case: self.folds_case || next.folds_case,
            writes_exotic: self.writes_exotic || next.writes_exotic,
            opening: self.opening.or(next.opening),
            closing: self.closing.or(next.closing),
        }
    }

    /// Those of a choice.
    fn or(self, other: Self) -> Self {
        Self {
            reach: self.reach.max(other.reach),
            can_be_empty: self.can_be_empty || other.can_be_empty,
            can_match: self.can_match || other.can_match,
            ..self.then(other)
        }
    }
}

impl Expr {
    fn new(kind: Kind, facts: Facts) -> Self {
        Self { kind: Rc::new(kind), facts }
    }

    pub(in crate::lexer) fn can_be_empty(&self) -> bool {
        self.facts.can_be_empty
    }

    pub(super) fn set(set: CharSet) -> Self {
        let facts = Facts {
            size: 1,
            unicode_weight: 1 + set.0.len() - set.0.partition_point(|&bound| bound <= 0x7F),
            reach: 1,
            reads: true,
            can_match: !set.0.is_empty(),
            ..Facts::default()
        };
        Self::new(Kind::Set(set), facts)
    }

    pub(super) fn sequence(parts: Vec<Self>) -> Self {
        let facts = parts.iter().fold(Facts::empty(), |facts, part| facts.then(part.facts));
        Self::new(Kind::Sequence(parts), facts)
    }

    pub(super) fn choice(parts: Vec<Self>) -> Self {
        if parts.is_empty() {
            return Self::set(CharSet::of(&[]));
        }
        let none = Facts { can_be_empty: false, can_match: false, ..Facts::empty() };
        let facts = parts.iter().fold(none, |facts, part| facts.or(part.facts));
        Self::new(Kind::Choice(parts), facts)
    }

    pub(super) fn repeat(body: Self, min: u32, max: Option<u32>, greedy: bool) -> Self {
        let once = body.facts;
        let copies = max.unwrap_or(min).max(1) as usize;
        let facts = Facts {
            size: once.size.saturating_mul(copies).saturating_add(1),
            unicode_weight: once.unicode_weight.saturating_mul(copies).saturating_add(1),
            reach: once.reach.saturating_mul(max.map_or(usize::MAX, |max| max as usize)),
            can_be_empty: min == 0 || once.can_be_empty,
            can_match: min == 0 || once.can_match,
            is_lazy: once.is_lazy || !greedy && Some(min) != max,
            ..once
        };
        Self::new(Kind::Repeat { body, min, max, greedy }, facts)
    }

    pub(super) fn behind(fact: Behind, negated: bool) -> Self {
        Self::new(Kind::Behind { fact, negated }, Facts::empty())
    }

    pub(super) fn ahead(body: Self, negated: bool) -> Self {
        let facts = Facts {
            reads: false,
            can_be_empty: true,
            can_match: true,
            ..Facts::empty().then(body.facts)
        };
        Self::new(Kind::Ahead { body, negated }, facts)
    }
}
