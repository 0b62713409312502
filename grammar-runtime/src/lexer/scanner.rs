//! The whole of the lexer's rules, one token at a time.

use super::Viable;
use super::dead_ends::DeadEnds;
use crate::tables::{END, Lexeme, ModeChange, Pattern, SKIP, Tables};
use alloc::vec::Vec;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A pattern, and where its match ends.
type Match = (Pattern, usize);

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
            let start = self.position;
            let Some(first) = text.get(start..).and_then(|rest| rest.chars().next()) else {
                return Lexeme { token: END, start: text.len(), end: text.len() };
            };
            let (token, end) = match self.best_match(text.as_bytes(), viable) {
                Some(found) => self.take(found, text),
                None if start == 0 && first == BYTE_ORDER_MARK => (SKIP, first.len_utf8()),
                None => (self.tables.invalid_token(), start + first.len_utf8()),
            };
            self.position = end;
            if token != SKIP {
                return Lexeme { token, start, end };
            }
        }
    }

    /// Runs a match's scan function and changes the mode. Gives the token and its end.
    fn take(&mut self, (pattern, mut end): Match, text: &str) -> (usize, usize) {
        if let Some(scan) = pattern.scan {
            let rest = &text[self.position..];
            match scan(rest) {
                Some(length) if length > 0 && rest.is_char_boundary(length) => {
                    end = self.position + length;
                }
                _ => return (self.tables.invalid_token(), end),
            }
        }
        match pattern.mode_change {
            Some(ModeChange::Push(mode)) => {
                self.outer_modes.push(core::mem::replace(&mut self.mode, mode));
            }
            Some(ModeChange::Pop) => self.mode = self.outer_modes.pop().unwrap_or(self.mode),
            None => {}
        }
        (pattern.token, end)
    }

    /// The longest match that is not soft or that the parser can take. With no such match, the
    /// longest soft one, so that the error names a token.
    fn best_match(&mut self, bytes: &[u8], viable: Viable) -> Option<Match> {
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
                refused.extend_from_slice(more);
                refused.sort_unstable();
                refused.dedup();
                break;
            }
            match bytes.get(position).and_then(|&byte| lexer.extend(state, byte)) {
                Some(next) => (state, position) = (next, position + 1),
                None => break,
            }
        }
        self.dead_ends.record(last_state, last_position, position, &refused);
        best.or(unwanted)
    }
}
