//! Reads plain tokens ahead of the parser, many at a time.
//!
//! A stream can go no faster than one table load after another. So long tokens are leapt over, and
//! short ones are read by two streams at once, the second from a guess at where a token starts.

use super::stream::{CAPACITY, Cut, Cuts, NO_CUTS, STRIDE, Stream};
use super::{Scanner, Viable};
use crate::tables::{END, Edges, Lexeme, Run, SKIP, Tables};

/// Tokens and skips count as long if they average more bytes than this.
const LONG: usize = 10;
/// The bytes of a token that are read before a leap over the rest is tried, among long tokens and
/// among short ones. A leap pays only if it is long, or if the processor can guess that it is coming.
const PATIENCE: [usize; 2] = [2, 32];
/// The cuts that the first of two streams should make before the line that it stops at.
const AIM: usize = 128;
/// A stream with fewer cuts has met a token that is not plain, and the next may well do so too.
const FEW: u8 = 100;

/// The tokens read ahead of the parser.
pub(crate) struct Batch {
    /// It stands after all that has been read, by both streams.
    scanner: Scanner,
    /// The token there is not plain.
    trapped: bool,
    /// The bytes and the cuts of the last stream, which the next is taken to resemble.
    last: (usize, u8),
    /// The cuts of each stream, and how many of the second's are still to be handed out.
    cuts: [Cuts; 2],
    waiting: u8,
    slots: Slots,
}

/// Tokens, with no skips among them.
struct Slots {
    tokens: [u16; CAPACITY],
    starts: [usize; CAPACITY],
    ends: [usize; CAPACITY],
}

impl Slots {
    #[inline(always)]
    fn set(&mut self, slot: u8, lexeme: Lexeme) {
        self.tokens[slot as usize] = lexeme.token as u16;
        self.starts[slot as usize] = lexeme.start;
        self.ends[slot as usize] = lexeme.end;
    }

    /// Takes the tokens between the cuts, and gives their number.
    #[inline(never)]
    fn fill(&mut self, cuts: &[Cut], tables: &Tables) -> u8 {
        let (mut count, mut start, tokens) = (0, cuts[0].position(), tables.lexer.plain_tokens);
        for cut in &cuts[1..] {
            let (token, end) = (tokens.at(cut.state()), cut.position());
            self.set(count, Lexeme { token, start, end });
            (count, start) = (count + u8::from(token != SKIP), end);
        }
        count
    }
}

