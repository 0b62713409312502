//! All of the lexer's rules, from any place that has been reached.
//!
//! What the next token is depends on the modes and the lines, which a repair may change, and for soft
//! tokens on the parser's stack. So there is no one list of tokens to look ahead in.

use super::empty;
use super::layout::{Level, LineState, Lining, Searched};
use super::scanner::Scanner;
use super::stacks::Stacks;
use crate::format::{
    Features, Form, Lexeme, LexerStateId, ModeChange, ModeId, Pattern, PatternFlags, PatternId,
    Tables, Text, TokenId,
};
use crate::source::place::{Modes, Previous};
use crate::source::{Place, Read, Viable};
use alloc::{vec, vec::Vec};

/// What comes next in a text.
#[allow(clippy::large_enum_variant, reason = "it is only ever returned")]
pub(crate) enum Next {
    /// A skip, or with no pattern a byte-order mark.
    Skipped {
        pattern: Option<PatternId>,
        after: Place,
    },
    Token(Read),
}

/// What the lexer keeps between tokens. None of it changes what a place is followed by.
#[derive(Clone)]
pub(crate) struct TextLexer {
    pub(crate) tables: &'static Tables,
    pub(crate) scanner: Scanner,
    modes: Stacks<ModeId>,
    levels: Stacks<Level>,
    searched: Searched,
    rules: &'static Rules,
    /// `None` if there is only one mode.
    missing_from_mode: Option<MissingFromMode>,
}

type MissingFromMode = fn(&mut TextLexer, Text, &Read, Viable) -> Option<TokenId>;

/// The functions that come in two sizes. They are reached through pointers so that a grammar without
/// [`Features::CONTEXT`] links only the smaller.
struct Rules {
    next: fn(&mut TextLexer, Text, &Place, Viable) -> Next,
    empty_token: fn(&mut Scanner, &Tables, Text, &Place, Lexeme, Viable) -> Option<Read>,
    insert: fn(&mut TextLexer, &mut Place, TokenId),
    unwind: fn(&mut TextLexer, &mut Place, &[TokenId], Viable),
}

static WITHOUT_CONTEXT: Rules = Rules {
    next: TextLexer::next_with::<false>,
    empty_token: |_, _, _, _, _, _| None,
    insert: |_, _, _| {},
    unwind: |_, _, _, _| {},
};

static WITH_CONTEXT: Rules = Rules {
    next: TextLexer::next_with::<true>,
    empty_token: empty::empty_token,
    insert: TextLexer::insert_into_context,
    unwind: |lexer, place, tokens, viable| {
        if let Some(mut lining) = lexer.lining(lexer.tables, Text::default()) {
            lining.unwind(&mut place.context.lines, tokens, viable);
        }
    },
};

impl TextLexer {
    #[inline(always)]
    pub(crate) fn new(tables: &'static Tables) -> Self {
        let has_modes = !tables.attachments.mode_names.is_empty();
        Self {
            tables,
            scanner: Scanner::default(),
            modes: Stacks::EMPTY,
            levels: Stacks::EMPTY,
            searched: Searched::default(),
            rules: if tables.uses(Features::CONTEXT) { &WITH_CONTEXT } else { &WITHOUT_CONTEXT },
            missing_from_mode: if has_modes { Some(Self::token_of_other_mode) } else { None },
        }
    }

    /// Where an entry starts.
    #[inline(always)]
    pub(crate) fn first_place(tables: &Tables, entry: usize) -> Place {
        let mut place = Place::default();
        place.modes.current = tables.lexer.entry_mode(entry);
        if tables.lexer.layout.is_some() {
            place.context.lines = LineState::starting_at(0);
        }
        place
    }

    pub(crate) fn next(&mut self, text: Text, place: &Place, viable: Viable) -> Next {
        (self.rules.next)(self, text, place, viable)
    }

    /// The next token, after any skips.
    pub(crate) fn read(&mut self, text: Text, place: &Place, viable: Viable) -> Read {
        let mut place = *place;
        loop {
            match self.next(text, &place, viable) {
                Next::Skipped { after, .. } => place = after,
                Next::Token(read) => return read,
            }
        }
    }

