//! A point between two tokens, which is all that the lexer remembers.

use super::text::{LineState, StackId};
use crate::format::{Features, Lexeme, ModeId, Site, Tables, Text, TokenId};

/// The lexer is a pure function of the text and of this. So to go back is to keep a copy.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    /// In bytes for text, and else in tokens.
    pub(crate) position: usize,
    pub(super) modes: Modes,
    /// It stays as it starts unless the grammar needs it, so that more places are equal.
    pub(super) context: Context,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Modes {
    pub(super) current: ModeId,
    pub(super) outer: StackId,
}

/// What came before.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Context {
    pub(super) previous: Previous,
    /// A bit for each empty token that has been made since then.
    pub(super) empties: u64,
    pub(super) lines: LineState,
}

/// The last token that has text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Previous {
    pub(super) start: usize,
    pub(super) end: usize,
    /// Set if it is a literal that repair inserted.
    pub(super) inserted: Option<TokenId>,
}

impl Place {
    /// After this many tokens from another lexer.
    pub(crate) fn after_tokens(position: usize) -> Self {
        Self { position, ..Self::default() }
    }

    /// Becomes `other`, which is in the same modes. It copies only what the grammar can change.
    #[inline(always)]
    pub(super) fn copy_from(&mut self, tables: &Tables, other: &Self) {
        self.position = other.position;
        if tables.uses(Features::PREVIOUS_TOKEN) {
            self.context.previous = other.context.previous;
        }
        if tables.lexer.has_empty_tokens() {
            self.context.empties = other.context.empties;
        }
        if tables.lexer.layout.is_some() {
            self.context.lines = other.context.lines;
        }
    }

    /// What the user's functions are told of a match that comes after this place.
    #[inline]
    pub(super) fn site<'a>(
        &self,
        tables: &Tables,
        text: Text<'a>,
        start: usize,
        end: usize,
    ) -> Site<'a> {
        let previous = self.context.previous;
        let inserted = previous.inserted.map(|token| tables.attachments.literals[token.index()]);
        Site {
            text,
            start,
            end,
            previous_start: previous.start,
            previous_end: previous.end,
            inserted,
        }
    }
}

/// A token, and the places on its far side.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub(crate) lexeme: Lexeme,
    /// What else the same text may be, under `#[try]`. The parser can take both.
    pub(crate) rival: Option<Lexeme>,
    /// If the token is shifted.
    pub(crate) after: Place,
    /// If it is deleted.
    pub(crate) without: Place,
}

impl Read {
    /// A token that leads to the same place whatever becomes of it.
    pub(crate) fn simple(lexeme: Lexeme, after: Place) -> Self {
        Self { lexeme, rival: None, after, without: after }
    }

    /// The mode that it was read in.
    pub(crate) fn mode(&self) -> ModeId {
        self.without.modes.current
    }

    pub(crate) fn changes_mode(&self) -> bool {
        self.after.modes != self.without.modes
    }

    /// If the token is deleted, but still changes the mode.
    pub(crate) fn skipped(&self) -> Place {
        Place { modes: self.after.modes, ..self.without }
    }

    /// Calls `take` with the tokens that it may be.
    pub(crate) fn with_tokens<T>(&self, take: impl FnOnce(&[TokenId]) -> T) -> T {
        match self.rival {
            Some(rival) => take(&[self.lexeme.token, rival.token]),
            None => take(&[self.lexeme.token]),
        }
    }
}
