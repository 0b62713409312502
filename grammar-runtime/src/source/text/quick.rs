//! A text as the machine's source.
//!
//! The quick way reads the longest match, by the coded automaton as far as that goes. It gives up, and
//! leaves the token to [`TextLexer`], if it would have to back up, change the mode or call a scan function.

use super::coded::{Automaton, Uncoded};
use super::lexer::{Next, TextLexer, pass};
use super::scanner::holds;
use crate::format::{
    Coded, Features, Form, Lexeme, LexerStateId, PatternFlags, Tables, Text, TokenId,
};
use crate::machine::{Reader, Skipped};
use crate::source::{Peek, Place, Read, Source, Viable};
use alloc::collections::VecDeque;
use core::{marker::PhantomData, ops::Range};

pub(crate) struct TextSource<'input, A = Uncoded> {
    text: Text<'input>,
    automaton: PhantomData<A>,
    lexer: TextLexer,
    place: Place,
    /// Before the token that the machine has read last. Its modes are not kept.
    before: Place,
    /// The skips that have been passed, and whose actions have not run.
    skipped: VecDeque<Skipped>,
}

/// What the tables make of a match that the coded automaton has left to them.
enum Finished {
    Token(Lexeme),
    SkippedTo(usize),
    Unusual,
}

impl<'input> TextSource<'input> {
    /// One that reads by the tables alone.
    #[inline(always)]
    pub(crate) fn uncoded(tables: &'static Tables, entry: usize, text: Text<'input>) -> Self {
        Self::new(tables, entry, text)
    }
}

impl<'input, A: Automaton> TextSource<'input, A> {
    #[inline(always)]
    pub(crate) fn new(tables: &'static Tables, entry: usize, text: Text<'input>) -> Self {
        let place = TextLexer::first_place(tables, entry);
        Self {
            text,
            automaton: PhantomData,
            lexer: TextLexer::new(tables),
            place,
            before: place,
            skipped: VecDeque::new(),
        }
    }

    #[inline(always)]
    fn finish(
        &mut self,
        tables: &Tables,
        coded: Coded,
        viable: impl Fn(TokenId) -> bool,
    ) -> Finished {
        let lexer = &tables.lexer;
        let Coded { start, mut end, .. } = coded;
        if start >= self.text.len() {
            return Finished::Token(Lexeme::new(TokenId::END, Form::Written, start..start));
        }
        let mut state = coded.as_state().unwrap_or_else(|| {
            end = start;
            lexer.start(self.place.modes.current, self.text, start)
        });
        while let Some(next) = self.text.bytes.get(end).map(|&byte| lexer.next(state, byte))
            && next != LexerStateId::DEAD
        {
            state = next;
            end += 1;
        }

        // A guard that the verdict names has been asked.
        for accept in lexer.accepts(state).skip(coded.as_guarded().is_some().into()) {
            let pattern = lexer.pattern(accept.pattern);
            if tables.uses(Features::CONTEXT) {
                let guard = |guard| self.guard_holds(tables, guard, start..end);
                let looks_right = accept
                    .lookahead
                    .is_none_or(|ahead| holds(lexer, ahead, &self.text.bytes[end..]));
                if !looks_right || !pattern.guard.is_none_or(guard) {
                    continue;
                }
            }
            if tables.uses(Features::SOFT_TOKENS)
                && pattern.flags.has(PatternFlags::SOFT)
                && !pattern.token.is_some_and(&viable)
            {
                continue;
            }
            let is_unusual = pattern.flags.has(PatternFlags::TRIED.or(PatternFlags::JOINS));
            if is_unusual || pattern.mode_change.is_some() || pattern.scan.is_some() {
                break;
            } else if let Some(token) = pattern.token {
                let lexeme = Lexeme::new(token, Form::Written, start..end);
                let continues = tables.uses(Features::CONTINUED_TOKENS);
                return Finished::Token(if continues {
                    Lexeme { pattern: accept.pattern, ..lexeme }
                } else {
                    lexeme
                });
            } else if tables.uses(Features::SKIP_ACTIONS)
                && pattern.flags.has(PatternFlags::HAS_ACTION)
            {
                self.skipped.push_back(Skipped { pattern: accept.pattern, span: start..end });
            }
            return Finished::SkippedTo(end);
        }
        Finished::Unusual
    }

    #[inline(always)]
    fn guard_holds(&self, tables: &Tables, guard: usize, span: Range<usize>) -> bool {
        tables.attachments.guards[guard](self.place.site(tables, self.text, span.start, span.end))
    }

    /// The token that layout makes before the real one at `start`.
    #[inline(always)]
    fn layout_token(&mut self, tables: &Tables, start: usize, viable: Viable) -> Option<Lexeme> {
        self.place.position = start;
        let lines = &mut self.place.context.lines;
        let made = self.lexer.lining(tables, self.text)?.token_before(lines, start, viable)?;
        // Field by field, or the loop would keep every lexeme in memory for the sake of this one.
        Some(Lexeme::new(made.token, made.form, made.span()))
    }

    #[inline]
    fn go_back(&mut self, tables: &Tables) {
        self.place.copy_from(tables, &self.before);
        while tables.uses(Features::SKIP_ACTIONS)
            && self.skipped.back().is_some_and(|skipped| skipped.span.start >= self.place.position)
        {
            self.skipped.pop_back();
        }
    }
}