    /// The written tokens in `span`, as if that were in the modes of `now`.
    pub(super) fn reread(
        &mut self,
        text: Text,
        now: &Place,
        span: core::ops::Range<usize>,
        each: &mut dyn FnMut(Text, Lexeme),
    ) {
        // Trails lead only forwards.
        let scanner = core::mem::take(&mut self.scanner);
        let mut place = Place { position: span.start, modes: now.modes, ..Place::default() };
        while place.position < span.end.min(text.len()) {
            let read = self.read(text, &place, &|_| false);
            if read.lexeme.form == Form::Written && read.lexeme.start < span.end {
                each(text, read.lexeme);
            }
            place = read.after;
        }
        self.scanner = scanner;
    }

    pub(crate) fn empty_token(
        &mut self,
        text: Text,
        place: &Place,
        real: Lexeme,
        viable: Viable,
    ) -> Option<Read> {
        (self.rules.empty_token)(&mut self.scanner, self.tables, text, place, real, viable)
    }

    pub(crate) fn missing_from_mode(
        &mut self,
        text: Text,
        found: &Read,
        viable: Viable,
    ) -> Option<(TokenId, &'static str)> {
        let token = self.missing_from_mode?(self, text, found, viable)?;
        Some((token, self.tables.attachments.mode_names[found.without.modes.current.index()]))
    }

    pub(super) fn after_inserting(&mut self, place: &Place, token: TokenId) -> Place {
        let mut after = *place;
        if self.missing_from_mode.is_some() {
            let mut patterns =
                self.tables.lexer.patterns().filter(|pattern| pattern.token == Some(token));
            after.modes =
                self.change(place.modes, patterns.find_map(|pattern| pattern.mode_change));
        }
        (self.rules.insert)(self, &mut after, token);
        after
    }

    pub(super) fn unwind(&mut self, place: &mut Place, tokens: &[TokenId], viable: Viable) {
        (self.rules.unwind)(self, place, tokens, viable);
    }

    /// Whether a run from any of `starts` can go on to match a pattern that is `wanted`.
    pub(crate) fn can_reach(
        &self,
        starts: &[LexerStateId],
        wanted: &dyn Fn(Pattern) -> bool,
    ) -> bool {
        let lexer = &self.tables.lexer;
        let mut pending = Vec::from(starts);
        let mut seen = vec![false; lexer.state_count()];
        while let Some(from) = pending.pop() {
            for state in lexer.targets(from) {
                if !core::mem::replace(&mut seen[state.index()], true) {
                    if lexer.accepts(state).any(|accept| wanted(lexer.pattern(accept.pattern))) {
                        return true;
                    }
                    pending.push(state);
                }
            }
        }
        false
    }

    fn next_with<const CONTEXT: bool>(
        &mut self,
        text: Text,
        place: &Place,
        viable: Viable,
    ) -> Next {
        let tables = self.tables;
        let start = place.position;
        let mut place = *place;
        let is_end = start >= text.len();
        if CONTEXT
            && (is_end || place.context.lines.is_before_token)
            && let Some(made) = self.layout_read(text, &mut place, viable)
        {
            return Next::Token(made);
        } else if is_end {
            let end = Lexeme::new(TokenId::END, Form::Written, text.len()..text.len());
            return Next::Token(Read::simple(end, place));
        }

        let piece = self.scanner.piece::<CONTEXT>(tables, text, &place, viable);
        let pattern = piece.pattern.map(|id| tables.lexer.pattern(id));
        let modes = self.change(place.modes, pattern.and_then(|pattern| pattern.mode_change));
        let token = match pattern {
            Some(Pattern { token: Some(token), .. }) => token,
            Some(skip) => {
                if CONTEXT && tables.lexer.layout.is_some() && !skip.flags.has(PatternFlags::JOINS)
                {
                    place.context.lines.skip_again(
                        text.bytes,
                        start..piece.end,
                        &mut self.searched,
                    );
                }
                let after = Place { position: piece.end, modes, ..place };
                return Next::Skipped { pattern: piece.pattern, after };
            }
            None if piece.end == text.byte_order_mark() => {
                return Next::Skipped {
                    pattern: None,
                    after: past_byte_order_mark(tables, place, piece.end),
                };
            }
            None => tables.invalid_token(),
        };
        if CONTEXT && let Some(made) = self.layout_read(text, &mut place, viable) {
            return Next::Token(made);
        }

        let written = |token, pattern: Option<PatternId>| Lexeme {
            pattern: pattern.unwrap_or(Lexeme::ANY_PATTERN),
            ..Lexeme::new(token, Form::Written, start..piece.end)
        };
        let lexeme = written(token, piece.pattern);
        let rival =
            piece.rival.and_then(|id| Some(written(tables.lexer.pattern(id).token?, Some(id))));
        let without = Place { position: piece.end, ..place };
        let mut after = Place { modes, ..without };
        if CONTEXT {
            pass(tables, &mut after, lexeme);
        }
        Next::Token(Read { lexeme, rival, after, without })
    }

