//! The best match at one position, by all of the lexer's rules.
//!
//! The longest match wins, and on a tie the one that the automaton lists first. A match that is soft
//! or has a guard may be refused. Then the next best wins, where each pattern counts only at its longest.

use super::trails::{Cursor, SHORTEST_KEPT, Trails};
use crate::format::{
    LexerStateId, LexerTables, Lookahead, Pattern, PatternFlags, PatternId, Tables, Text,
};
use crate::source::{Place, Viable};
use alloc::vec::Vec;

/// In a growing text, a guard's answer is final once this many bytes follow the match.
const SEEN_BY_GUARDS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) pattern: PatternId,
    end: usize,
}

/// A token, a skip, or text that is neither.
pub(super) struct Piece {
    /// `None` if it is neither.
    pub(super) pattern: Option<PatternId>,
    /// The next best match, if the parser is to try that too.
    pub(super) rival: Option<PatternId>,
    pub(super) end: usize,
}

/// Why more text might make a piece something else.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Open {
    /// The automaton was in this state when the text ran out.
    State(LexerStateId),
    /// A scan function or a lookahead was still reading, for all we know.
    Unknown,
    /// It is judged on the text so far: a guard had little to look at, or the piece ends the text.
    Provisional,
}

impl Open {
    pub(crate) fn state(self) -> Option<LexerStateId> {
        if let Self::State(state) = self { Some(state) } else { None }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Scanner {
    pub(super) trails: Trails,
    /// Those of the run in hand, best first, down to the first that cannot be refused.
    matches: Vec<Match>,
    /// `Some` if the text may grow. The scanner adds to it, and its owner takes from it.
    pub(crate) open: Option<Vec<Open>>,
}

impl Scanner {
    /// The piece at `place`, which is not the end. `CONTEXT` is whether the grammar has that feature.
    pub(super) fn piece<const CONTEXT: bool>(
        &mut self,
        tables: &Tables,
        text: Text,
        place: &Place,
        viable: Viable,
    ) -> Piece {
        let position = place.position;
        let from =
            Cursor { state: tables.lexer.start(place.modes.current, text, position), position };
        let (to, read) = self.run::<CONTEXT>(&tables.lexer, text.bytes, from);
        let piece = self.choose::<CONTEXT>(tables, text, place, viable);

        let is_growing = self.open.is_some() && to.position == text.len();
        let wasted = if is_growing {
            to.position - position
        } else {
            read.min(to.position.saturating_sub(piece.end))
        };
        if wasted >= SHORTEST_KEPT {
            self.trails.record(from, to, &self.matches);
        }
        piece
    }

    /// The patterns that match at `position`, each with its end, for `crate::inspect`.
    #[inline]
    pub(crate) fn matches_at(
        &mut self,
        tables: &Tables,
        mode: crate::format::ModeId,
        text: Text,
        position: usize,
    ) -> Vec<(PatternId, usize)> {
        let from = Cursor { state: tables.lexer.start(mode, text, position), position };
        self.run::<true>(&tables.lexer, text.bytes, from);
        self.matches.iter().map(|found| (found.pattern, found.end)).collect()
    }

    /// Runs the automaton until it dies, and fills `matches`. Gives where it got to, and how many
    /// bytes it read. If a lookahead was left open, it gives the start, so that no trail is kept.
    fn run<const CONTEXT: bool>(
        &mut self,
        lexer: &LexerTables,
        bytes: &[u8],
        from: Cursor,
    ) -> (Cursor, usize) {
        self.trails.catch_up(from.position, lexer, bytes);
        self.matches.clear();
        let mut run = from;
        let mut read = 0;
        let mut is_final = true;
        loop {
            if let Some(trail) = self.trails.joined(run, lexer, bytes) {
                let longer = trail.matches.iter().take_while(|found| found.end > run.position);
                prefer(&mut self.matches, lexer, longer.copied());
                run = trail.to;
                continue;
            }
            let Some(&byte) = bytes.get(run.position) else {
                self.leave_open(Open::State(run.state));
                break;
            };
            let state = lexer.next(run.state, byte);
            if state == LexerStateId::DEAD {
                break;
            }
            let mut end = run.position + 1;
            let looks_ahead =
                CONTEXT && lexer.accepts(state).any(|accept| accept.lookahead.is_some());
            if !looks_ahead && self.trails.is_empty() {
                end += bytes[end..]
                    .iter()
                    .take_while(|&&byte| lexer.next(state, byte) == state)
                    .count();
            }
            if looks_ahead
                && is_final
                && self.open.is_some()
                && is_left_open(lexer, state, &bytes[end..])
            {
                is_final = false;
                self.leave_open(Open::Unknown);
                if run.position - from.position >= SHORTEST_KEPT {
                    self.trails.record(from, run, &self.matches);
                }
            }
            let holding = lexer.accepts(state).filter(|accept| {
                !looks_ahead
                    || accept.lookahead.is_none_or(|ahead| holds(lexer, ahead, &bytes[end..]))
            });
            prefer(
                &mut self.matches,
                lexer,
                holding.map(|accept| Match { pattern: accept.pattern, end }),
            );
            read += end - run.position;
            run = Cursor { state, position: end };
        }
        (if is_final { run } else { from }, read)
    }

    /// The best of `matches` that is not refused. With none, the best soft one, so that the error names
    /// a token.
    fn choose<const CONTEXT: bool>(
        &mut self,
        tables: &Tables,
        text: Text,
        place: &Place,
        viable: Viable,
    ) -> Piece {
        let mut unwanted = None;
        let mut chosen: Option<Match> = None;
        let mut rival = None;
        for index in 0..self.matches.len() {
            let found = self.matches[index];
            let pattern = tables.lexer.pattern(found.pattern);
            if chosen.is_some_and(|chosen| found.end < chosen.end) {
                break;
            } else if CONTEXT
                && !self.guard_holds(tables, pattern.guard, text, place, place.position..found.end)
            {
                continue;
            }
            let is_soft = pattern.flags.has(PatternFlags::SOFT);
            if is_soft && !pattern.token.is_some_and(viable) {
                unwanted.get_or_insert(found);
            } else if let Some(chosen) = chosen {
                let is_other = pattern.token != tables.lexer.pattern(chosen.pattern).token;
                let is_rival =
                    is_other && is_only_a_token(pattern) && pattern.token.is_some_and(viable);
                rival = is_rival.then_some(found.pattern);
                break;
            } else {
                chosen = Some(found);
                if !(CONTEXT && pattern.flags.has(PatternFlags::TRIED) && is_only_a_token(pattern))
                {
                    break;
                }
            }
        }

        let Some(Match { pattern, end }) = chosen.or(unwanted) else {
            let end =
                (place.position + 1..).find(|&end| text.is_boundary(end)).unwrap_or(text.len());
            return Piece { pattern: None, rival: None, end };
        };
        let Some(scan) = tables.lexer.pattern(pattern).scan else {
            return Piece { pattern: Some(pattern), rival, end };
        };
        let length = tables.attachments.scans[scan](place.site(tables, text, place.position, end));
        let scanned = length
            .filter(|&length| length > 0)
            .and_then(|length| place.position.checked_add(length));
        let scanned = scanned.filter(|&end| text.is_boundary(end));
        if scanned.is_none_or(|end| end == text.len()) {
            self.leave_open(Open::Unknown);
        }
        Piece { pattern: scanned.and(Some(pattern)), rival: None, end: scanned.unwrap_or(end) }
    }

    /// Whether the guard with this index, if there is one, holds for a match after `place`.
    #[inline]
    pub(super) fn guard_holds(
        &mut self,
        tables: &Tables,
        guard: Option<usize>,
        text: Text,
        place: &Place,
        span: core::ops::Range<usize>,
    ) -> bool {
        let Some(guard) = guard else { return true };
        if text.len() - span.end < SEEN_BY_GUARDS {
            self.leave_open(Open::Provisional);
        }
        tables.attachments.guards[guard](place.site(tables, text, span.start, span.end))
    }

    fn leave_open(&mut self, why: Open) {
        if let Some(open) = &mut self.open {
            open.push(why);
        }
    }
}

/// Whether taking a match for this token changes nothing about what follows.
fn is_only_a_token(pattern: Pattern) -> bool {
    pattern.mode_change.is_none() && pattern.scan.is_none()
}

/// Puts `longer` matches, best first, before those that are known.
fn prefer(matches: &mut Vec<Match>, lexer: &LexerTables, longer: impl Iterator<Item = Match>) {
    for (index, found) in longer.enumerate() {
        if !lexer.pattern(found.pattern).is_refusable() {
            matches.truncate(index);
            return matches.push(found);
        }
        if let Some(shorter) =
            matches[index..].iter().position(|known| known.pattern == found.pattern)
        {
            matches.remove(index + shorter);
        }
        matches.insert(index, found);
    }
}

/// The states on the run from `start`, each with the text that is left.
fn states_along<'a>(
    lexer: &'a LexerTables,
    start: LexerStateId,
    bytes: &'a [u8],
) -> impl Iterator<Item = (LexerStateId, &'a [u8])> {
    core::iter::successors(Some((start, bytes)), |&(state, bytes)| {
        let (&byte, rest) = bytes.split_first()?;
        Some((lexer.next(state, byte), rest)).filter(|&(state, _)| state != LexerStateId::DEAD)
    })
}

/// Whether the text `after` a match is as a lookahead wants it.
pub(super) fn holds(lexer: &LexerTables, ahead: Lookahead, after: &[u8]) -> bool {
    let found = states_along(lexer, ahead.start, after).any(|(state, rest)| {
        lexer
            .accepts(state)
            .any(|accept| accept.lookahead.is_none_or(|inner| holds(lexer, inner, rest)))
    });
    found != ahead.negated
}

/// Whether a lookahead of `state` would read past the end of the text `after` it.
fn is_left_open(lexer: &LexerTables, state: LexerStateId, after: &[u8]) -> bool {
    lexer.accepts(state).filter_map(|accept| accept.lookahead).any(|ahead| {
        states_along(lexer, ahead.start, after).any(|(state, rest)| {
            let goes_on = || lexer.targets(state).any(|target| target != LexerStateId::DEAD);
            rest.is_empty() && goes_on() || is_left_open(lexer, state, rest)
        })
    })
}
