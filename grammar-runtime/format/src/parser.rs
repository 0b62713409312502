//! The parser's tables.

use super::{
    Attachments, Cells, Features, ForkId, Guide, LexerTables, NONE, ProductionId, RuleId, Section,
    StateId, SymbolId, TokenFlags, TokenId,
};

/// What the parser does in a state, on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Takes the token, and goes to this state.
    Shift(StateId),
    /// Replaces the production's symbols by its rule.
    Reduce(ProductionId),
    /// One of several moves, to be chosen at run time.
    Fork(ForkId),
    /// The entry has matched the whole input.
    Accept,
    /// The token cannot come here.
    Error,
}

/// How a move is written in a cell. With 10 states and 4 productions:
///
/// ```text
/// 0..10   10..14   14..    0xFFFE   0xFFFF
/// Shift   Reduce   Fork    Accept   Error
/// ```
#[derive(Clone, Copy)]
pub struct MoveCells {
    /// The number of states.
    pub first_reduction: usize,
    /// The number of states and productions.
    pub first_fork: usize,
}

impl MoveCells {
    const ACCEPT: u16 = NONE - 1;

    /// The cell for a move.
    #[inline(always)]
    pub fn encode(self, chosen: Move) -> u16 {
        match chosen {
            Move::Shift(state) => state.0 as u16,
            Move::Reduce(production) => (self.first_reduction + production.index()) as u16,
            Move::Fork(fork) => (self.first_fork + fork.index()) as u16,
            Move::Accept => Self::ACCEPT,
            Move::Error => NONE,
        }
    }

    /// The production, if a cell has a reduction. The machine asks this and the next in place of
    /// [`Self::decode`], so that it branches on the cell itself.
    #[inline(always)]
    pub fn reduction(self, cell: u16) -> Option<ProductionId> {
        let production = u32::from(cell).wrapping_sub(self.first_reduction as u32);
        (production < (self.first_fork - self.first_reduction) as u32)
            .then_some(ProductionId(production))
    }

    /// The state, if a cell has a shift.
    #[inline(always)]
    pub fn shift(self, cell: u16) -> Option<StateId> {
        (usize::from(cell) < self.first_reduction).then_some(StateId(cell.into()))
    }

    /// The move in a cell.
    #[inline(always)]
    pub fn decode(self, cell: u16) -> Move {
        if let Some(state) = self.shift(cell) {
            Move::Shift(state)
        } else if let Some(production) = self.reduction(cell) {
            Move::Reduce(production)
        } else if cell == NONE {
            Move::Error
        } else if cell == Self::ACCEPT {
            Move::Accept
        } else {
            Move::Fork(ForkId(u32::from(cell) - self.first_fork as u32))
        }
    }
}

/// What a reduction does to the parse stack.
#[derive(Clone, Copy)]
pub struct Shape {
    /// How many symbols it takes off.
    pub length: usize,
    /// What it puts in their place.
    pub rule: RuleId,
}

/// All that is known of a grammar at run time, but for its actions.
pub struct Tables {
    pub attachments: Attachments,
    /// Empty under `type Token`.
    pub lexer: LexerTables,
    pub guide: Guide,
    features: Features,
    pub move_cells: MoveCells,
    /// The [`TokenFlags`] of each token.
    token_flags: Cells,
    /// For each state and then each rule, three cells: the low and the high half of its row's offset
    /// in `entries`, and its default. A state's row has a move for each token, the invalid one too.
    /// A rule's row has, for each state, the one that the rule leads to from there.
    rows: Cells,
    /// The rows, laid over one another. A place has two cells: the column that owns it, and a value.
    entries: Cells,
    /// The same automaton for speed, with a column of one cell a state for each token, for the
    /// invalid and the unread token, and for each rule. It skips reductions that only rename the top
    /// symbol. Empty if it would not fit the cache.
    dense: Cells,
    /// For each token of `dense` and then each rule, a column that also skips the renaming that comes
    /// before that token. Empty if each rule has only its own.
    goto_columns: Cells,
    /// For each production, two cells: its length and its rule.
    shapes: Cells,
    /// For each state, the symbol that leads to it: a token, or the number of tokens plus a rule.
    symbols: Cells,
    /// For each state, the reduction that it makes whatever follows, or else `Error`. A state from
    /// which such reductions would never end has none.
    eager: Cells,
    /// From each [`ForkId`] on, the moves of that fork, best first, and then [`NONE`].
    forks: Cells,
}

