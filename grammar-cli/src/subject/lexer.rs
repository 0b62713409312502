//! The grammar's own lexer, run straight on its automaton.

use grammar_core::lexer::{Dfa, PatternId};
use grammar_core::pack::ModeChange;
use grammar_core::{IdVec, TokenId};

pub(crate) struct Lexer {
    pub(crate) dfa: Dfa,
    pub(crate) patterns: IdVec<PatternId, PatternRole>,
}

/// What a match of a pattern means.
pub(crate) struct PatternRole {
    /// `None` for a skip.
    pub(crate) token: Option<TokenId>,
    pub(crate) literal: Option<String>,
    pub(crate) soft: bool,
    /// Whether the user's function decides its length. The command cannot call that.
    pub(crate) scans: bool,
    pub(crate) mode_change: Option<ModeChange>,
}

/// The modes entered since `main`.
#[derive(Clone, Default)]
pub(crate) struct Modes(Vec<usize>);

impl Modes {
    pub(crate) fn current(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    pub(crate) fn follow(&mut self, matched: &PatternRole) {
        match matched.mode_change {
            Some(ModeChange::Push(mode)) => self.0.push(mode),
            Some(ModeChange::Pop) => _ = self.0.pop(),
            Some(ModeChange::Switch(mode)) => {
                self.0.pop();
                self.0.push(mode);
            }
            None => {}
        }
    }
}

impl Lexer {
    /// The winner at offset `at` of `text`, and its length.
    pub(crate) fn best_match(
        &self,
        mode: usize,
        text: &str,
        at: usize,
        can_take: impl Fn(TokenId) -> bool,
    ) -> Option<(PatternId, usize)> {
        let matches = self.dfa.matches_at(mode, text.as_bytes(), at);
        let is_allowed = |&(pattern, _): &(PatternId, usize)| {
            let role = &self.patterns[pattern];
            !role.soft || role.token.is_none_or(&can_take)
        };
        // A soft token with no rival is still that token, and the parser then refuses it.
        matches.iter().copied().find(is_allowed).or(matches.first().copied())
    }
}
