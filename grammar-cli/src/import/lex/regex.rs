//! Lex's regular expressions, which are over bytes.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(super) fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub(super) fn bytes(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    pub(super) fn ranges(self) -> Vec<(u8, u8)> {
        let bytes: Vec<_> = self.bytes().collect();
        bytes.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
    }

    pub(super) fn complement(self) -> Self {
        Self(self.0.map(|half| !half))
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    /// Whether it has all the bytes that are not ASCII, or none, and so takes whole characters.
    pub(super) fn suits_text(self) -> bool {
        matches!(self.0[1], 0 | u128::MAX)
    }

    fn in_either_case(self) -> Self {
        self.bytes().flat_map(|it| [it.to_ascii_lowercase(), it.to_ascii_uppercase()]).collect()
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 128)] |= 1 << (byte % 128));
        set
    }
}

/// The ranges keep their written order.
#[derive(Clone, Debug)]
pub(super) struct Class {
    pub(super) ranges: Vec<(u8, u8)>,
    pub(super) is_negated: bool,
}

impl Class {
    pub(super) fn of(set: ByteSet) -> Self {
        let is_negated = set.contains(u8::MAX) && set.suits_text();
        Self { ranges: if is_negated { set.complement() } else { set }.ranges(), is_negated }
    }

    pub(super) fn set(&self, ignores_case: bool) -> ByteSet {
        let set: ByteSet = self.ranges.iter().flat_map(|&(low, high)| low..=high).collect();
        let set = if ignores_case { set.in_either_case() } else { set };
        if self.is_negated { set.complement() } else { set }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Regex {
    Byte(u8),
    Class(Class),
    /// `{NAME}`
    Named(String, Rc<Regex>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: usize,
        max: Option<usize>,
    },
    /// `(?i:…)` or `(?-i:…)`
    Case {
        is_ignored: bool,
        inner: Box<Regex>,
    },
}

impl Regex {
    pub(super) fn any_byte() -> Self {
        Self::Class(Class { ranges: Vec::new(), is_negated: true })
    }

    pub(super) fn of_bytes(bytes: &[u8]) -> Self {
        Self::Sequence(bytes.iter().copied().map(Self::Byte).collect())
    }

    pub(super) fn children(&self) -> &[Self] {
        match self {
            Self::Byte(_) | Self::Class(_) => &[],
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Named(_, inner) => std::slice::from_ref(inner),
            Self::Repeat { inner, .. } | Self::Case { inner, .. } => std::slice::from_ref(inner),
        }
    }

    /// The fewest bytes that it matches.
    pub(super) fn min_length(&self) -> usize {
        let each = self.children().iter().map(Self::min_length);
        match self {
            Self::Byte(_) | Self::Class(_) => 1,
            Self::Choice(_) => each.min().unwrap_or(0),
            Self::Repeat { inner, min, .. } => inner.min_length() * min,
            Self::Named(..) | Self::Sequence(_) | Self::Case { .. } => each.sum(),
        }
    }

    /// The most bytes that it matches, if there is a most.
    pub(super) fn max_length(&self) -> Option<usize> {
        let mut each = self.children().iter().map(Self::max_length);
        match self {
            Self::Byte(_) | Self::Class(_) => Some(1),
            Self::Choice(_) => each.try_fold(0, |most, length| Some(length?.max(most))),
            Self::Repeat { inner, max, .. } => Some(inner.max_length()? * (*max)?),
            Self::Named(..) | Self::Sequence(_) | Self::Case { .. } => each.sum(),
        }
    }

    pub(super) fn fixed_length(&self) -> Option<usize> {
        self.max_length().filter(|&most| most == self.min_length())
    }

    /// The one text that it matches, if it is written as that.
    pub(super) fn literal(&self) -> Option<Vec<u8>> {
        match self {
            Self::Byte(byte) => Some(vec![*byte]),
            Self::Sequence(items) => {
                items.iter().map(Self::literal).collect::<Option<Vec<_>>>().map(|it| it.concat())
            }
            _ => None,
        }
    }

    /// The same, less the empty text. `None` if nothing is left.
    pub(super) fn never_empty(&self) -> Option<Self> {
        if self.min_length() > 0 {
            return Some(self.clone());
        }
        let choice = |mut branches: Vec<Self>| match branches.len() {
            0 | 1 => branches.pop(),
            _ => Some(Self::Choice(branches)),
        };
        match self {
            Self::Byte(_) | Self::Class(_) => Some(self.clone()),
            Self::Named(_, inner) => inner.never_empty(),
            Self::Choice(branches) => {
                choice(branches.iter().filter_map(Self::never_empty).collect())
            }
            // Some part is the first to match something.
            Self::Sequence(parts) => {
                let from = |first: usize| {
                    let head = parts[first].never_empty()?;
                    Some(Self::Sequence([&[head], &parts[first + 1..]].concat()))
                };
                choice((0..parts.len()).filter_map(from).collect())
            }
            Self::Repeat { max: Some(0), .. } => None,
            Self::Repeat { inner, max: Some(1), .. } => inner.never_empty(),
            Self::Repeat { inner, max, .. } => {
                Some(Self::Repeat { inner: inner.never_empty()?.into(), min: 1, max: *max })
            }
            Self::Case { is_ignored, inner } => {
                Some(Self::Case { is_ignored: *is_ignored, inner: inner.never_empty()?.into() })
            }
        }
    }

    /// Whether it means the same on `&str`, where a class takes a whole character.
    pub(super) fn suits_text(&self) -> bool {
        match self {
            Self::Byte(byte) => byte.is_ascii(),
            Self::Class(class) => class.set(false).suits_text(),
            Self::Sequence(parts) => runs(parts).all(|run| match run {
                Run::Bytes(bytes) => str::from_utf8(&bytes).is_ok(),
                Run::Other(part) => part.suits_text(),
            }),
            _ => self.children().iter().all(Self::suits_text),
        }
    }
}

pub(super) enum Run<'a> {
    Bytes(Vec<u8>),
    Other(&'a Regex),
}

/// The parts of a sequence, with the bytes that are side by side together.
pub(super) fn runs(parts: &[Regex]) -> impl Iterator<Item = Run<'_>> {
    let chunks = parts.chunk_by(|a, b| matches!((a, b), (Regex::Byte(_), Regex::Byte(_))));
    chunks.map(|chunk| match chunk[0] {
        Regex::Byte(_) => Run::Bytes(chunk.iter().filter_map(Regex::literal).flatten().collect()),
        _ => Run::Other(&chunk[0]),
    })
}

/// What a rule matches.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    /// `^`
    pub(super) is_anchored: bool,
    pub(super) head: Regex,
    /// What is after `/`. For `$` it is a line feed.
    pub(super) context: Option<Regex>,
}

impl Pattern {
    /// All that counts towards the longest match.
    pub(super) fn whole(&self) -> Regex {
        Regex::Sequence([&self.head].into_iter().chain(&self.context).cloned().collect())
    }
}
