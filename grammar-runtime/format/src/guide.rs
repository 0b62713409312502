//! What errors and repair know of a grammar besides its moves. A parse that succeeds reads none of it.

use super::{Cells, NONE, ProductionId, Role, RuleId, Section, StateId, TokenId, Wanted};

/// The tables for errors. Those that are empty say nothing of any state, token or rule.
pub struct Guide {
    /// For each state, two cells: the set of the tokens that merely continue a phrase there, and
    /// where its list in `wants` starts.
    states: Cells,
    /// Lists of the rules that a state waits for. Each has two cells: the rule and how it is
    /// [`Wanted`]. A list ends with the rule [`NONE`].
    wants: Cells,
    /// For each rule, four cells: its name in `words`, the set of its first tokens, one of those, and
    /// whether it has a `#[missing]` value.
    rules: Cells,
    /// For each token, three cells: the token that closes it, its `#[error]` in `words`, its [`Role`].
    tokens: Cells,
    /// Sets of tokens, each with a bit for every token.
    sets: Cells,
    /// Pairs of tokens. The first takes some text that the second matches too.
    ties: Cells,
    /// The moves that only a known mistake needs, which the parser's tables have as errors. Each has
    /// three cells: a state, a token and the move. They are in ascending order.
    detours: Cells,
    /// For each `#[error]` in a production, four cells: the production, the length of the alternative,
    /// the symbols above it, and its message in `words`.
    mistakes: Cells,
    /// Strings, each followed by [`Self::END_OF_WORD`].
    words: Cells,
}

/// An alternative with `#[error]`, as a part of the symbols on top of the stack.
#[derive(Clone, Copy)]
pub struct Mistake<'a> {
    pub length: usize,
    pub above: usize,
    pub message: &'a str,
}

impl Guide {
    /// No UTF-8 has this byte.
    pub const END_OF_WORD: u8 = 0xFF;

    pub(super) const fn new(bytes: &'static [u8]) -> Self {
        Self {
            states: Section::GuideStates.cells(bytes),
            wants: Section::Wants.cells(bytes),
            rules: Section::GuideRules.cells(bytes),
            tokens: Section::GuideTokens.cells(bytes),
            sets: Section::TokenSets.cells(bytes),
            ties: Section::Ties.cells(bytes),
            detours: Section::Detours.cells(bytes),
            mistakes: Section::Mistakes.cells(bytes),
            words: Section::Words.cells(bytes),
        }
    }

    /// Whether `token`, shifted in `state`, only makes a phrase longer that could end there.
    pub fn merely_continues(&self, state: StateId, token: TokenId) -> bool {
        self.holds(self.states.get(2 * state.index()), token)
    }

    /// The rules that can come next in `state` and are worth knowing of, the widest first.
    #[inline]
    pub fn wants(&self, state: StateId) -> impl Iterator<Item = (RuleId, Wanted)> {
        let first = usize::from(self.states.get(2 * state.index() + 1));
        (first..).map_while(|index| {
            let rule = present(self.wants.get(2 * index))?;
            Some((RuleId(rule), Wanted(self.wants.get(2 * index + 1))))
        })
    }

    #[inline]
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        (0..self.rules.len() as u32 / 4).map(RuleId)
    }

    /// What a message calls a rule that some state [wants](Self::wants).
    pub fn rule_name(&self, rule: RuleId) -> &'static str {
        self.word(self.rules.get(4 * rule.index())).unwrap_or_default()
    }

    pub fn can_start(&self, rule: RuleId, token: TokenId) -> bool {
        self.holds(self.rules.get(4 * rule.index() + 1), token)
    }

    /// A token that `rule` can start with, if some state wants it.
    pub fn lead(&self, rule: RuleId) -> Option<TokenId> {
        present(self.rules.get(4 * rule.index() + 2)).map(TokenId)
    }

    pub fn has_stand_in(&self, rule: RuleId) -> bool {
        self.rules.get(4 * rule.index() + 3) == 1
    }

    /// The token that must come after `opener`, as `]` does after `[` and `end` after `do`.
    pub fn closer(&self, opener: TokenId) -> Option<TokenId> {
        present(self.tokens.get(3 * opener.index())).map(TokenId)
    }

    /// The message of a token's `#[error]`.
    pub fn token_mistake(&self, token: TokenId) -> Option<&'static str> {
        self.word(self.tokens.get(3 * token.index() + 1))
    }

    pub fn plays(&self, token: TokenId, role: Role) -> bool {
        let cell = self.tokens.get(3 * token.index() + 2);
        cell != NONE && Role(cell).has(role)
    }

    /// The tokens that lose some text to `winner`.
    #[inline]
    pub fn beaten_by(&self, winner: TokenId) -> impl Iterator<Item = TokenId> {
        let pairs = (0..self.ties.len() / 2).map(|index| self.ties.record(index));
        pairs
            .filter(move |pair| u32::from(pair[0]) == winner.0)
            .map(|[_, loser]| TokenId(loser.into()))
    }

    /// The cell of the move that leads into a known mistake, or completes one.
    pub fn detour(&self, state: StateId, token: TokenId) -> Option<u16> {
        let records = self.detours.0.as_chunks::<3>().0;
        let key = |record: &[[u8; 2]; 3]| [record[0], record[1]].map(u16::from_le_bytes);
        let index = records.binary_search_by_key(&[state.0 as u16, token.0 as u16], key).ok()?;
        Some(u16::from_le_bytes(records[index][2]))
    }

    /// Those that reducing by `production` completes, inner ones first.
    #[inline]
    pub fn mistakes(&self, production: ProductionId) -> impl Iterator<Item = Mistake<'static>> {
        let records = (0..self.mistakes.len() / 4).map(|index| self.mistakes.record::<4>(index));
        records.filter(move |record| u32::from(record[0]) == production.0).map(
            |[_, length, above, message]| Mistake {
                length: length.into(),
                above: above.into(),
                message: self.word(message).unwrap_or_default(),
            },
        )
    }

    fn holds(&self, set: u16, token: TokenId) -> bool {
        let width = (self.tokens.len() / 3).div_ceil(16);
        let (cell, bit) = (token.index() / 16, token.index() % 16);
        set != NONE
            && cell < width
            && self.sets.get(usize::from(set) * width + cell) >> bit & 1 == 1
    }

    fn word(&self, index: u16) -> Option<&'static str> {
        let mut words = self.words.0.as_flattened().split(|&byte| byte == Self::END_OF_WORD);
        str::from_utf8(words.nth(present(index)? as usize)?).ok()
    }
}

fn present(cell: u16) -> Option<u32> {
    (cell != NONE).then_some(cell.into())
}