impl Batch {
    #[inline]
    pub(crate) fn new(tables: &'static Tables) -> Self {
        Self {
            scanner: Scanner::new(tables),
            trapped: false,
            last: (0, 0),
            cuts: [NO_CUTS; 2],
            waiting: 0,
            slots: Slots { tokens: [0; CAPACITY], starts: [0; CAPACITY], ends: [0; CAPACITY] },
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, slot: u8) -> Lexeme {
        let (Slots { tokens, starts, ends }, slot) = (&self.slots, slot as usize);
        Lexeme { token: tokens[slot] as usize, start: starts[slot], end: ends[slot] }
    }

    /// Replaces the batch with the tokens that follow it, and gives their number: at least one.
    /// A soft token only ever comes first, so `viable` need only know the parser as it is now.
    pub(crate) fn refill(&mut self, text: &str, viable: Viable) -> u8 {
        let (bytes, mut count) = (text.as_bytes(), 0);
        // While a dead end lies ahead, only the scanner knows not to run down it again.
        if self.waiting == 0 && !self.trapped && self.scanner.dead_ends.is_empty() {
            count = self.fill(bytes, self.split(bytes));
        }
        if count == 0 && self.waiting > 0 {
            let waiting = core::mem::take(&mut self.waiting) as usize;
            count = self.slots.fill(&self.cuts[1][..waiting], self.scanner.tables);
        }
        if count > 0 {
            return count;
        }
        self.trapped = false;
        let lexeme = self.scanner.next(text, viable);
        self.slots.set(0, lexeme);
        1
    }

    /// Replaces the batch with the plain tokens from this position and mode on, and gives their
    /// number. It is for a caller that reads all other tokens with a `scanner` of its own.
    pub(crate) fn refill_at(&mut self, text: &str, place: (usize, usize), scanner: &Scanner) -> u8 {
        (self.scanner.position, self.scanner.mode) = place;
        if scanner.dead_ends.is_empty() { self.fill(text.as_bytes(), None) } else { 0 }
    }

    fn has_long_tokens(&self) -> bool {
        self.last.0 > LONG * self.last.1 as usize
    }

    /// Where a second stream should start: after the indentation of a line that is far enough ahead.
    fn split(&self, bytes: &[u8]) -> Option<usize> {
        let (first, (length, count)) = (self.scanner.position, self.last);
        if count < FEW || self.has_long_tokens() {
            return None;
        }
        let reach = length * AIM / count as usize;
        let window = bytes.get(first + reach..)?.get(..reach * 2 / 3)?;
        let line = &window[Run::LINE.length(window)..];
        let indentation = line.iter().position(|byte| !byte.is_ascii_whitespace())?;
        let split = first + reach + (window.len() - line.len()) + indentation;
        (indentation > 0 && bytes.len() - split > split - first).then_some(split)
    }

    fn fill(&mut self, bytes: &[u8], split: Option<usize>) -> u8 {
        let (tables, first) = (self.scanner.tables, self.scanner.position);
        let cuts = match (tables.lexer.narrow, split) {
            (Some(narrow), None) => self.read_by_one(narrow, bytes),
            (Some(narrow), Some(split)) => self.read_by_two(narrow, bytes, split),
            (None, None) => self.read_by_one(tables.lexer.wide(), bytes),
            (None, Some(split)) => self.read_by_two(tables.lexer.wide(), bytes, split),
        };
        let cuts = &self.cuts[0][..cuts as usize];
        self.last = (cuts[cuts.len() - 1].position() - first, cuts.len() as u8);
        let (count, end) = (self.slots.fill(cuts, tables), bytes.len());
        self.slots.set(count, Lexeme { token: END, start: end, end });
        count + u8::from(self.scanner.position == end)
    }

    /// The start state and the trap.
    fn states(&self) -> [usize; 2] {
        let lexer = &self.scanner.tables.lexer;
        [lexer.starts.at(self.scanner.mode), lexer.trap]
    }

    /// Gives the number of cuts.
    #[inline(never)]
    fn read_by_one<E: Edges>(&mut self, edges: E, bytes: &[u8]) -> u8 {
        let (lexer, mut position) = (&self.scanner.tables.lexer, self.scanner.position);
        let patience = PATIENCE[usize::from(!self.has_long_tokens())];
        let mut stream = Stream::new(edges, self.states(), position, &mut self.cuts[0]);
        self.trapped = false;
        while stream.has_room() && !stream.is_trapped() {
            let Some(stride) = bytes.get(position..).and_then(<[u8]>::first_chunk::<STRIDE>) else {
                stream.step_to_end(bytes, position);
                self.trapped = lexer.plain_tokens.at(stream.state.into()) == SKIP;
                if !self.trapped {
                    stream.finish(bytes.len());
                }
                break;
            };
            for &byte in stride {
                stream.step(byte, position);
                position += 1;
            }
            if position - stream.start() > patience {
                position += lexer.run(stream.state.into()).length(&bytes[position..]);
            }
        }
        self.scanner.position = stream.start();
        self.trapped |= stream.is_trapped();
        stream.count
    }

    /// The first stream reads up to the byte at `split`. If it starts a token there, the second has
    /// read just what the first would have gone on to. If not, the second is thrown away.
    #[inline(never)]
    fn read_by_two<E: Edges>(&mut self, edges: E, bytes: &[u8], split: usize) -> u8 {
        let (first, states, [near_cuts, far_cuts]) =
            (self.scanner.position, self.states(), &mut self.cuts);
        let mut near = Stream::new(edges, states, first, near_cuts);
        let mut far = Stream::new(edges, states, split, far_cuts);

        let (odd, strides) = bytes[first..=split].as_rchunks::<STRIDE>();
        let (mut position, mut ahead) = (first + odd.len(), split);
        near.step_to_end(&bytes[..position], first);
        for (near_bytes, far_bytes) in strides.iter().zip(bytes[split..].as_chunks::<STRIDE>().0) {
            if !near.has_room() || !far.has_room() || near.is_trapped() {
                break;
            }
            for index in 0..STRIDE {
                near.step(near_bytes[index], position + index);
                far.step(far_bytes[index], ahead + index);
            }
            (position, ahead) = (position + STRIDE, ahead + STRIDE);
        }
        let is_joined = near.start() == split;
        (self.scanner.position, self.trapped, self.waiting) = match is_joined {
            true => (far.start(), far.is_trapped(), far.count),
            false => (near.start(), near.is_trapped(), 0),
        };
        near.count
    }
}
