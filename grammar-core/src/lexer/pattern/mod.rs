//! A token's literal or regular expression, checked and reduced to what an automaton needs.
//!
//! ```text
//! source -syntax-> tree with extensions -lower-> Expr
//! ```

mod case;
mod definitions;
mod error;
mod expr;
mod lower;
mod syntax;

use std::cmp::Reverse;

pub use case::fold_case;
pub(super) use case::is_exotic;
pub use definitions::{DefinitionError, Definitions, NamedPattern};
pub use error::PatternError;
pub(super) use expr::{Behind, CharSet, Expr, Kind};

use super::limits::MAX_SIZE;
use syntax::{Flags, Syntax};

/// What the input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Valid UTF-8.
    Utf8,
    /// Any bytes. Each of them is what the automaton calls a character.
    Bytes,
}

impl Encoding {
    pub(super) fn last_character(self) -> u32 {
        match self {
            Self::Utf8 => char::MAX.into(),
            Self::Bytes => u8::MAX.into(),
        }
    }
}

/// What a token matches: never the empty string.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) expr: Expr,
    pub(super) encoding: Encoding,
    literal: bool,
    priority: usize,
}

impl Pattern {
    /// Matches `text` itself. In [`Encoding::Bytes`] only ASCII letters have a case to ignore.
    pub fn literal(
        text: impl AsRef<[u8]>,
        ignore_case: bool,
        encoding: Encoding,
    ) -> Result<Self, PatternError> {
        let text = text.as_ref();
        if text.is_empty() {
            return Err(PatternError::empty_literal());
        }
        let chars: Vec<char> = match encoding {
            Encoding::Utf8 => {
                str::from_utf8(text).map_err(|_| PatternError::invalid_literal())?.chars().collect()
            }
            Encoding::Bytes => text.iter().copied().map(char::from).collect(),
        };
        let spell = |char: char| {
            let has_case = ignore_case && (encoding == Encoding::Utf8 || char.is_ascii());
            Expr::set(if has_case { case::any_case(char) } else { CharSet::of(&[char]) })
        };
        let mut expr = Expr::sequence(chars.iter().copied().map(spell).collect());
        expr.facts.folds_case = ignore_case;
        expr.facts.writes_exotic = ignore_case && chars.into_iter().any(is_exotic);
        Self { expr, encoding, literal: true, priority: 0 }.checked()
    }

    /// Matches a regular expression in the syntax of the `regex` crate, with `{NAME}` for one of
    /// the `definitions`, and with lookahead. The definitions must have the same encoding.
    pub fn regex(
        source: &str,
        definitions: &Definitions,
        encoding: Encoding,
    ) -> Result<Self, PatternError> {
        let expr = definitions.lower(&Syntax::parse(source)?, Flags::new(encoding), encoding)?.expr;
        Self { expr, encoding, literal: false, priority: 0 }.checked()
    }

    /// Makes it win its ties with every pattern of lower priority, literals too. The default is 0.
    pub fn with_priority(self, priority: usize) -> Self {
        Self { priority, ..self }
    }

    /// Of two matches of one length, the one with the lower rank wins.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (Reverse(self.priority), !self.literal)
    }

    /// Whether it came from [`Self::literal`].
    pub fn is_literal(&self) -> bool {
        self.literal
    }

    fn checked(self) -> Result<Self, PatternError> {
        let facts = &self.expr.facts;
        if facts.size > MAX_SIZE {
            Err(PatternError::too_large())
        } else if facts.can_be_empty {
            Err(PatternError::matches_empty(facts.closing.is_some()))
        } else if !facts.can_match {
            Err(PatternError::matches_nothing())
        } else {
            Ok(self)
        }
    }

    /// The number of parts, with names and counted repetitions written out.
    pub(super) fn size(&self) -> usize {
        self.expr.facts.size
    }

    /// Like the size, but a set counts once more for each bound that it has outside ASCII.
    pub(super) fn unicode_weight(&self) -> usize {
        self.expr.facts.unicode_weight
    }

    /// Its size if it looks ahead, and otherwise 0.
    pub(super) fn lookahead_weight(&self) -> usize {
        self.expr.facts.closing.map_or(0, |_| self.size())
    }

    /// Whether it takes the first match in order of preference, as Perl does, and not the longest.
    pub(super) fn is_lazy(&self) -> bool {
        self.expr.facts.is_lazy
    }

    /// Whether any [exotic](is_exotic) letter that it matches may be there by accident.
    pub(super) fn has_unmeant_letters(&self) -> bool {
        self.expr.facts.folds_case && !self.expr.facts.writes_exotic
    }
}
