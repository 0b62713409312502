//! The lexer's tables.

use super::{
    Cells, LexerStateId, ModeId, NONE, PatternFlags, PatternId, Section, Site, Text, TokenId,
};

/// Says how long a match really is.
pub type ScanFn = fn(Site<'_>) -> Option<usize>;

/// Says whether a match counts.
pub type GuardFn = fn(Site<'_>) -> bool;

/// A deterministic automaton over classes of bytes, and what its matches mean.
pub struct LexerTables {
    /// The class of each byte.
    classes: Cells,
    class_count: usize,
    /// For each state, the target for each class.
    edges: Cells,
    /// For each mode, its first state at the start of the input, at the start of a line, and
    /// elsewhere.
    starts: Cells,
    /// For each entry, the mode that it starts in. Empty if all start in the first.
    entry_modes: Cells,
    /// For each state, which record of `accept_lists` its list starts at.
    accepts: Cells,
    /// Lists of [`Accept`], best first. A record that starts with [`NONE`] ends each.
    accept_lists: Cells,
    /// Each [`Pattern`].
    patterns: Cells,
    /// The [`EmptyToken`]s, in the order in which they are tried.
    empty_tokens: Cells,
    /// Its section is empty if there is none.
    pub layout: Option<Layout>,
}

impl LexerTables {
    pub(super) const fn new(bytes: &'static [u8]) -> Self {
        let edges = Section::Edges.cells(bytes);
        let accepts = Section::Accepts.cells(bytes);
        Self {
            classes: Section::Classes.cells(bytes),
            class_count: if accepts.is_empty() { 0 } else { edges.len() / accepts.len() },
            edges,
            starts: Section::Starts.cells(bytes),
            entry_modes: Section::EntryModes.cells(bytes),
            accepts,
            accept_lists: Section::AcceptLists.cells(bytes),
            patterns: Section::Patterns.cells(bytes),
            empty_tokens: Section::EmptyTokens.cells(bytes),
            layout: Layout::decode(Section::Layout.cells(bytes)),
        }
    }

    #[inline(always)]
    pub fn entry_mode(&self, entry: usize) -> ModeId {
        ModeId(if self.entry_modes.is_empty() { 0 } else { self.entry_modes.cell(entry).into() })
    }

    #[inline]
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// The states that a mode may start in, whatever comes before.
    #[inline]
    pub fn starts(&self, mode: ModeId) -> [LexerStateId; 3] {
        self.starts.record(mode.index()).map(|cell| LexerStateId(cell.into()))
    }

    /// The state in which a token that starts at `position` is read.
    #[inline]
    pub fn start(&self, mode: ModeId, text: Text, position: usize) -> LexerStateId {
        let [input, line, elsewhere] = self.starts(mode);
        if input == elsewhere && line == elsewhere {
            return elsewhere;
        }
        match text.bytes.split_at(position) {
            _ if position <= text.byte_order_mark() => input,
            ([.., b'\r'], [b'\n', ..]) => elsewhere,
            ([.., b'\n' | b'\r'], _) => line,
            _ => elsewhere,
        }
    }

    #[inline(always)]
    pub fn next(&self, state: LexerStateId, byte: u8) -> LexerStateId {
        let class = self.classes.at(byte.into());
        LexerStateId(self.edges.cell(state.index() * self.class_count + class).into())
    }

    /// Every state that one byte leads to from `state`.
    #[inline]
    pub fn targets(&self, state: LexerStateId) -> impl Iterator<Item = LexerStateId> {
        let row = state.index() * self.class_count;
        (row..row + self.class_count).map(|index| LexerStateId(self.edges.cell(index).into()))
    }

    /// What has matched in `state`, best first.
    #[inline(always)]
    pub fn accepts(&self, state: LexerStateId) -> impl Iterator<Item = Accept> {
        let records = self.accepts.at(state.index())..;
        records.map_while(|index| Accept::decode(self.accept_lists.record(index)))
    }

    #[inline(always)]
    pub fn pattern(&self, id: PatternId) -> Pattern {
        Pattern::decode(self.patterns.record(id.index()))
    }

    #[inline]
    pub fn patterns(&self) -> impl Iterator<Item = Pattern> {
        let count = self.patterns.len() / Pattern::CELLS;
        (0..count as u32).map(|id| self.pattern(PatternId(id)))
    }

    #[inline(always)]
    pub fn has_empty_tokens(&self) -> bool {
        !self.empty_tokens.is_empty()
    }

    #[inline]
    pub fn empty_tokens(&self) -> impl Iterator<Item = EmptyToken> {
        let count = self.empty_tokens.len() / EmptyToken::CELLS;
        (0..count).map(|index| EmptyToken::decode(self.empty_tokens.record(index)))
    }
}

fn encode_index(index: Option<usize>) -> u16 {
    index.map_or(NONE, |index| index as u16)
}

#[inline(always)]
fn decode_index(cell: u16) -> Option<usize> {
    (cell != NONE).then_some(cell.into())
}

/// A match of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Accept {
    /// What has matched. It means nothing in the states that a lookahead runs through.
    pub pattern: PatternId,
    /// What the text after the match must be like.
    pub lookahead: Option<Lookahead>,
}

/// Asks whether a run from `start` reaches a state with an accept that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lookahead {
    /// Every run from it dies within a bounded number of bytes.
    pub start: LexerStateId,
    /// Whether the match counts if there is no such state.
    pub negated: bool,
}

