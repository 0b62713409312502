//! Explains a string, a comment or the like that starts well and does not end so.
//!
//! Such a token is known by its *body*: a state of the lexer that has matched nothing yet, and that
//! goes on after a space.

use crate::driver::{Parse, Rejection};
use crate::error::{Report, words};
use crate::format::{LexerStateId, LexerTables, Tables, Text};
use crate::source::{Peek, Read};
use alloc::{format, string::String, vec::Vec};

/// With more characters that could have come, they are not listed.
const MOST_LISTED: usize = 16;

/// The `/` and the `*` of a comment that is never closed may have been taken as operators. So a broken
/// token may start at any of this many symbols before the error.
const SYMBOLS_BACK: usize = 3;

impl Parse {
    /// A [`Search`](super::Search).
    pub(super) fn blame_broken_token(
        &self,
        source: &mut dyn Peek,
        rejection: &Rejection,
        report: &mut Report,
    ) -> bool {
        let frames = self.stack.frames();
        let found = &rejection.found;
        (0..=frames.top.depth.min(SYMBOLS_BACK)).any(|length| {
            let start = if length == 0 { found.lexeme.start } else { frames.span(length, 0).start };
            if start < source.text().len() && (length == 0 || self.is_in_mode(source, length)) {
                explain(self.stack.tables, source.text(), found, start, report);
            }
            report.broken_until.is_some()
        })
    }

    /// Whether the lowest of the top `length` symbols seems to have been read in the mode of now. A
    /// `/*` inside a string opens no comment.
    fn is_in_mode(&self, source: &mut dyn Peek, length: usize) -> bool {
        let tables = self.stack.tables;
        if tables.attachments.mode_names.is_empty() {
            return true;
        }
        let frames = self.stack.frames();
        let token = tables.token_before(frames.state_at(frames.top.depth + 1 - length));
        let span = frames.span(1, length - 1);
        let mut is_same = false;
        source.reread(span.clone(), &mut |_, lexeme| {
            is_same |= Some(lexeme.token) == token && lexeme.span() == span;
        });
        is_same
    }
}

/// If a token from `start` is broken, says so in `report`. Only the invalid token may be broken
/// before the end of the input: any other is what the lexer fell back on, like the `/` of `/*`.
fn explain(tables: &Tables, text: Text, found: &Read, start: usize, report: &mut Report) {
    let lexer = &tables.lexer;
    let mut state = lexer.start(found.mode(), text, start);
    // The first state of the body and where it starts, and the last one that takes any letter.
    let mut body = None;
    let mut inside = None;
    // Where the character in hand starts, and the state before it.
    let mut last = (start, state);
    let mut position = start;
    while let Some(&byte) = text.bytes.get(position) {
        if text.is_boundary(position) {
            last = (position, state);
        }
        state = lexer.next(state, byte);
        if state == LexerStateId::DEAD {
            break;
        }
        position += 1;
        if lexer.accepts(state).any(|accept| accept.lookahead.is_none()) {
            body = None;
        } else if lexer.next(state, b' ') != LexerStateId::DEAD {
            body.get_or_insert(position);
            inside = Some(state).filter(|_| lexer.next(state, b'a') == state).or(inside);
        }
    }
    let is_invalid = found.lexeme.token == tables.invalid_token() && start == found.lexeme.start;
    let Some(body) = body.filter(|_| is_invalid || position == text.len()) else { return };

    if matches!(text.bytes.get(position), None | Some(b'\n' | b'\r')) {
        report.message = format!("this {} is never closed", words::cite(text, start..body));
        report.shown = start..body;
        report.broken_until = Some(position);
        return;
    }
    let (bad, before) = last;
    let end = (position + 1..text.len()).find(|&end| text.is_boundary(end)).unwrap_or(text.len());
    let what = words::cite(text, bad..end);
    let so_far = words::cite(text, start..bad);
    report.message = match listed(lexer, before) {
        Some(list) => format!("expected {list} after {so_far}, found {what}"),
        None => format!("{what} cannot come after {so_far}"),
    };
    report.span.end = end;
    report.shown = start..end;
    report.broken_until = Some(rest(lexer, text, inside.unwrap_or(before), end));
}

/// The printable characters that `state` goes on with, if they are few.
fn listed(lexer: &LexerTables, state: LexerStateId) -> Option<String> {
    let mut runs: Vec<[char; 2]> = Vec::new();
    for byte in (b'!'..=b'~').filter(|&byte| lexer.next(state, byte) != LexerStateId::DEAD) {
        let takes = |byte: u8| {
            byte.is_ascii_alphanumeric() && lexer.next(state, byte) != LexerStateId::DEAD
        };
        let is_in_a_range = takes(byte) && takes(byte - 1) && (takes(byte - 2) || takes(byte + 1));
        match runs.last_mut() {
            Some([_, last]) if is_in_a_range => *last = byte.into(),
            _ => runs.push([byte.into(); 2]),
        }
    }
    let mut list = String::new();
    for (index, [first, last]) in runs.iter().enumerate() {
        list += words::joint(index, runs.len());
        list +=
            &if first == last { format!("`{first}`") } else { format!("`{first}` to `{last}`") };
    }
    (1..=MOST_LISTED).contains(&runs.len()).then_some(list)
}

/// Where the token ends if its bad characters are passed over, or else where its line does.
fn rest(lexer: &LexerTables, text: Text, inside: LexerStateId, mut position: usize) -> usize {
    let mut state = inside;
    while let Some(&byte) = text.bytes.get(position).filter(|byte| !matches!(byte, b'\n' | b'\r')) {
        state = Some(lexer.next(state, byte))
            .filter(|&next| next != LexerStateId::DEAD)
            .unwrap_or(inside);
        position += 1;
        if lexer.accepts(state).next().is_some() && text.is_boundary(position) {
            break;
        }
    }
    position
}
