//! Which edits are likely, to choose between repairs that get equally far.

use crate::format::{Lexeme, ModeChange, Role, RuleId, StateId, Tables, Text, TokenFlags, TokenId};
use crate::source::Line;
use alloc::vec::Vec;
use core::cmp::Ordering;

// How unlikely an edit is. A forgotten mark is likelier than a forgotten operator, that than a token
// too many, and that than a forgotten value. For a value, the grammar's `#[missing]` is a better
// stand-in than a literal such as `true` or `...`. Nobody forgets an opener and writes its closer.
const SHOWN_BY_LINES: usize = 2;
const WRONG_CLOSER: usize = 3;
const MARK: usize = 4;
const END_INSIDE_A_LINE: usize = 5;
const OPERATOR: usize = 6;
const AGAINST_LINES: usize = 8;
pub(super) const DELETION: usize = 10;
pub(super) const RULE: usize = 11;
pub(super) const NAMED_TOKEN: usize = 12;
const OPENER: usize = 13;
const OTHER_LITERAL: usize = 14;
/// Text that is no token has been deleted already, and likely stood for one.
pub(super) const SECOND_DELETION: usize = 15;
/// A tree keeps what was typed, if any insertion does as well.
pub(super) const DELETION_FROM_A_TREE: usize = 15;
/// This is added to the doubt of the insertion.
const REPLACEMENT: usize = 11;

/// What repair may insert.
#[derive(Clone, Copy)]
pub(super) enum Filler {
    Token(TokenId),
    Rule(RuleId),
}

/// If the token at an error starts a line, how that is indented beside the line before.
#[derive(Clone, Copy)]
pub(super) struct Gap(Option<Ordering>);

impl Gap {
    /// The gap from the token that ends at `end` to `found`.
    pub(super) fn new(text: Text, end: usize, found: Lexeme) -> Self {
        let lines = Line::of(text, end).zip(Line::of(text, found.start));
        let lines = lines.filter(|(before, after)| after.start > before.start);
        Self(lines.map(|(before, after)| after.indent.cmp(&before.indent)))
    }

    /// Inserting `token` has led to `state`. `after_named` tells whether a named token fits there too.
    pub(super) fn doubt_of_inserting(
        self,
        tables: &Tables,
        token: TokenId,
        state: StateId,
        after_named: bool,
    ) -> usize {
        let name = tables.token_name(token);
        let is_phrase =
            tables.eager_reduction(state).is_some_and(|only| tables.shape(only).length == 1);
        let ends_line = matches!(self.0, Some(Ordering::Less | Ordering::Equal));
        if tables.guide.plays(token, Role::CLOSER) {
            if self.0 == Some(Ordering::Less) { SHOWN_BY_LINES } else { MARK }
        } else if !tables.is(token, TokenFlags::QUOTED) {
            if tables.guide.plays(token, Role::SEPARATOR) { AGAINST_LINES } else { NAMED_TOKEN }
        } else if name == ";" {
            match self.0 {
                None => END_INSIDE_A_LINE,
                Some(Ordering::Greater) => AGAINST_LINES,
                Some(_) => SHOWN_BY_LINES,
            }
        } else if name == "," {
            MARK
        } else if tables.guide.closer(token).is_some() {
            OPENER
        } else if after_named && is_phrase || name.starts_with(char::is_alphanumeric) {
            OTHER_LITERAL
        } else if ends_line {
            AGAINST_LINES
        } else {
            OPERATOR
        }
    }
}

/// `doubt` is that of inserting `filler`.
pub(super) fn doubt_of_replacing(
    tables: &Tables,
    old: TokenId,
    filler: Filler,
    doubt: usize,
) -> usize {
    let closes = |token| tables.guide.plays(token, Role::CLOSER);
    match filler {
        Filler::Token(new) if closes(old) && closes(new) => WRONG_CLOSER,
        _ => REPLACEMENT + doubt,
    }
}

/// The tokens that may be inserted: those with a name, then the literals. Within each, those that
/// the input has `shifted` most come first, and so win a tie. With `needs_no_values`, that is all
/// but those that enter a mode, in which the rest of the input would be misread.
pub(super) fn insertable(
    tables: &Tables,
    shifted: &[usize],
    needs_no_values: bool,
) -> Vec<TokenId> {
    let order = |token: TokenId| {
        (tables.is(token, TokenFlags::QUOTED), usize::MAX - shifted[token.index()])
    };
    let mut tokens = Vec::new();
    for token in tables.input_tokens() {
        let is_insertable = tables.is(token, TokenFlags::INSERTABLE)
            || needs_no_values && !enters_mode(tables, token);
        if token != TokenId::END && is_insertable {
            tokens.insert(tokens.partition_point(|&other| order(other) <= order(token)), token);
        }
    }
    tokens
}

fn enters_mode(tables: &Tables, token: TokenId) -> bool {
    !tables.attachments.mode_names.is_empty()
        && tables.lexer.patterns().any(|pattern| {
            pattern.token == Some(token) && matches!(pattern.mode_change, Some(ModeChange::Push(_)))
        })
}

/// The rules that may be inserted, and then the tokens.
pub(super) fn fillers(tables: &Tables, shifted: &[usize], needs_no_values: bool) -> Vec<Filler> {
    let guide = &tables.guide;
    let rules = guide.rules().filter(|&rule| needs_no_values || guide.has_stand_in(rule));
    let rules = rules.filter(|&rule| guide.lead(rule).is_some()).map(Filler::Rule);
    rules
        .chain(insertable(tables, shifted, needs_no_values).into_iter().map(Filler::Token))
        .collect()
}
