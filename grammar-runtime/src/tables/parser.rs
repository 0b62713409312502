//! The parser's tables.

use super::{Cells, LexerTables};
use crate::machine::Shape;

/// The token for the end of the input.
pub(crate) const END: usize = 0;
/// Yacc's `error` token.
pub(crate) const ERROR: usize = 1;

const ERROR_CELL: usize = 0xFFFF;
const ACCEPT_CELL: usize = 0xFFFE;

/// What the parser does in a state, on a token.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    /// Pushes this state.
    Shift(usize),
    /// Reduces by this production.
    Reduce(usize),

    Accept,
    Error,
}

/// All that is known of a grammar at run time, but for its actions.
///
/// A move's cell is a state to shift, or else `state_count + production` to reduce.
/// Entry `i` starts in state `i`.
pub struct Tables {
    /// The number of states.
    pub state_count: usize,

    /// The most symbols on the stack, unless a parser object sets another limit.
    pub max_depth: usize,
    /// Whether some reduction reads a token's text from the parse stack.
    pub reads_text: bool,
    /// Whether some reduction reads a span, if only for its error. If not, `parse_NAME` keeps none.
    pub reads_spans: bool,
    /// For each state and then each rule, three cells: the low and high half of its row's offset
    /// in `entries`, and its default. A state's columns are tokens, and a rule's are states.
    pub rows: Cells,
    /// The overlaid rows, two cells a place: the column that owns it, and the value.
    pub entries: Cells,
    /// The same automaton for speed, with a column of `state_count` cells for each token, for the
    /// invalid token and for each rule. It skips unit reductions that run no code. Empty if it
    /// would not fit the cache.
    pub dense: Cells,
    /// For each production, two cells: its length and its rule.
    pub shapes: Cells,
    /// For each state, the symbol that leads to it: a token, or the number of tokens plus a rule.
    pub symbols: Cells,
    /// What syntax errors call each token.
    pub token_names: &'static [&'static str],
    /// For each token, a set of `QUOTED`, `INSERTABLE` and `REPORTS`.
    pub token_flags: &'static [u8],
    /// Empty under `type Token`.
    pub lexer: LexerTables,
}

impl Tables {
    /// The token's name is its text.
    pub const QUOTED: u8 = 1;
    /// Repair may insert the token.
    pub const INSERTABLE: u8 = 2;
    /// No rule uses the token, and its action can fail: it exists to report an error.
    pub const REPORTS: u8 = 4;

    /// The token that stands for input that no token matches.
    #[inline(always)]
    pub(crate) fn invalid_token(&self) -> usize {
        self.token_names.len()
    }

    /// The tokens that an input can hold, with the end last.
    pub(crate) fn input_tokens(&self) -> impl Iterator<Item = usize> + use<> {
        (ERROR + 1..self.token_names.len()).chain([END])
    }

    pub(crate) fn has_flag(&self, token: usize, flag: u8) -> bool {
        self.token_flags.get(token).is_some_and(|flags| flags & flag != 0)
    }

    /// The textbook move, but for default reductions.
    #[inline]
    pub(crate) fn move_on(&self, state: usize, token: usize) -> Move {
        self.decode(self.compressed_cell(state, token))
    }

    pub(crate) fn shifts(&self, state: usize, token: usize) -> bool {
        matches!(self.move_on(state, token), Move::Shift(_))
    }

    /// The production that `state` reduces by whatever follows, if there is one. Rows with no cells
    /// of their own are those at offset 0.
    pub(crate) fn only_reduction(&self, state: usize) -> Option<usize> {
        let has_cells = self.rows.at(3 * state) | self.rows.at(3 * state + 1) != 0;
        match self.decode(self.rows.at(3 * state + 2)) {
            Move::Reduce(production) if !has_cells => Some(production),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn goto(&self, state: usize, rule: usize) -> usize {
        self.compressed_cell(self.state_count + rule, state)
    }

    /// Like `move_on`, with the dense table's short cuts if there is one.
    #[inline(always)]
    pub(crate) fn fast_move_on(&self, state: usize, token: usize) -> Move {
        if self.dense.is_empty() {
            return self.move_on(state, token);
        }
        self.decode(self.dense.at(token * self.state_count + state))
    }

    #[inline(always)]
    pub(crate) fn fast_goto(&self, state: usize, rule: usize) -> usize {
        if self.dense.is_empty() {
            return self.goto(state, rule);
        }
        self.dense.at((self.invalid_token() + 1 + rule) * self.state_count + state)
    }

    /// The length and rule of a production.
    #[inline(always)]
    pub fn shape(&self, production: usize) -> Shape {
        Shape(self.shapes.at(2 * production), self.shapes.at(2 * production + 1))
    }

    #[inline(always)]
    fn compressed_cell(&self, row: usize, column: usize) -> usize {
        let offset = self.rows.at(3 * row) | self.rows.at(3 * row + 1) << 16;
        let place = 2 * (offset + column);
        if self.entries.at(place) == column {
            self.entries.at(place + 1)
        } else {
            self.rows.at(3 * row + 2)
        }
    }

    #[inline(always)]
    fn decode(&self, cell: usize) -> Move {
        if cell < self.state_count {
            Move::Shift(cell)
        } else if cell < ACCEPT_CELL {
            Move::Reduce(cell - self.state_count)
        } else if cell == ERROR_CELL {
            Move::Error
        } else {
            Move::Accept
        }
    }
}
