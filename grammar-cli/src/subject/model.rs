//! A grammar, its automaton and its lexer, and the questions that several commands ask of them.

use grammar_core::{Automaton, Fork, Grammar, IdVec, Move, ProductionId, StateId, Table, TokenId};

use super::ebnf::Ebnf;
use super::lexer::{Lexer, Made};
use super::names::TokenNames;

/// A grammar with its automaton. It may have conflicts.
pub(crate) struct Subject {
    /// The type in the header, or a Yacc file's name.
    pub(crate) name: String,
    pub(crate) ebnf: Ebnf,
    pub(crate) grammar: Grammar,
    pub(crate) automaton: Automaton,
    pub(crate) table: Table,
    /// Whether each production can be part of an input with no known mistake, which is a match of
    /// an `#[error]` alternative.
    pub(crate) is_valid: IdVec<ProductionId, bool>,
    /// The message of each production's `#[error]`.
    pub(crate) mistakes: IdVec<ProductionId, Option<String>>,
    /// `None` if the tokens come from another lexer.
    pub(crate) lexer: Option<Lexer>,
    pub(crate) token_names: TokenNames,
    pub(crate) max_depth: usize,
}

impl Subject {
    pub(crate) fn reads_bytes(&self) -> bool {
        self.lexer.as_ref().is_some_and(|lexer| lexer.reads_bytes)
    }

    /// Whether guards decide its forks. If not, `#[try]` does: no grammar has both.
    pub(crate) fn has_guards(&self) -> bool {
        self.grammar.productions.iter().any(|production| production.guarded)
    }

    /// The states and tokens for which a guard or `#[try]` chooses among several moves.
    pub(crate) fn marked_conflicts(&self) -> impl Iterator<Item = &Fork> {
        self.table.forks.iter().filter(|fork| fork.moves.len() > 1)
    }

    /// Whether only an input with a known mistake needs this move.
    pub(crate) fn is_detour(&self, state: StateId, made: Move) -> bool {
        match made {
            Move::Shift(target) => self.automaton.enters_mistake(state, target, &self.is_valid),
            Move::Reduce(production) => !self.is_valid[production],
            Move::Accept | Move::Error => false,
        }
    }

    /// What the token is, if the lexer makes it with no pattern.
    pub(crate) fn made(&self, token: TokenId) -> Option<Made> {
        self.lexer.as_ref()?.made[token]
    }

    pub(crate) fn tokens_made_as(&self, kind: Made) -> Vec<TokenId> {
        self.grammar.tokens.ids().filter(|&token| self.made(token) == Some(kind)).collect()
    }

    /// Some input, with escapes such as `\xff` if it stands for bytes.
    pub(crate) fn escaped(&self, text: &str) -> String {
        let escaped = |c: char| match self.reads_bytes() && !c.is_ascii() {
            true => format!("\\x{:02x}", c as u32),
            false => c.to_string(),
        };
        text.chars().map(escaped).collect()
    }
}
