//! The words that stand for tokens where there is no lexer.

use std::collections::BTreeMap;
use std::ops::Range;

use grammar_core::{Grammar, TokenId};

pub(crate) struct TokenNames(BTreeMap<String, TokenId>);

/// What is between the quotes, of either kind, if the word has them.
pub(crate) fn unquoted(word: &str) -> &str {
    let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(word)
}

/// The literal that the text starts with, with its quotes of either kind.
fn quoted_prefix(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut is_escaped = false;
    let (last, _) = text.char_indices().skip(1).find(|&(_, c)| {
        let closes = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    })?;
    Some(&text[..=last])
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

    /// The words between spaces, each with its token if it names one.
    pub(crate) fn split(
        &self,
        text: &str,
    ) -> impl Iterator<Item = (Option<TokenId>, Range<usize>)> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = end + text[end..].find(|c: char| !c.is_whitespace() && c != '\u{feff}')?;
            let rest = &text[start..];
            let word = &rest[..rest.find(char::is_whitespace).unwrap_or(rest.len())];
            let find = |word: &str| Some((self.find(word)?, word.len()));
            // A literal may hold spaces, as `' '` does.
            let found = find(word).or_else(|| find(quoted_prefix(rest)?));
            end = start + found.map_or(word.len(), |(_, length)| length);
            Some((found.map(|(token, _)| token), start..end))
        })
    }

    /// A literal may go with quotes of either kind, or none.
    pub(crate) fn find(&self, word: &str) -> Option<TokenId> {
        let bare = unquoted(word);
        [word, &format!("\"{bare}\""), bare].into_iter().find_map(|name| self.0.get(name).copied())
    }
}
