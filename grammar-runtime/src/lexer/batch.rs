//! Lexes many plain tokens at once, with no branch that depends on the text.
//!
//! A lexer that branches at the end of each token mispredicts about once a token. This one writes a
//! slot on every byte, and moves to the next slot by arithmetic.

use super::{Scanner, Viable};
use crate::tables::{END, Lexeme, LexerTables, SKIP, Tables};
use core::hint::select_unpredictable;

/// Slots are indexed by a `u8`, which needs no bounds check.
const SLOTS: usize = 256;
/// The bytes lexed between two looks at where the lexer has got to.
const STRIDE: usize = 8;

/// The tokens read ahead of the parser.
pub(crate) struct Batch {
    scanner: Scanner,
    /// The token after this batch is not plain.
    trapped: bool,
    tokens: [u16; SLOTS],
    starts: [usize; SLOTS],
    ends: [usize; SLOTS],
}

/// The DFA in the middle of a batch.
struct Run {
    state: usize,
    /// Where the current token started.
    start: usize,
    count: u8,
}

impl Batch {
    #[inline]
    pub(crate) fn new(tables: &'static Tables) -> Self {
        Self {
            scanner: Scanner::new(tables),
            trapped: false,
            tokens: [0; SLOTS],
            starts: [0; SLOTS],
            ends: [0; SLOTS],
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, slot: u8) -> Lexeme {
        let slot = slot as usize;
        Lexeme { token: self.tokens[slot] as usize, start: self.starts[slot], end: self.ends[slot] }
    }

    /// Replaces the batch with the tokens that follow it, and gives their number: at least one.
    /// A soft token only ever comes first, so `viable` need only know the parser as it is now.
    pub(crate) fn refill(&mut self, text: &str, viable: Viable) -> u8 {
        // While a dead end lies ahead, only the scanner knows not to run down it again.
        if !self.trapped && self.scanner.dead_ends.is_empty() {
            let count = self.fill(text.as_bytes());
            if count > 0 {
                return count;
            }
        }
        self.trapped = false;
        let lexeme = self.scanner.next(text, viable);
        self.set(0, lexeme);
        1
    }

    /// Replaces the batch with the plain tokens from this position and mode on, and gives their
    /// number. It is for a caller that reads all other tokens with a `scanner` of its own.
    pub(crate) fn refill_at(&mut self, text: &str, place: (usize, usize), scanner: &Scanner) -> u8 {
        (self.scanner.position, self.scanner.mode) = place;
        if scanner.dead_ends.is_empty() { self.fill(text.as_bytes()) } else { 0 }
    }

    #[inline(always)]
    fn set(&mut self, slot: u8, lexeme: Lexeme) {
        self.tokens[slot as usize] = lexeme.token as u16;
        self.starts[slot as usize] = lexeme.start;
        self.ends[slot as usize] = lexeme.end;
    }

    fn fill(&mut self, bytes: &[u8]) -> u8 {
        let lexer = &self.scanner.tables.lexer;
        let mut position = self.scanner.position;
        let mut run = Run { state: lexer.starts.at(self.scanner.mode), start: position, count: 0 };
        // The last stride may be followed by a token and the end.
        while (run.count as usize) < SLOTS - STRIDE - 2 && run.state != lexer.trap {
            let Some(stride) = bytes[position..].first_chunk::<STRIDE>() else {
                self.finish(&mut run, lexer, bytes, position);
                break;
            };
            for (offset, &byte) in stride.iter().enumerate() {
                self.step(&mut run, lexer, byte, position + offset);
            }
            let in_long_token = run.start <= position;
            position += STRIDE;
            if in_long_token && run.state > lexer.trap {
                let stays = |&&byte: &&u8| lexer.edge(run.state, byte) == run.state;
                position += bytes[position..].iter().take_while(stays).count();
            }
        }
        self.scanner.position = run.start;
        self.trapped = run.state == lexer.trap;
        run.count
    }

    #[inline(always)]
    fn step(&mut self, run: &mut Run, lexer: &LexerTables, byte: u8, position: usize) {
        let next = lexer.edge(run.state, byte);
        let token = lexer.plain_tokens.at(run.state);
        let ended = next < lexer.trap;
        self.set(run.count, Lexeme { token, start: run.start, end: position });
        run.count += u8::from(ended & (token != SKIP));
        run.start = select_unpredictable(ended, position, run.start);
        run.state = next;
    }

    /// Lexes the last few bytes of the text.
    #[inline(always)]
    fn finish(&mut self, run: &mut Run, lexer: &LexerTables, bytes: &[u8], from: usize) {
        for (position, &byte) in bytes.iter().enumerate().skip(from) {
            self.step(run, lexer, byte, position);
        }
        let (token, end) = (lexer.plain_tokens.at(run.state), bytes.len());
        if token == SKIP {
            run.state = lexer.trap;
            return;
        }
        self.set(run.count, Lexeme { token, start: run.start, end });
        self.set(run.count + 1, Lexeme { token: END, start: end, end });
        run.count += 2;
        run.start = end;
    }
}
