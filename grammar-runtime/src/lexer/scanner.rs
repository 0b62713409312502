//! The whole of the lexer's rules, one token at a time.

use super::Viable;
use super::dead_ends::DeadEnds;
use crate::tables::{END, Lexeme, ModeChange, Pattern, SKIP, Tables};
use alloc::vec::Vec;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A pattern, and where its match ends.
type Match = (Pattern, usize);

/// A token, a skipped stretch, or the end, which is the only empty one.
pub(crate) struct Piece {
    pub(crate) lexeme: Lexeme,
    pub(crate) mode_change: Option<ModeChange>,
    /// Set if more text might have made it something else.
    pub(crate) open: Option<Open>,
}

impl Piece {
    #[inline]
    pub(crate) fn is_skipped(&self) -> bool {
        self.lexeme.token == SKIP && self.lexeme.start < self.lexeme.end
    }
}

/// What was still reading when the text ran out.
#[derive(Clone, Copy)]
pub(crate) enum Open {
    /// The DFA, in this state.
    State(usize),
    /// A scan function, for all we know.
    Scan,
}

/// A place in a text, with the lexer's modes there.
#[derive(Clone)]
pub(crate) struct Scanner {
    pub(super) tables: &'static Tables,
    pub(super) position: usize,
    pub(super) mode: usize,
    outer_modes: Vec<usize>,
    pub(super) dead_ends: DeadEnds,
}

impl Scanner {
    #[inline]
    pub(crate) fn new(tables: &'static Tables) -> Self {
        let dead_ends = DeadEnds::default();
        Self { tables, position: 0, mode: 0, outer_modes: Vec::new(), dead_ends }
    }

    /// The next token that is not skipped. It may be the invalid token, or the end.
    pub(crate) fn next(&mut self, text: &str, viable: Viable) -> Lexeme {
        loop {
            let piece = self.piece(text, viable);
            self.position = piece.lexeme.end;
            match piece.mode_change {
                Some(ModeChange::Push(mode)) => {
                    self.outer_modes.push(core::mem::replace(&mut self.mode, mode));
                }
                Some(ModeChange::Pop) => self.mode = self.outer_modes.pop().unwrap_or(self.mode),
                None => {}
            }
            if !piece.is_skipped() {
                return piece.lexeme;
            }
        }
    }

    /// One match, for a caller that keeps its own position and modes, and may go back.
    pub(crate) fn piece_at(
        &mut self,
        text: &str,
        (position, mode): (usize, usize),
        viable: Viable,
    ) -> Piece {
        (self.position, self.mode) = (position, mode);
        self.piece(text, viable)
    }

    #[inline]
    fn piece(&mut self, text: &str, viable: Viable) -> Piece {
        let (start, invalid) = (self.position, self.tables.invalid_token());
        let rest = text.get(start..).unwrap_or_default();
        let Some(first) = rest.chars().next() else {
            let lexeme = Lexeme { token: END, start: text.len(), end: text.len() };
            return Piece { lexeme, mode_change: None, open: None };
        };
        let (mut open, mut mode_change) = (None, None);
        let (token, end) = match self.best_match(text.as_bytes(), viable, &mut open) {
            Some((pattern, end)) => {
                let length = match pattern.scan {
                    Some(scan) => {
                        let length = scan(rest).filter(|&n| n > 0 && rest.is_char_boundary(n));
                        if length.is_none_or(|length| length == rest.len()) {
                            open = Some(Open::Scan);
                        }
                        length
                    }
                    None => Some(end - start),
                };
                mode_change = length.and(pattern.mode_change);
                length.map_or((invalid, end), |length| (pattern.token, start + length))
            }
            None if start == 0 && first == BYTE_ORDER_MARK => (SKIP, first.len_utf8()),
            None => (invalid, start + first.len_utf8()),
        };
        Piece { lexeme: Lexeme { token, start, end }, mode_change, open }
    }

    /// The longest match that is not soft or that the parser can take. With no such match, the
    /// longest soft one, so that the error names a token.
    fn best_match(
        &mut self,
        bytes: &[u8],
        viable: Viable,
        open: &mut Option<Open>,
    ) -> Option<Match> {
        let lexer = &self.tables.lexer;
        let mut known = self.dead_ends.ahead_of(self.position, lexer, bytes, viable);
        let mut state = lexer.enter(self.mode, bytes[self.position])?;
        let mut position = self.position + 1;
        let (mut best, mut unwanted) = (None, None);
        // Where the run last accepted, and the soft tokens that it has refused.
        let (mut last_state, mut last_position) = (state, position);
        let mut refused = Vec::new();
        let mut wanted = SKIP;
        loop {
            for pattern in lexer.accepted(state) {
                if pattern.soft && pattern.token != wanted {
                    let known_refusal = refused.contains(&pattern.token);
                    if known_refusal || !viable(pattern.token) {
                        if !known_refusal {
                            refused.push(pattern.token);
                        }
                        unwanted = unwanted.filter(|&(_, end)| end == position);
                        unwanted.get_or_insert((pattern, position));
                        continue;
                    }
                    wanted = pattern.token;
                }
                best = Some((pattern, position));
                (last_state, last_position) = (state, position);
                break;
            }
            if let Some(more) = known.joined(state, position, lexer, bytes)
                && (best.is_some() || more.is_empty())
            {
                refused.retain(|token| !more.contains(token));
                refused.extend_from_slice(more);
                break;
            }
            let Some(&byte) = bytes.get(position) else {
                *open = Some(Open::State(state));
                break;
            };
            match lexer.extend(state, byte) {
                Some(next) => (state, position) = (next, position + 1),
                None => break,
            }
        }
        self.dead_ends.record(last_state, last_position, position, &refused);
        best.or(unwanted)
    }
}
