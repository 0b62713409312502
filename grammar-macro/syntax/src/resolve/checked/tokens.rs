//! Tokens, and all that the built-in lexer needs to make them.

use crate::Location;
use crate::rust::{Action, Allow, Code};
use grammar_core::{Precedence, TokenId};
use proc_macro2::Ident;

/// A token.
#[derive(Clone)]
pub struct Token {
    /// How rules and messages write it: `NUM`, or `"+"` with its quotes.
    pub notation: String,
    /// Where it comes from.
    pub kind: TokenKind,
    /// Its text, if it is a literal, with escapes for any bytes that are not UTF-8.
    pub literal: Option<String>,
    /// The exact text of a literal, or else empty.
    pub bytes: Vec<u8>,
    /// `#[name]`.
    pub display_name: Option<String>,
    /// Its declaration, or else its first use.
    pub location: Location,
    /// What it gives to rules.
    pub value: TokenValue,
    /// What runs when it is shifted. A `#[continued]` pattern has its own [`Pattern::action`].
    pub action: Option<Action>,
    /// `#[missing]`.
    pub missing: Option<Code>,
    /// The message of `#[error]`. No rule uses such a token.
    pub mistake: Option<String>,
    /// `#[node]`.
    pub node: Option<Ident>,
    /// Under `type Token`: the Rust pattern, with its guard.
    pub rust_pattern: Option<Code>,
    /// `None` if no precedence line names it.
    pub precedence: Option<Precedence>,
    /// Includes the whole grammar's.
    pub allow: Allow,
}

impl Token {
    /// False if it is written as a literal, or with `@`.
    pub(crate) fn has_name(&self) -> bool {
        !self.notation.contains(['"', '@'])
    }

    /// Whether its action may end the parse.
    pub(crate) fn can_fail(&self) -> bool {
        self.action.as_ref().is_some_and(Action::can_fail)
    }
}

/// Where a token comes from.
#[derive(Clone)]
pub enum TokenKind {
    /// A pattern, or another lexer. The end of the input and `error` count as this too.
    Ordinary,
    /// `= ()`. It is made where the parser cannot take the next token. Lower ids are tried first.
    Empty {
        /// A function from `At` to `bool`.
        guard: Option<Code>,
    },
    /// `@end`: an empty token that holds only at the end of the input.
    End,
    /// `@rest`: all the input from the first token that the parser cannot take.
    Rest,
    /// One of those in [`super::Checked::layout`].
    Layout,
}

/// What a token gives to rules.
#[derive(Clone)]
pub enum TokenValue {
    /// Nothing, unless it is a literal with a label.
    None,
    /// Its text.
    Text,
    /// What its action gives, of this type.
    Typed(Code),
}

/// A literal or a regular expression that the lexer looks for.
#[derive(Clone)]
pub struct Pattern {
    /// `None` for a `skip`.
    pub token: Option<TokenId>,
    /// The string's value, with escapes for any bytes that are not UTF-8.
    pub source: String,
    /// The string's exact value.
    pub bytes: Vec<u8>,
    /// False for a literal.
    pub is_regex: bool,
    /// The string.
    pub location: Location,
    /// The modes that it is declared in, as indices into [`super::Checked::modes`].
    /// All have the same `depth`.
    pub modes: Vec<usize>,
    /// The other modes that have it, since they inherit from those.
    pub inherited_by: Vec<usize>,
    /// How many ancestors its own modes have. The deeper pattern wins a tie.
    pub depth: usize,
    /// `#[soft]` or `#[try]`.
    pub soft: bool,
    /// `#[try]`.
    pub is_tried: bool,
    /// A function from `At` to `bool`.
    pub guard: Option<Code>,
    /// `#[scan]` or `#[scan_at]`.
    pub scan: Option<Scan>,
    /// `#[push]`, `#[pop]` or `#[switch]`.
    pub mode_change: Option<grammar_core::pack::ModeChange>,
    /// `#[joins]`: layout ignores the line breaks in this skip.
    pub joins: bool,
    /// `#[node]`, which counts only on a `skip`.
    pub node: Option<Ident>,
    /// What runs for a match. Every pattern of a token with a [`TokenValue::Typed`] has one.
    pub action: Option<Action>,
    /// Includes the whole grammar's.
    pub allow: Allow,
}

/// The user's function that says how long a match is.
#[derive(Clone)]
pub struct Scan {
    /// Its path.
    pub function: Code,
    /// Whether it gets an `At`, rather than the rest of the input.
    pub takes_at: bool,
}

/// What `{NAME}` stands for in a regular expression.
#[derive(Clone)]
pub struct NamedPattern {
    /// Without an `r#`.
    pub name: String,
    /// The regular expression. `None` if it could not be read, which has been reported.
    pub source: Option<String>,
    /// The string.
    pub location: Location,
}

/// The tokens that are made from the line breaks in skipped text.
#[derive(Clone, Copy)]
pub struct Layout {
    /// Ends a line.
    pub newline: TokenId,
    /// `None` if indentation means nothing.
    pub indentation: Option<Indentation>,
    /// The line.
    pub location: Location,
}

/// The tokens for changes of indentation.
#[derive(Clone, Copy)]
pub struct Indentation {
    /// Opens a level.
    pub indent: TokenId,
    /// Closes one.
    pub dedent: TokenId,
}

/// Two tokens between which line breaks do not count.
#[derive(Clone, Copy)]
pub struct Brackets {
    /// No other pair has it.
    pub open: TokenId,
    /// Other pairs may end with it too.
    pub close: TokenId,
    /// The two names.
    pub location: Location,
}
