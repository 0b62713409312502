//! Lexes many plain tokens at once, with no branch that depends on the text.
//!
//! A lexer that branches at the end of each token mispredicts about once a token. This one writes a
//! slot on every byte, and moves to the next slot by arithmetic.

use super::{Scanner, Viable};
use crate::tables::{END, Edges, Lexeme, SKIP, Tables};
use core::hint::select_unpredictable;

/// Slots are indexed by a `u8`, which needs no bounds check.
const SLOTS: usize = 256;
/// The bytes lexed between two looks at where the lexer has got to.
const STRIDE: usize = 8;
/// The two values of `Batch::patience`.
const EAGER: usize = 2;
const PATIENT: usize = 32;

/// The tokens read ahead of the parser.
pub(crate) struct Batch {
    scanner: Scanner,
    /// The token after this batch is not plain.
    trapped: bool,
    /// How long a token must be before the lexer tries to leap over the rest of it.
    patience: usize,
    tokens: [u16; SLOTS],
    starts: [usize; SLOTS],
    ends: [usize; SLOTS],
}

/// The DFA in the middle of a batch.
struct Progress<State> {
    state: State,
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
            patience: STRIDE,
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
        match lexer.narrow {
            Some(narrow) => self.fill_by(narrow, bytes),
            None => self.fill_by(lexer.wide(), bytes),
        }
    }

    #[inline(never)]
    fn fill_by<E: Edges>(&mut self, edges: E, bytes: &[u8]) -> u8 {
        let lexer = &self.scanner.tables.lexer;
        let (trap, first) = (E::state(lexer.trap), self.scanner.position);
        let state = E::state(lexer.starts.at(self.scanner.mode));
        let (mut position, mut at) = (first, Progress { state, start: first, count: 0 });
        // The last stride may be followed by a token and the end.
        while (at.count as usize) < SLOTS - STRIDE - 2 && at.state != trap {
            let Some(stride) = bytes.get(position..).and_then(<[u8]>::first_chunk::<STRIDE>) else {
                self.finish(&mut at, edges, bytes, position);
                break;
            };
            for &byte in stride {
                self.step(&mut at, edges, trap, byte, position);
                position += 1;
            }
            if position - at.start > self.patience {
                position += lexer.run(at.state.into()).length(&bytes[position..]);
            }
        }
        // A leap pays only if it is long, or if the processor can guess that it is coming.
        let has_long_tokens = at.start - first > 2 * STRIDE * at.count as usize;
        self.patience = if has_long_tokens { EAGER } else { PATIENT };
        self.scanner.position = at.start;
        self.trapped = at.state == trap;
        at.count
    }

    #[inline(always)]
    fn step<E: Edges>(
        &mut self,
        at: &mut Progress<E::State>,
        edges: E,
        trap: E::State,
        byte: u8,
        position: usize,
    ) {
        let next = edges.next(at.state, byte);
        let token = edges.plain_token(at.state);
        self.set(at.count, Lexeme { token, start: at.start, end: position });
        at.count += u8::from(edges.ends_token(at.state, next));
        at.start = select_unpredictable(next < trap, position, at.start);
        at.state = next;
    }

    /// Lexes the last few bytes of the text.
    #[inline(always)]
    fn finish<E: Edges>(
        &mut self,
        at: &mut Progress<E::State>,
        edges: E,
        bytes: &[u8],
        from: usize,
    ) {
        let trap = E::state(self.scanner.tables.lexer.trap);
        for (position, &byte) in bytes.iter().enumerate().skip(from) {
            self.step(at, edges, trap, byte, position);
        }
        let (token, end) = (edges.plain_token(at.state), bytes.len());
        if token == SKIP {
            at.state = trap;
            return;
        }
        self.set(at.count, Lexeme { token, start: at.start, end });
        self.set(at.count + 1, Lexeme { token: END, start: end, end });
        at.count += 2;
        at.start = end;
    }
}