    /// The token that layout makes before the real one at `place`. With none, `place` is updated.
    fn layout_read(&mut self, text: Text, place: &mut Place, viable: Viable) -> Option<Read> {
        let mut lining = self.lining(self.tables, text)?;
        let before = place.context.lines;
        let lexeme = lining.token_before(&mut place.context.lines, place.position, viable)?;
        let mut without = *place;
        without.context.lines =
            lining.without(lexeme.token, place.position, before, place.context.lines);
        Some(Read { lexeme, rival: None, after: *place, without })
    }

    /// `tables` are its own. The machine's loop has them as a constant, which `self.tables` is not.
    #[inline(always)]
    pub(super) fn lining<'a>(
        &'a mut self,
        tables: &'a Tables,
        text: Text<'a>,
    ) -> Option<Lining<'a>> {
        let layout = tables.lexer.layout?;
        Some(Lining { tables, layout, levels: &mut self.levels, bytes: text.bytes })
    }

    fn change(&mut self, modes: Modes, change: Option<ModeChange>) -> Modes {
        match change {
            None => modes,
            Some(ModeChange::Switch(mode)) => Modes { current: ModeId(mode as u32), ..modes },
            Some(ModeChange::Push(mode)) => Modes {
                current: ModeId(mode as u32),
                outer: self.modes.push(modes.outer, modes.current),
            },
            Some(ModeChange::Pop) => self
                .modes
                .pop(modes.outer)
                .map_or(modes, |(current, outer)| Modes { current, outer }),
        }
    }

    fn insert_into_context(&mut self, place: &mut Place, token: TokenId) {
        let literal = self.tables.attachments.literals.get(token.index());
        if literal.is_some_and(|literal| !literal.is_empty()) {
            place.context.previous =
                Previous { start: place.position, end: place.position, inserted: Some(token) };
        }
        place.context.empties = 0;
        if let Some(mut lining) = self.lining(self.tables, Text::default()) {
            lining.insert(&mut place.context.lines, token);
        }
    }

    fn token_of_other_mode(&mut self, text: Text, found: &Read, viable: Viable) -> Option<TokenId> {
        let current = found.without.modes.current;
        let mut place = Place { position: found.lexeme.start, ..found.without };
        let modes = (0..self.tables.attachments.mode_names.len() as u32).map(ModeId);
        modes.filter(|&mode| mode != current && found.lexeme.form == Form::Written).find_map(
            |mode| {
                place.modes.current = mode;
                let Next::Token(Read { lexeme: Lexeme { token, end, .. }, .. }) =
                    self.next(text, &place, viable)
                else {
                    return None;
                };
                let is_here = || {
                    self.can_reach(&self.tables.lexer.starts(current), &|pattern| {
                        pattern.token == Some(token)
                    })
                };
                (end > place.position && viable(token) && !is_here()).then_some(token)
            },
        )
    }
}

/// Takes note of a written token in the context of the place after it.
#[inline(always)]
pub(super) fn pass(tables: &Tables, place: &mut Place, lexeme: Lexeme) {
    if tables.uses(Features::PREVIOUS_TOKEN) {
        place.context.previous = Previous { start: lexeme.start, end: lexeme.end, inserted: None };
    }
    if tables.lexer.has_empty_tokens() {
        place.context.empties = 0;
    }
    if tables.lexer.layout.is_some() {
        place.context.lines.pass(tables, lexeme.token);
    }
}

/// The mark is no part of the first line, nor of the first gap.
fn past_byte_order_mark(tables: &Tables, mut place: Place, end: usize) -> Place {
    place.position = end;
    if tables.uses(Features::PREVIOUS_TOKEN) {
        place.context.previous = Previous { start: end, end, inserted: None };
    }
    if tables.lexer.layout.is_some() {
        place.context.lines = LineState::starting_at(end);
    }
    place
}