impl Accept {
    /// The record that ends a list.
    pub const END_OF_LIST: [u16; 3] = [NONE; 3];

    /// Its record.
    pub fn encode(self) -> [u16; 3] {
        let start = encode_index(self.lookahead.map(|lookahead| lookahead.start.index()));
        let negated = self.lookahead.is_some_and(|lookahead| lookahead.negated);
        [self.pattern.0 as u16, start, negated.into()]
    }

    #[inline(always)]
    fn decode([pattern, start, negated]: [u16; 3]) -> Option<Self> {
        let lookahead = Lookahead { start: LexerStateId(start.into()), negated: negated != 0 };
        let lookahead = (start != NONE).then_some(lookahead);
        (pattern != NONE).then_some(Self { pattern: PatternId(pattern.into()), lookahead })
    }
}

/// What a match does to the lexer's stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    /// Enters this mode.
    Push(usize),
    /// Returns to the mode before.
    Pop,
    /// Replaces the current mode with this one.
    Switch(usize),
}

/// What a match of a pattern means.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pattern {
    /// `None` if the text is skipped.
    pub token: Option<TokenId>,
    /// See each.
    pub flags: PatternFlags,
    /// `#[push]`, `#[pop]` or `#[switch]`.
    pub mode_change: Option<ModeChange>,
    /// An index into [`Attachments::scans`](super::Attachments::scans).
    pub scan: Option<usize>,
    /// An index into [`Attachments::guards`](super::Attachments::guards).
    pub guard: Option<usize>,
}

impl Pattern {
    const CELLS: usize = 6;
    const PUSH: u16 = 0;
    const POP: u16 = 1;
    const SWITCH: u16 = 2;

    /// Whether its token, or that it has none, is all that there is to say of a match.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.flags == PatternFlags::default()
            && self.mode_change.is_none()
            && self.scan.is_none()
            && self.guard.is_none()
    }

    /// Whether a match may be turned down, so that the next best one is needed too.
    #[inline(always)]
    pub fn is_refusable(self) -> bool {
        self.flags.has(PatternFlags::SOFT) || self.guard.is_some()
    }

    /// Its record.
    pub fn encode(self) -> [u16; Self::CELLS] {
        let (change, mode) = match self.mode_change {
            Some(ModeChange::Push(mode)) => (Self::PUSH, mode as u16),
            Some(ModeChange::Pop) => (Self::POP, NONE),
            Some(ModeChange::Switch(mode)) => (Self::SWITCH, mode as u16),
            None => (NONE, NONE),
        };
        let token = encode_index(self.token.map(TokenId::index));
        [token, self.flags.0, change, mode, encode_index(self.scan), encode_index(self.guard)]
    }

    #[inline(always)]
    fn decode([token, flags, change, mode, scan, guard]: [u16; Self::CELLS]) -> Self {
        Self {
            token: (token != NONE).then_some(TokenId(token.into())),
            flags: PatternFlags(flags),
            mode_change: match change {
                NONE => None,
                Self::PUSH => Some(ModeChange::Push(mode.into())),
                Self::POP => Some(ModeChange::Pop),
                _ => Some(ModeChange::Switch(mode.into())),
            },
            scan: decode_index(scan),
            guard: decode_index(guard),
        }
    }
}

/// A token that is made where the parser cannot take the next one.
#[derive(Clone, Copy, Debug)]
pub enum EmptyToken {
    /// `= ()`, perhaps with an index into [`Attachments::guards`](super::Attachments::guards).
    Declared(TokenId, Option<usize>),
    /// `@end`.
    End(TokenId),
    /// `@rest`. It takes all that is left, so it is empty only at the end.
    Rest(TokenId),
}

impl EmptyToken {
    /// The most that a grammar may have: the lexer keeps a bit for each.
    pub const MAX_COUNT: usize = u64::BITS as usize;

    const CELLS: usize = 2;
    const END: u16 = NONE - 1;
    const REST: u16 = NONE - 2;

    /// Its record.
    pub fn encode(self) -> [u16; Self::CELLS] {
        match self {
            Self::Declared(token, guard) => [token.0 as u16, encode_index(guard)],
            Self::End(token) => [token.0 as u16, Self::END],
            Self::Rest(token) => [token.0 as u16, Self::REST],
        }
    }

    fn decode([token, kind]: [u16; Self::CELLS]) -> Self {
        let token = TokenId(token.into());
        match kind {
            Self::END => Self::End(token),
            Self::REST => Self::Rest(token),
            guard => Self::Declared(token, decode_index(guard)),
        }
    }
}

/// The tokens that are made from the line breaks in skipped text.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Ends a line.
    pub newline: TokenId,
    /// Opens a level of indentation. `None` if indentation means nothing.
    pub indent: Option<TokenId>,
    /// Closes one.
    pub dedent: Option<TokenId>,
}

impl Layout {
    /// Its section.
    pub fn encode(self) -> [u16; 3] {
        [Some(self.newline), self.indent, self.dedent]
            .map(|token| encode_index(token.map(TokenId::index)))
    }

    const fn decode(cells: Cells) -> Option<Self> {
        const fn token(cell: u16) -> Option<TokenId> {
            if cell == NONE { None } else { Some(TokenId(cell as u32)) }
        }
        if cells.is_empty() {
            return None;
        }
        let newline = TokenId(cells.cell(0) as u32);
        Some(Self { newline, indent: token(cells.cell(1)), dedent: token(cells.cell(2)) })
    }
}