impl<A: Automaton> Reader for TextSource<'_, A> {
    type Payload = ();

    const HEARS_ACTIONS: bool = false;

    /// While there is a trail, the longest match may be far off and of no use.
    #[inline(always)]
    fn is_ready(&self, tables: &Tables, end: usize) -> bool {
        self.lexer.scanner.trails.is_empty()
            && (tables.uses(Features::CONTEXT) || self.place.position == end)
    }

    #[inline(always)]
    fn next(
        &mut self,
        tables: &Tables,
        end: usize,
        viable: impl Fn(TokenId) -> bool + Copy,
    ) -> Option<Lexeme> {
        let has_layout = tables.lexer.layout.is_some();
        let mut gap_start = end;
        if tables.uses(Features::CONTEXT) {
            self.before.copy_from(tables, &self.place);
            gap_start = self.place.position;
        }
        if has_layout
            && self.place.context.lines.is_before_token
            && let Some(made) = self.layout_token(tables, gap_start, &{ viable })
        {
            return Some(made);
        }

        let mut position = gap_start;
        let lexeme = loop {
            let coded = A::lex(self.place.modes.current, self.text.bytes, position);
            if let Some(token) = coded.as_token() {
                break Lexeme::new(token, Form::Written, coded.start..coded.end);
            }
            if tables.uses(Features::SOFT_TOKENS)
                && let Some(token) = coded.as_soft()
                && viable(token)
            {
                break Lexeme::new(token, Form::Written, coded.start..coded.end);
            }
            if tables.uses(Features::PREVIOUS_TOKEN)
                && let Some((token, guard)) = coded.as_guarded()
                && self.guard_holds(tables, guard, coded.start..coded.end)
            {
                break Lexeme::new(token, Form::Written, coded.start..coded.end);
            }
            match self.finish(tables, coded, viable) {
                Finished::Token(lexeme) => break lexeme,
                Finished::SkippedTo(end) => position = end,
                Finished::Unusual => {
                    self.before.position = gap_start;
                    self.go_back(tables);
                    return None;
                }
            }
        };

        if has_layout {
            self.place.context.lines.skip(self.text.bytes, gap_start..lexeme.start);
            if (self.place.context.lines.has_break() || lexeme.token == TokenId::END)
                && let Some(made) = self.layout_token(tables, lexeme.start, &{ viable })
            {
                return Some(made);
            }
        }
        if tables.uses(Features::CONTEXT) {
            self.place.position = lexeme.end;
            pass(tables, &mut self.place, lexeme);
        }
        Some(lexeme)
    }

    /// With no context, a place is no more than a position, and the machine has that.
    #[inline(always)]
    fn stopped(&mut self, tables: &Tables, end: usize, waiting: Option<Lexeme>) {
        if !tables.uses(Features::CONTEXT) {
            self.before.position = end;
            self.place.position = waiting.map_or(end, |lexeme| lexeme.end);
        }
    }

    #[inline(always)]
    fn payload(&mut self) -> Option<()> {
        Some(())
    }

    #[inline(always)]
    fn skipped_before(&mut self, position: usize) -> Option<Skipped> {
        self.skipped.front().filter(|skipped| skipped.span.end <= position)?;
        self.skipped.pop_front()
    }
}

impl<A> Peek for TextSource<'_, A> {
    fn read(&mut self, place: &Place, viable: Viable) -> Read {
        self.lexer.read(self.text, place, viable)
    }

    fn empty_token(&mut self, place: &Place, real: Lexeme, viable: Viable) -> Option<Read> {
        self.lexer.empty_token(self.text, place, real, viable)
    }

    fn missing_from_mode(
        &mut self,
        found: &Read,
        viable: Viable,
    ) -> Option<(TokenId, &'static str)> {
        self.lexer.missing_from_mode(self.text, found, viable)
    }

    fn reread(&mut self, span: Range<usize>, each: &mut dyn FnMut(Text, Lexeme)) {
        self.lexer.reread(self.text, &self.place, span, each);
    }

    fn text(&self) -> Text<'_> {
        self.text
    }
}

impl<A: Automaton> Source for TextSource<'_, A> {
    fn place(&self) -> Place {
        self.place
    }

    fn put_back(&mut self, _: Lexeme) {
        self.go_back(self.lexer.tables);
    }

    fn pass(&mut self, read: &Read) {
        self.discard(read, read.after);
    }

    fn discard(&mut self, read: &Read, after: Place) {
        let gap_end =
            if read.lexeme.form == Form::Written { read.lexeme.start } else { after.position };
        note_skips(&mut self.lexer, self.text, self.place, gap_end, &mut self.skipped);
        self.place = after;
    }

    fn after_inserting(&mut self, place: &Place, token: TokenId) -> Place {
        self.lexer.after_inserting(place, token)
    }

    fn inserted(&mut self, token: TokenId) {
        self.place = self.lexer.after_inserting(&self.place, token);
    }

    fn unwound(&mut self, tokens: &[TokenId], viable: Viable) {
        self.lexer.unwind(&mut self.place, tokens, viable);
    }
}

/// Lexes a gap again, for the skips in it that have actions. A [`Read`] does not list them, since most
/// are only looked at.
fn note_skips(
    lexer: &mut TextLexer,
    text: Text,
    mut place: Place,
    gap_end: usize,
    skipped: &mut VecDeque<Skipped>,
) {
    // No soft token won in the gap, so to refuse them all gives the same skips.
    while lexer.tables.uses(Features::SKIP_ACTIONS)
        && place.position < gap_end
        && let Next::Skipped { pattern, after } = lexer.next(text, &place, &|_| false)
    {
        if let Some(pattern) = pattern
            && lexer.tables.lexer.pattern(pattern).flags.has(PatternFlags::HAS_ACTION)
        {
            skipped.push_back(Skipped { pattern, span: place.position..after.position });
        }
        place = after;
    }
}