impl Tables {
    /// Reads the byte string that `grammar_core::pack` has written.
    pub const fn new(bytes: &'static [u8], attachments: Attachments) -> Self {
        let symbols = Section::Symbols.cells(bytes);
        let shapes = Section::Shapes.cells(bytes);
        Self {
            attachments,
            lexer: LexerTables::new(bytes),
            guide: Guide::new(bytes),
            features: Features(Section::Features.cells(bytes).cell(0)),
            move_cells: MoveCells {
                first_reduction: symbols.len(),
                first_fork: symbols.len() + shapes.len() / 2,
            },
            token_flags: Section::TokenFlags.cells(bytes),
            rows: Section::Rows.cells(bytes),
            entries: Section::Entries.cells(bytes),
            dense: Section::Dense.cells(bytes),
            goto_columns: Section::GotoColumns.cells(bytes),
            shapes,
            symbols,
            eager: Section::Eager.cells(bytes),
            forks: Section::Forks.cells(bytes),
        }
    }

    #[inline(always)]
    pub fn uses(&self, features: Features) -> bool {
        self.features.has(features)
    }

    #[inline(always)]
    pub fn state_count(&self) -> usize {
        self.symbols.len()
    }

    #[inline]
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        (0..self.state_count() as u32).map(StateId)
    }

    #[inline(always)]
    pub fn token_count(&self) -> usize {
        self.token_flags.len()
    }

    /// Stands for input that no token matches.
    #[inline(always)]
    pub fn invalid_token(&self) -> TokenId {
        TokenId(self.token_count() as u32)
    }

    /// Stands for the next token while it has not been read. Its moves are the eager reductions.
    #[inline(always)]
    pub fn unread_token(&self) -> TokenId {
        TokenId(self.token_count() as u32 + 1)
    }

    /// The tokens that a user would look for in an input, with the end last.
    #[inline]
    pub fn input_tokens(&self) -> impl Iterator<Item = TokenId> {
        let declared = (TokenId::ERROR.0 + 1..self.token_count() as u32).map(TokenId);
        declared.filter(|&token| !self.is(token, TokenFlags::HIDDEN)).chain([TokenId::END])
    }

    #[inline]
    pub fn token_name(&self, token: TokenId) -> &'static str {
        self.attachments.token_names[token.index()]
    }

    #[inline(always)]
    pub fn is(&self, token: TokenId, flags: TokenFlags) -> bool {
        token.index() < self.token_count()
            && TokenFlags(self.token_flags.cell(token.index())).has(flags)
    }

    /// The length and the rule of a production.
    #[inline(always)]
    pub fn shape(&self, production: ProductionId) -> Shape {
        let [length, rule] = self.shapes.record(production.index());
        Shape { length: length.into(), rule: RuleId(rule.into()) }
    }

    /// The symbol on top of the stack in a state.
    #[inline]
    pub fn symbol_before(&self, state: StateId) -> SymbolId {
        SymbolId(self.symbols.cell(state.index()).into())
    }

    /// That symbol, if it is a token.
    #[inline]
    pub fn token_before(&self, state: StateId) -> Option<TokenId> {
        let symbol = self.symbol_before(state);
        (symbol.index() < self.token_count()).then_some(TokenId(symbol.0))
    }

    /// Whether the symbol before `to` leads there from `from`, given that it can come there at all.
    #[inline]
    pub fn leads(&self, from: StateId, to: StateId) -> bool {
        match self.token_before(to) {
            Some(token) => matches!(self.move_on(from, token), Move::Shift(state) if state == to),
            None => {
                let rule = RuleId(self.symbol_before(to).0 - self.token_count() as u32);
                self.goto(from, rule) == to
            }
        }
    }

    #[inline]
    pub fn fork(&self, fork: ForkId) -> impl Iterator<Item = Move> {
        let cells = (fork.index()..).map(|index| self.forks.cell(index));
        cells.take_while(|&cell| cell != NONE).map(|cell| self.move_cells.decode(cell))
    }

    /// The textbook move, but for default reductions.
    #[inline]
    pub fn move_on(&self, state: StateId, token: TokenId) -> Move {
        self.move_cells.decode(self.sparse_move(state, token))
    }

    /// Whether the token can be shifted with no reduction first.
    #[inline]
    pub fn shifts(&self, state: StateId, token: TokenId) -> bool {
        match self.move_on(state, token) {
            Move::Fork(fork) => self.fork(fork).any(|chosen| matches!(chosen, Move::Shift(_))),
            chosen => matches!(chosen, Move::Shift(_)),
        }
    }

    /// The production that `state` reduces by whatever follows, if there is one.
    #[inline]
    pub fn eager_reduction(&self, state: StateId) -> Option<ProductionId> {
        match self.move_on(state, self.unread_token()) {
            Move::Reduce(production) => Some(production),
            _ => None,
        }
    }

    #[inline]
    pub fn goto(&self, state: StateId, rule: RuleId) -> StateId {
        StateId(self.sparse_cell(self.state_count() + rule.index(), state.index()).into())
    }

    /// The cells in a column of the dense table. They are padded, so that a shift finds one.
    #[inline(always)]
    pub const fn dense_column(state_count: usize) -> usize {
        if state_count <= 256 { state_count.next_power_of_two() } else { state_count }
    }

    /// Whether repair could put the whole of `rule` on `state`.
    pub fn can_insert(&self, state: StateId, rule: RuleId) -> bool {
        self.guide
            .wants(state)
            .any(|(other, how)| other == rule && how.has(super::Wanted::INSERTABLE))
    }

    /// The cell of a move. It may skip reductions that only rename, unless `is_textbook`.
    #[inline(always)]
    pub fn move_cell(&self, state: StateId, token: TokenId, is_textbook: bool) -> u16 {
        if is_textbook || self.dense.is_empty() {
            return self.sparse_move(state, token);
        }
        self.dense.cell(token.index() * Self::dense_column(self.state_count()) + state.index())
    }

    /// Like [`Self::goto`], but it may skip reductions that only rename, unless `is_textbook`.
    #[inline(always)]
    pub fn quick_goto(&self, state: StateId, rule: RuleId, is_textbook: bool) -> StateId {
        if is_textbook || self.dense.is_empty() {
            return self.goto(state, rule);
        }
        let column = self.unread_token().index() + 1 + rule.index();
        StateId(
            self.dense.cell(column * Self::dense_column(self.state_count()) + state.index()).into(),
        )
    }

    /// Like [`Self::quick_goto`], but it may also skip the renaming that `next` asks for.
    #[inline(always)]
    pub fn goto_before(
        &self,
        state: StateId,
        rule: RuleId,
        next: TokenId,
        is_textbook: bool,
    ) -> StateId {
        if is_textbook || self.goto_columns.is_empty() {
            return self.quick_goto(state, rule, is_textbook);
        }
        let rule_count = self.goto_columns.len() / (self.unread_token().index() + 1);
        let column = self.goto_columns.at(next.index() * rule_count + rule.index());
        StateId(
            self.dense.cell(column * Self::dense_column(self.state_count()) + state.index()).into(),
        )
    }

    #[inline(always)]
    fn sparse_move(&self, state: StateId, token: TokenId) -> u16 {
        if token == self.unread_token() {
            return self.eager.cell(state.index());
        }
        self.sparse_cell(state.index(), token.index())
    }

    #[inline(always)]
    fn sparse_cell(&self, row: usize, column: usize) -> u16 {
        let [low, high, default] = self.rows.record(row);
        let offset = usize::from(low) | usize::from(high) << 16;
        let [owner, value] = self.entries.record(offset + column);
        if usize::from(owner) == column { value } else { default }
    }
}
