//! What is to be spelled.

use std::borrow::Cow;

use grammar_core::TokenId;

/// A token to write.
pub(crate) struct Word<'a> {
    pub(crate) token: TokenId,
    /// `None` for any text that is this token.
    pub(crate) text: Option<&'a str>,
    pub(crate) gap_after: Gap<'a>,
}

/// The skipped text after a token.
pub(crate) enum Gap<'a> {
    Free,
    /// Used if it keeps the tokens apart.
    Preferred(Cow<'a, str>),
    /// Known to have stood between the same two tokens, or needed for their layout.
    Fixed(Cow<'a, str>),
}
