//! The words that stand for tokens where there is no lexer.

use std::collections::HashMap;

use grammar_core::{Grammar, TokenId};

pub(crate) struct TokenNames(HashMap<String, TokenId>);

/// What is between the quotes, of either kind, if the word has them.
pub(crate) fn unquoted(word: &str) -> &str {
    let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(word)
}

impl TokenNames {
    /// The grammar's own names win over `synonyms`. The end and `error` have no word.
    pub(crate) fn new(
        grammar: &Grammar,
        synonyms: impl Iterator<Item = (String, TokenId)>,
    ) -> Self {
        let own = grammar.tokens.with_ids().skip(TokenId::ERROR.index() + 1);
        let mut by_name = HashMap::new();
        for (name, token) in own.map(|(id, token)| (token.name.clone(), id)).chain(synonyms) {
            by_name.entry(name).or_insert(token);
        }
        Self(by_name)
    }

    /// A literal may go with quotes of either kind, or none.
    pub(crate) fn find(&self, word: &str) -> Option<TokenId> {
        let bare = unquoted(word);
        [word, &format!("\"{bare}\""), bare].into_iter().find_map(|name| self.0.get(name).copied())
    }
}
