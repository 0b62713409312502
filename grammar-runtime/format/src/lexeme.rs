//! What the lexer gives the parser.

use super::{PatternId, RuleId, Tables, TokenId};
use core::ops::Range;

/// One occurrence of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Which token it is.
    pub token: TokenId,
    /// Which pattern matched. It is only sure to be set for one that
    /// [continues](super::PatternFlags::CONTINUES) its token.
    pub pattern: PatternId,
    /// How it came about.
    pub form: Form,
    /// Where it starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}

/// How a lexeme came about. It is a whole word so that a lexeme has no padding, which the compiler
/// would carry around the machine's loop.
#[repr(usize)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It is in the input. Only these have text, and only these and the next count towards spans.
    Written,
    /// It is `error`, and stands for a stretch of the input that recovery gave up.
    GivenUp,
    /// Repair made it up.
    Inserted,
    /// Repair made up a whole rule, and [`Lexeme::rule`] tells which.
    InsertedRule,
    /// Layout made it from a line break or an indentation.
    Layout,
    /// It is an empty token.
    Empty,
    /// It is the invalid token, for an indentation that matches no level.
    Unaligned,
    /// It is the invalid token, for an indentation that depends on the width of a tab.
    MixedTabs,
}

impl Lexeme {
    /// The pattern of a lexeme whose token says all.
    pub const ANY_PATTERN: PatternId = PatternId(u32::MAX);

    #[inline(always)]
    pub fn new(token: TokenId, form: Form, span: Range<usize>) -> Self {
        Self { token, pattern: Self::ANY_PATTERN, form, start: span.start, end: span.end }
    }

    /// Stands for the next token while it has not been read.
    #[inline(always)]
    pub fn unread(tables: &Tables) -> Self {
        Self::new(tables.unread_token(), Form::Empty, 0..0)
    }

    /// Stands for a rule that repair inserts at `position`. Its token is the rule's number as a symbol.
    pub fn of_rule(tables: &Tables, rule: RuleId, position: usize) -> Self {
        let symbol = TokenId(tables.token_count() as u32 + rule.0);
        Self::new(symbol, Form::InsertedRule, position..position)
    }

    /// The rule of one whose form is [`Form::InsertedRule`].
    pub fn rule(self, tables: &Tables) -> RuleId {
        RuleId(self.token.0 - tables.token_count() as u32)
    }

    /// Its place in the input.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it counts towards the spans of the phrases that it is in.
    #[inline(always)]
    pub fn has_span(self) -> bool {
        matches!(self.form, Form::Written | Form::GivenUp)
    }
}
