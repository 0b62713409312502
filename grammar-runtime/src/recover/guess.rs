//! Which edits are likely, to choose between repairs that get equally far.

use crate::format::{StateId, Tables, TokenFlags, TokenId};
use alloc::vec::Vec;

// How unlikely an edit is. A forgotten `;` is likelier than a token too many, and that is likelier
// than a forgotten value. For a value, the grammar's `#[missing]` is a better stand-in than a literal
// such as `true` or `...`.
const PUNCTUATION: usize = 2;
pub(super) const DELETION: usize = 5;
pub(super) const NAMED_TOKEN: usize = 6;
const OTHER_LITERAL: usize = 7;

/// Inserting `token` has led to `state`. `after_named` tells whether a named token fits there too.
pub(super) fn doubt_of_inserting(
    tables: &Tables,
    token: TokenId,
    state: StateId,
    after_named: bool,
) -> usize {
    let is_phrase =
        tables.eager_reduction(state).is_some_and(|only| tables.shape(only).length == 1);
    if !tables.is(token, TokenFlags::QUOTED) {
        NAMED_TOKEN
    } else if after_named && is_phrase
        || tables.token_name(token).starts_with(char::is_alphanumeric)
    {
        OTHER_LITERAL
    } else {
        PUNCTUATION
    }
}

/// The tokens that may be inserted: those with a name, then the literals. Within each, those that
/// the input has `shifted` most come first, and so win a tie.
pub(super) fn insertable(tables: &Tables, shifted: &[usize]) -> Vec<TokenId> {
    let order = |token: TokenId| {
        (tables.is(token, TokenFlags::QUOTED), usize::MAX - shifted[token.index()])
    };
    let mut tokens = Vec::new();
    for token in tables.input_tokens() {
        if token != TokenId::END && tables.is(token, TokenFlags::INSERTABLE) {
            tokens.insert(tokens.partition_point(|&other| order(other) <= order(token)), token);
        }
    }
    tokens
}
