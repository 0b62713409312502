//! What the grammar's own lexer is made of, for those who write text for it.

use grammar_core::lexer::{Dfa, PatternId};
use grammar_core::pack::ModeChange;
use grammar_core::{IdVec, TokenId};

pub(crate) struct Lexer {
    pub(crate) dfa: Dfa,
    pub(crate) patterns: IdVec<PatternId, PatternRole>,
    pub(crate) made: IdVec<TokenId, Option<Made>>,
    pub(crate) reads_bytes: bool,
    /// Whether any token or skip has a guard.
    pub(crate) has_guards: bool,
}

/// What a match of a pattern means.
pub(crate) struct PatternRole {
    /// `None` for a skip.
    pub(crate) token: Option<TokenId>,
    pub(crate) literal: Option<String>,
    /// Those that it can match in.
    pub(crate) modes: Vec<usize>,
    /// Whether the user's function decides its length. The command cannot call that.
    pub(crate) scans: bool,
    /// `#[try]`.
    pub(crate) is_tried: bool,
    pub(crate) mode_change: Option<ModeChange>,
}

impl PatternRole {
    /// Whether it is a skip with no `#[scan]` and no change of mode.
    pub(crate) fn is_plain_skip(&self) -> bool {
        self.token.is_none() && !self.scans && self.mode_change.is_none()
    }
}

/// A token that the lexer makes with no pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Made {
    Newline,
    Indent,
    Dedent,
    /// `= ()`.
    Empty,
    /// `@end`.
    End,
    /// `@rest`.
    Rest,
}
