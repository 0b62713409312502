//! Text that can be lexed from any place that has been reached, as often as need be.
//!
//! What the next token is depends on the modes, which a repair may change, and for soft tokens on
//! the parser's stack. So there is no one list of tokens to look ahead in.

use super::{Input, Place, Read, Values};
use crate::lexer::{Batch, Piece, Scanner, Viable};
use crate::simulate::Memory;
use crate::tables::{ModeChange, Tables};
use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::{cell::RefCell, ops::Range};

/// Lexing the same text again, in another mode, counts as work.
const BYTES_IN_A_STEP: usize = 16;

/// A scanner whose every stack of modes has a number, so that a [`Place`] is cheap to keep.
#[derive(Clone)]
pub(crate) struct TextLexer {
    tables: &'static Tables,
    scanner: Scanner,
    /// A tree, whose root is the first.
    stacks: Vec<ModeStack>,
}

#[derive(Clone)]
struct ModeStack {
    mode: usize,
    outer: usize,
    /// The first stack that is one taller, and the next one with the same `outer`; or 0.
    first_inner: usize,
    sibling: usize,
}

impl TextLexer {
    pub(crate) fn new(tables: &'static Tables) -> Self {
        let stacks = vec![ModeStack { mode: 0, outer: 0, first_inner: 0, sibling: 0 }];
        Self { tables, scanner: Scanner::new(tables), stacks }
    }

    /// Forgets what was learnt about a shorter text.
    pub(crate) fn text_has_grown(&mut self) {
        self.scanner = Scanner::new(self.tables);
    }

    /// One match, and the place after it.
    pub(crate) fn piece(&mut self, text: &str, place: Place, viable: Viable) -> (Piece, Place) {
        let mode = self.stacks[place.modes].mode;
        let piece = self.scanner.piece_at(text, (place.position, mode), viable);
        let modes = self.change(place.modes, piece.mode_change);
        let position = piece.lexeme.end;
        (piece, Place { position, modes })
    }

    fn token(&mut self, text: &str, mut place: Place, viable: Viable) -> Read {
        loop {
            let (piece, after) = self.piece(text, place, viable);
            if !piece.is_skipped() {
                let without = Place { modes: place.modes, ..after };
                return Read { lexeme: piece.lexeme, after, without };
            }
            place = after;
        }
    }

    fn change(&mut self, modes: usize, change: Option<ModeChange>) -> usize {
        let mode = match change {
            None => return modes,
            Some(ModeChange::Pop) => return self.stacks[modes].outer,
            Some(ModeChange::Push(mode)) => mode,
        };
        let mut inner = self.stacks[modes].first_inner;
        while inner != 0 && self.stacks[inner].mode != mode {
            inner = self.stacks[inner].sibling;
        }
        if inner == 0 {
            inner = self.stacks.len();
            let sibling = core::mem::replace(&mut self.stacks[modes].first_inner, inner);
            self.stacks.push(ModeStack { mode, outer: modes, first_inner: 0, sibling });
        }
        inner
    }
}

/// Text for recovery.
pub(crate) struct TextInput<'a> {
    text: &'a str,
    lexer: TextLexer,
    values: &'a mut dyn Values,
    peeked: BTreeMap<Place, Vec<Peeked>>,
    /// The end of the furthest token that was peeked at.
    furthest: usize,
    /// Plain tokens, which no state of the parser changes, read the fast way.
    batch: Batch,
    slots: Range<u8>,
    /// The place before the first of `slots`.
    batch_place: Place,
    /// Listed at the first insertion.
    mode_changes: Option<Vec<(usize, ModeChange)>>,
}

/// A token, and the answers about soft tokens that it depends on.
struct Peeked {
    read: Read,
    answers: Vec<(usize, bool)>,
}

impl<'a> TextInput<'a> {
    pub(crate) fn new(tables: &'static Tables, text: &'a str, values: &'a mut dyn Values) -> Self {
        Self {
            text,
            lexer: TextLexer::new(tables),
            values,
            peeked: BTreeMap::new(),
            furthest: 0,
            batch: Batch::new(tables),
            slots: 0..0,
            batch_place: Place::default(),
            mode_changes: None,
        }
    }

    /// The token at `place`, if it is plain.
    fn plain(&mut self, place: Place) -> Option<Read> {
        while self.batch_place.position < place.position && self.next_in_batch().is_some() {}
        if self.batch_place != place || self.slots.is_empty() {
            let start = (place.position, self.lexer.stacks[place.modes].mode);
            self.slots = 0..self.batch.refill_at(self.text, start, &self.lexer.scanner);
            self.batch_place = place;
        }
        self.next_in_batch()
    }

    fn next_in_batch(&mut self) -> Option<Read> {
        let lexeme = self.batch.get(self.slots.next()?);
        self.batch_place.position = lexeme.end;
        Some(Read { lexeme, after: self.batch_place, without: self.batch_place })
    }

    fn recall(&self, place: Place, viable: Viable) -> Option<Read> {
        let holds =
            |peeked: &&Peeked| peeked.answers.iter().all(|&(token, is)| viable(token) == is);
        Some(self.peeked.get(&place)?.iter().find(holds)?.read)
    }
}

impl Input for TextInput<'_> {
    fn peek(&mut self, place: Place, viable: Viable, memory: &Memory) -> Read {
        if let Some(read) = self.recall(place, viable) {
            return read;
        }
        let answers = RefCell::new(Vec::new());
        let read = self.lexer.token(self.text, place, &|token| {
            let (answer, mut answers) = (viable(token), answers.borrow_mut());
            if !answers.contains(&(token, answer)) {
                answers.push((token, answer));
            }
            answer
        });
        let again = self.furthest.min(read.after.position).saturating_sub(place.position);
        memory.spend(again / BYTES_IN_A_STEP);
        self.furthest = self.furthest.max(read.after.position);
        self.peeked.entry(place).or_default().push(Peeked { read, answers: answers.into_inner() });
        read
    }

    fn read(&mut self, place: Place, viable: Viable, _: &Memory) -> Read {
        let known = self.recall(place, viable).or_else(|| self.plain(place));
        known.unwrap_or_else(|| self.lexer.token(self.text, place, viable))
    }

    fn pass(&mut self, place: Place) {
        if place.position >= self.furthest && !self.peeked.is_empty() {
            self.peeked.clear();
        }
    }

    fn after_inserting(&mut self, place: Place, token: usize) -> Place {
        let lexer = &self.lexer.tables.lexer;
        let changes = self.mode_changes.get_or_insert_with(|| lexer.mode_changes().collect());
        let change = changes.iter().find(|change| change.0 == token).map(|change| change.1);
        Place { modes: self.lexer.change(place.modes, change), ..place }
    }

    fn values(&mut self) -> &mut dyn Values {
        self.values
    }
}
