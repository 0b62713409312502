//! The words that stand for tokens where there is no lexer.

use std::collections::BTreeMap;

use grammar_core::{Grammar, TokenId};

pub(crate) struct TokenNames(BTreeMap<String, TokenId>);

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
        let mut by_name = BTreeMap::new();
        for (name, token) in own.map(|(id, token)| (token.name.clone(), id)).chain(synonyms) {
            by_name.entry(name).or_insert(token);
        }
        Self(by_name)
    }

    /// In ascending order, the words that [`Self::find`] needs: not `"+"`, if there is `+`.
    pub(crate) fn essential(&self) -> impl Iterator<Item = (&str, TokenId)> {
        let words = self.0.iter().filter(|&(word, token)| {
            let bare = unquoted(word);
            !word.starts_with('"') || bare == word || self.0.get(bare) != Some(token)
        });
        words.map(|(word, &token)| (word.as_str(), token))
    }

    /// A literal may go with quotes of either kind, or none.
    pub(crate) fn find(&self, word: &str) -> Option<TokenId> {
        let bare = unquoted(word);
        [word, &format!("\"{bare}\""), bare].into_iter().find_map(|name| self.0.get(name).copied())
    }
}
